"""The Debug tab, and the choice of the two things that it compares."""

"""One file for each plot."""

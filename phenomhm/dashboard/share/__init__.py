"""The view as a link, a script or a file."""

"""Visitors' sessions, and the care of the process that they share."""

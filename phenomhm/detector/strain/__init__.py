"""Recorded strain: users' files, and events from GWOSC."""

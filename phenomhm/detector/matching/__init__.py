"""Matching the model to recorded strain."""

"""Debugging any model: choosing it, computing it in the background, and finding what is wrong with it."""

"""Noise curves, a detector's response, and signal-to-noise ratios."""

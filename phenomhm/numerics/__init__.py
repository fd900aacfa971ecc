"""Interpolation, series and windows. All tuning for speed lives here, and no physics."""

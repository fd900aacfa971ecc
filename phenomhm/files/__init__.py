"""Limits, atomic writes, text tables, archives and CSV. No physics."""

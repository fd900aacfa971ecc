"""Numerical-relativity runs: a reader for each format, then cleaning and checks."""

from .formats import read_nr
from .run import Metadata, Run

__all__ = ["Metadata", "Run", "read_nr"]

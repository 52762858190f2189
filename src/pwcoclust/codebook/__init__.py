"""The codebook: one table that says how each column of a file is read."""

from .entries import Entry
from .table import Codebook, column_labels, flagged_missing_codes

__all__ = ["Codebook", "Entry", "column_labels", "flagged_missing_codes"]

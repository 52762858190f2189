"""Which of the replication's data sets count as failures."""

import pandas as pd


def has_failed(fits: pd.DataFrame) -> pd.Series:
    """Where there is a search, a wrong size. Otherwise a poor fit, or none."""
    return fits["right_size"] != 1 if "right_size" in fits else fits["poor"] != 0

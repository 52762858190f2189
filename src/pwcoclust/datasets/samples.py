"""Which rows of a data set are analysed."""

import numpy as np


def complete_rows(x: np.ndarray) -> np.ndarray:
    return np.flatnonzero(~np.isnan(x).any(axis=1))


def sampled_rows(x: np.ndarray, sample: dict[str, int] | None) -> np.ndarray:
    """All rows, or a seeded sample of the complete ones."""
    if sample is None:
        return np.arange(len(x))
    complete = complete_rows(x)
    if sample["rows"] > len(complete):
        raise ValueError(f"sample.rows is {sample['rows']}, but only {len(complete)} rows are complete")
    return complete[np.random.default_rng(sample["seed"]).choice(len(complete), sample["rows"], replace=False)]

"""How far the recipe is ahead of a rival over a collection."""

import numpy as np
import pandas as pd

from ..workflow.job import Record

_BOOTSTRAPS = 10_000


def lead_over_studies(table: pd.DataFrame, metric: str, rival: str) -> Record:
    """The recipe's mean lead over a collection. Data sets of one study share samples, so studies are resampled."""
    wide = table.pivot(index=["study", "dataset"], columns="method", values=metric)
    leads = wide["recipe"] - wide[rival]
    sums, counts = leads.groupby("study").agg(["sum", "count"]).to_numpy().T
    draws = np.random.default_rng(0).integers(len(sums), size=(_BOOTSTRAPS, len(sums)))
    means = sums[draws].sum(axis=1) / counts[draws].sum(axis=1)
    low, high = np.quantile(means, [0.025, 0.975]) if len(sums) > 1 else (np.nan, np.nan)
    return {"mean": leads.mean(), "low": low, "high": high, "leads": leads}

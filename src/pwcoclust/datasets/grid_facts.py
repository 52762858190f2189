"""What a data set's exhaustive grid says of the parameter-wise model's lead over the traditional one."""

import math

import pandas as pd

from ..workflow.exhibits.facts import Facts, value_range
from ..workflow.exhibits.wording import MODELS


def _best_by_rows(fits: pd.DataFrame) -> pd.DataFrame:
    return fits[fits["filled"]].pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max").reindex(columns=MODELS)


def _lead(fits: pd.DataFrame) -> dict[str, float]:
    best = _best_by_rows(fits)
    leads = (best["parameter_wise"] - best["traditional"]).loc[2:].dropna()
    return value_range(leads) | {"ahead": (leads > 0).sum()}


def _plateau(curve: pd.Series) -> dict[str, float]:
    """How much of its whole rise a curve has made by ten row clusters, and what it gains after that."""
    start, by_ten, top = curve.min(), curve.loc[:10].max(), curve.max()
    return {"share": (by_ten - start) / (top - start) if top > start else math.nan, "later_gain": top - by_ten}


def grid_facts(grid: pd.DataFrame) -> Facts:
    """The lead over all sizes, and over those slices of them that have as many fits as the traditional model."""
    fits = grid[grid["protocol"] == grid["protocol"].iloc[0]]
    traditional, n_variances = fits["model"] == "traditional", fits["n_variance_clusters"]
    yield "lead", _lead(fits)
    for count in n_variances.unique():
        yield f"lead_with_variances.{count}", _lead(fits[traditional | (n_variances == count)])
    yield "lead_with_equal_partitions", _lead(fits[n_variances == fits["n_mean_clusters"]])
    bare = fits.assign(icl_bic=fits["icl_bic"] - fits["proportion_terms"])
    yield "lead_without_proportions", _lead(bare)
    yield "equal_lead_without_proportions", _lead(bare[n_variances == fits["n_mean_clusters"]])
    yield "plateau", _plateau(_best_by_rows(fits)["traditional"].dropna())
    yield "failed", fits.groupby("model")["failed"].mean()

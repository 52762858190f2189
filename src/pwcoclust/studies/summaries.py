"""Means, paired differences and their 95% intervals."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import betaincinv, stdtrit

from ..workflow import csv_files
from ..workflow.csv_files import Inputs, Outputs, Record

POOR_ARI = 0.85  # a fit that misses no cluster is above 0.9 in the paper's designs, and one that does below 0.8
_SHARES = (
    "rescued",
    "restarted",
    "failed",
    "poor",
    "right_size_without_row_term",
    "settled",
    "right_size",
    "right_size_without_proportions",
    "search_fell_short",
    "preferred",
    "on_edge",
)
_PAIRED = ("row_ari", "column_ari", "chosen_row_ari")
_BOOTSTRAPS = 10_000


def spread(values: pd.Series) -> float:
    """The standard deviation, which for equal values is zero and not rounding noise."""
    return 0.0 if len(values) > 1 and values.nunique() == 1 else values.std()


def describe(values: pd.Series, is_share: bool = False, bounds: tuple[float, float] = (-np.inf, np.inf)) -> Record:
    """Clopper and Pearson's interval for a share, Student's for any other mean."""
    n, mean, sd = len(values), values.mean(), spread(values)
    if is_share:
        k = values.sum()
        low, high = betaincinv(k, n - k + 1, 0.025) if k else 0, betaincinv(k + 1, n - k, 0.975) if k < n else 1
    else:
        half = stdtrit(n - 1, 0.975) * sd / np.sqrt(n)
        low, high = np.clip([mean - half, mean + half], *bounds)
    return {"mean": mean, "sd": sd, "low": low, "high": high, "replicates": n}


def _bounds(metric: str) -> tuple[float, float]:
    return (-0.5, 1) if metric.endswith("ari") else (-np.inf if "bic" in metric else 0, np.inf)


def _differences(table: pd.DataFrame, axes: list[str]) -> Iterator[Record]:
    """The first method and protocol less each other one, on the same data sets."""
    (_, first), *others = table.set_index([*axes, "replicate"]).groupby(["method", "protocol"], sort=False)
    for (method, protocol), other in others:
        gaps = (first.filter(_PAIRED) - other.filter(_PAIRED)).reset_index()
        for point, group in gaps.groupby(axes) if axes else [((), gaps)]:
            place = dict(zip(axes, point, strict=True)) | {"method": method, "protocol": protocol}
            for metric in group.filter(_PAIRED).dropna(axis=1, how="all"):
                yield place | {"metric": metric} | describe(group[metric].dropna(), bounds=(-1.5, 1.5))


def lead_over_studies(table: pd.DataFrame, metric: str, rival: str) -> Record:
    """The recipe's mean lead over a collection. Data sets of one study share samples, so studies are resampled."""
    wide = table.pivot(index=["study", "dataset"], columns="method", values=metric)
    leads = wide["recipe"] - wide[rival]
    sums, counts = leads.groupby("study").agg(["sum", "count"]).to_numpy().T
    draws = np.random.default_rng(0).integers(len(sums), size=(_BOOTSTRAPS, len(sums)))
    means = sums[draws].sum(axis=1) / counts[draws].sum(axis=1)
    low, high = np.quantile(means, [0.025, 0.975]) if len(sums) > 1 else (np.nan, np.nan)
    return {"mean": leads.mean(), "low": low, "high": high, "leads": leads}


def traditional_paths(resamples: pd.DataFrame) -> list[list[tuple[int, ...]]]:
    """The sizes through which each sample's traditional greedy search went."""
    paths = resamples["traditional_path"].dropna() if "traditional_path" in resamples else ()
    return [[tuple(map(int, size.split("x"))) for size in path.split()] for path in paths]


def summarise(inputs: Inputs, outputs: Outputs, axes: list[str]) -> None:
    table = csv_files.read_all(inputs["batches"]).sort_values([*axes, "replicate"], kind="stable")
    csv_files.write(table, outputs["replicates"])
    keys = [*axes, "method", "protocol"]
    metrics = [name for name in table.columns.drop([*keys, "replicate"]) if not name.endswith("_seed")]
    records = (
        dict(zip(keys, key, strict=True))
        | {"metric": metric}
        | describe(group[metric].dropna(), metric in _SHARES, _bounds(metric))
        for key, group in table.groupby(keys, sort=False)
        for metric in metrics
        if group[metric].notna().any()
    )
    csv_files.write(records, outputs["summary"])
    columns = [*keys, "metric", "mean", "sd", "low", "high", "replicates"]
    csv_files.write(pd.DataFrame(_differences(table, axes), columns=columns), outputs["differences"])

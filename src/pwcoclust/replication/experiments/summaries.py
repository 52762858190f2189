"""Means and 95% intervals over the replicates of a setting."""

import numpy as np
import pandas as pd
from scipy.special import betaincinv, stdtrit

from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs, Record

_SHARES = ("rescued", "settled", "right_size", "right_size_without_proportions", "search_fell_short", "preferred")


def spread(values: pd.Series) -> float:
    """The standard deviation, which for equal values is zero and not rounding noise."""
    return 0.0 if len(values) > 1 and values.nunique() == 1 else values.std()


def describe(values: pd.Series, is_share: bool = False) -> Record:
    """Clopper and Pearson's interval for a share, Student's for any other mean."""
    n, mean, sd = len(values), values.mean(), spread(values)
    if is_share:
        k = values.sum()
        low, high = betaincinv(k, n - k + 1, 0.025) if k else 0, betaincinv(k + 1, n - k, 0.975) if k < n else 1
    else:
        half = stdtrit(n - 1, 0.975) * sd / np.sqrt(n)
        low, high = mean - half, mean + half
    return {"mean": mean, "sd": sd, "low": low, "high": high, "replicates": n}


def summarise(inputs: Inputs, outputs: Outputs, axes: list[str]) -> None:
    table = tidy.read_all(inputs["batches"]).sort_values([*axes, "replicate"], kind="stable")
    tidy.write(table, outputs["replicates"])
    keys = [*axes, "method", "protocol"]
    metrics = [name for name in table.columns.drop([*keys, "replicate"]) if not name.endswith("_seed")]
    records = (
        dict(zip(keys, key, strict=True)) | {"metric": metric} | describe(group[metric].dropna(), metric in _SHARES)
        for key, group in table.groupby(keys, sort=False)
        for metric in metrics
        if group[metric].notna().any()
    )
    tidy.write(records, outputs["summary"])

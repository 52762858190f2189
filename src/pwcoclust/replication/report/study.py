"""A simulation setting's results, and what can be said of any setting."""

from typing import Any

import pandas as pd

from ..inputs.sweeps import MODELS, design_at, partitions, points, true_size
from ..wording import label, number, series_label, with_interval
from .sentences import Passage, Results, span


class Study:
    def __init__(self, name: str, setting: dict[str, Any], results: Results) -> None:
        self.setting, self.axes = setting, list(setting["sweep"])
        self.summary, self.differences = (results[f"{name}/{table}"] for table in ("summary", "differences"))
        self.first: str = setting["methods"][0]

    def _rows(self, table: pd.DataFrame, metric: str, method: str | None, protocol: str | None) -> pd.DataFrame:
        rows = table[(table["metric"] == metric) & (table["method"] == (method or self.first))]
        rows = rows[rows["protocol"] == (protocol or rows["protocol"].iloc[0])]
        if rows.empty:
            raise KeyError(protocol)
        return rows.set_index(self.axes) if self.axes else rows.reset_index()

    def mean(self, metric: str, method: str | None = None, protocol: str | None = None) -> pd.Series:
        """At each point of the sweep. By default of the first method, under its first protocol."""
        return self._rows(self.summary, metric, method, protocol)["mean"]

    def lead(self, metric: str, method: str | None = None, protocol: str | None = None) -> pd.DataFrame:
        """Of the first method over this one: `mean`, `low` and `high` at each point."""
        return self._rows(self.differences, metric, method, protocol)[["mean", "low", "high"]]

    def at(self, point: Any) -> str:
        values = point if isinstance(point, tuple) else (point,)
        names = (axis if axis in "np" else label(axis).lower() for axis in self.axes)
        return (
            " at " + ", ".join(f"{name} = {number(x)}" for name, x in zip(names, values, strict=True))
            if self.axes
            else ""
        )


def design(study: Study) -> Passage:
    """The sizes fitted and searched, and where a search ran into its range's end."""
    setting = study.setting
    shape = " and ".join(f"{axis} = {span(setting['sweep'].get(axis, [setting[axis]]), ',d')}" for axis in "np")
    yield f"{setting['replicates']} data sets{' at each step' * bool(study.axes)}, with {shape}."
    for method in (method for method in setting["methods"] if method in MODELS):
        size = true_size(design_at(setting, points(setting)[0]), method)
        ranges = [span(setting["search"][name], "d") for name in partitions(method)] if setting["search"] else []
        yield f"{label(method)}: fitted at {size}" + (f", searched over ({', '.join(ranges)})." if ranges else ".")
    edges = study.summary.query("metric == 'on_edge' and mean > 0")
    for (method, protocol), rows in edges.groupby(["method", "protocol"], sort=False):
        shares = study.mean("on_edge", method, protocol)
        yield (
            f"{series_label(method, protocol)} ends on the upper edge of a range in up to {rows['mean'].max():.0%} of "
            f"the searches{study.at(shares.idxmax())}, where its sizes are lower bounds."
        )


def automatic(study: Study) -> Passage:
    """For a setting that has no answer of its own: the first method against each other one."""
    yield (
        f"With the true size given, the mean row ARI of the first method ({label(study.first)}) is "
        f"{span(study.mean('row_ari'))}."
    )
    rivals = study.differences.query("metric == 'row_ari'")[["method", "protocol"]].drop_duplicates()
    for method, protocol in rivals.to_numpy():
        leads = study.lead("row_ari", method, protocol)
        worst = leads["mean"].idxmin()
        yield (
            f"Against {series_label(method, protocol)}, paired 95% intervals put it ahead at "
            f"{(leads['low'] > 0).sum()} of "
            f"{len(leads)} steps and behind at {(leads['high'] < 0).sum()}; its least lead is "
            f"{with_interval(*leads.loc[worst])}{study.at(worst)}."
        )
    if study.setting["search"] and study.first in MODELS:
        yield f"Its search chooses the true size in {span(study.mean('right_size'), '.0%')} of the data sets."

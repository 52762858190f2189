"""Find our counterpart of each published value, and hand both to the rule for their kind."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...fitting.model import GroupShape, Size
from ...studies.intervals import spread
from ...studies.protocols import REPLICATION
from ...utils.agreement import ari_of_table
from ...workflow.exhibits.wording import label, number, simulation_title
from . import rules
from .rules import Judgement

Entry = dict[str, Any]
Judge = Callable[[str], Judgement]  # under one protocol
_ARI = -0.5, 1
_READINGS = {  # of the formula for ICL-BIC
    "": "",
    "_without_proportions": ", ours without the proportion terms",
    "_without_row_term": ", ours without the rows' proportion term",
}


class Value(NamedTuple):
    id: str
    kind: str  # "result": the paper states it; "arithmetic": the paper against itself; "evidence": no claim rests on it
    where: str
    claim: str
    published: str
    source: str | None  # the results that it needs, by name
    judge: Judge
    cause: str
    key: str  # where config/published.yaml has it
    measure: str  # the column of its results that is judged, or an expression of columns


def _often_ahead(grid: pd.DataFrame) -> float:
    curves = grid[grid["filled"]].pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max").loc[2:].dropna()
    if curves.shape[1] < 2:
        return np.nan
    return (curves["parameter_wise"] > curves["traditional"]).mean()


def _settled_at_the_truth(fits: pd.DataFrame) -> float:
    """A chain that is stuck in a poor optimum settles too, and must not count."""
    return ((fits["settled"] == 1) & (fits["poor"] == 0)).mean()


class _Measure(NamedTuple):
    source: str
    columns: str
    find: Callable[[pd.DataFrame], float]  # from one protocol's rows


def _of_column(source: str, column: str, summarise: Callable[[pd.Series], float]) -> _Measure:
    return _Measure(source, column, lambda rows: summarise(rows[column]))


def _first(values: pd.Series) -> float:
    return values.iloc[0]


_ARIS = ["row_ari", "mean_ari", "variance_ari"]
_MEASURES = {
    "complete_users": _of_column("shape", "complete_rows", _first),
    "jokes": _of_column("shape", "columns", _first),
    "example_combined": _of_column("simulation1", "n_combined", _first),
    "example_ari": _Measure("simulation1", ", ".join(_ARIS), lambda fits: fits[_ARIS].iloc[0].min()),
    "burn_in_simulation1": _Measure("simulation1", "settled, poor", _settled_at_the_truth),
    "burn_in_simulation2": _Measure("simulation2", "settled, poor", _settled_at_the_truth),
    "right_size": _of_column("simulation3", "right_size", pd.Series.mean),
    "right_size_greedy": _of_column("simulation4", "right_size", pd.Series.mean),
    "often_ahead": _Measure("grid", "icl_bic", _often_ahead),
    # Only the published.yaml of earlier releases asks for these.
    "means_agree": _of_column("resamples", "mean_ari", pd.Series.median),
    "variances_disagree": _of_column("resamples", "variance_ari", pd.Series.median),
    "rows_agree": _of_column("resamples", "row_ari", pd.Series.median),
}


def _named(name: str, entry: Entry, key: str, judge: Judge, source: str | None = None, measure: str = "") -> Value:
    kind, published = entry.get("kind", "result"), str(entry.get("value", "in words"))
    cause = entry.get("cause", "unexplained")
    return Value(name, kind, entry["where"], entry["claim"], published, source, judge, cause, key, measure)


def _in_table(section: str, group: Entry, name: str, entry: Entry, judge: Judge, measure: str) -> Value:
    table, key = group["where"].lower().replace(" ", ""), f"{section}, {group['where']}"
    return _named(f"{table}.{name}", group | entry, key, judge, group["setting"], measure)


class Values:
    """`published` is config/published.yaml, and `results` the tidy tables by name."""

    def __init__(self, published: Entry, results: dict[str, pd.DataFrame]) -> None:
        self._published, self._results = published, results
        # Many values are judged on the same rows, and selecting those would be a quarter of an audit's time.
        self.rows, self._fits = cache(self._find_rows), cache(self._find_fits)
        self._batch_limits = cache(self._find_batch_limits)

    def __iter__(self) -> Iterator[Value]:
        for kind in (self._means, self._counts, self._exact, self._icl, self._sampled, self._stops, self._in_words):
            yield from kind()

    def _find_rows(self, source: str, protocol: str) -> pd.DataFrame:
        table = self._results[source]
        table = table[table["method"] == "parameter_wise"] if "method" in table else table
        return table[table["protocol"] == protocol] if "protocol" in table else table

    def _measure(self, name: str, protocol: str) -> float:
        rows = self.rows(_MEASURES[name].source, protocol)
        return _MEASURES[name].find(rows) if len(rows) else np.nan

    def _find_fits(self, setting: str, protocol: str, data_of: str) -> pd.DataFrame:
        """Under one protocol, on the data sets that another gets."""
        fits = self.rows(setting, protocol)
        return fits[fits["replicate"].isin(self.rows(setting, data_of)["replicate"])]

    def _find_batch_limits(self, setting: str, protocol: str, data_of: str) -> dict[str, np.ndarray]:
        """For each measure in the two tables of a simulation, as (low or high, mean or sd)."""
        groups = [group for group in self._published["means"] if group["setting"] == setting]
        metrics = [metric for group in groups for metric in group["values"]]
        ours = self._fits(setting, protocol, data_of)[metrics].dropna().to_numpy()
        if len(ours) == 0:
            return {}
        return dict(zip(metrics, np.moveaxis(rules.batch_limits(ours, groups[0]["replicates"]), 2, 0), strict=True))

    def _in_batch(self, setting: str, metric: str, is_sd: bool, printed: str, protocol: str) -> Judgement:
        """A protocol is not called better where the replication, on those same data sets, would be called so too."""

        def judge(fitted_by: str) -> Judgement:
            if not (limits := self._batch_limits(setting, fitted_by, protocol)):
                return rules.NOT_RUN
            ours = self._fits(setting, fitted_by, protocol)[metric].dropna()
            better = rules.HIGHER if metric.endswith("ari") and not is_sd else rules.LOWER
            low, high = limits[metric][:, int(is_sd)]
            return rules.typical_of_batch(printed, spread(ours) if is_sd else ours.mean(), low, high, better)

        judgement = judge(protocol)
        if protocol != REPLICATION and judgement.verdict == "better" == judge(REPLICATION).verdict:
            return judgement._replace(verdict=rules.NOT_CHECKABLE.verdict)
        return judgement

    def _means(self) -> Iterator[Value]:
        for group in self._published["means"]:
            for metric, both in group["values"].items():
                mean, sd = both.rstrip(")").split(" (")
                for name, title, printed in ((metric, "mean", mean), (f"{metric}_sd", "standard deviation", sd)):
                    judge = partial(self._in_batch, group["setting"], metric, name != metric, printed)
                    entry = {"claim": f"{label(metric)}: {title}", "value": printed}
                    yield _in_table("means", group, name, entry, judge, metric)

    def _count(self, group: Entry, partition: str, protocol: str) -> Judgement:
        fits = self.rows(group["setting"], protocol).dropna(subset=f"chosen_{partition}")
        if fits.empty:
            return rules.NOT_RUN
        return rules.distribution(
            group["values"][partition], fits[f"chosen_{partition}"], fits[f"true_{partition}"].iloc[0]
        )

    def _counts(self) -> Iterator[Value]:
        for group in self._published["counts"]:
            for partition, counts in group["values"].items():
                sizes = ", ".join(map(str, counts))
                claim = f"{simulation_title(group['setting'])}, {partition[:-1]} clusters: times {sizes} were chosen"
                entry = {"claim": claim, "value": ", ".join(map(str, counts.values()))}
                judge = partial(self._count, group, partition)
                yield _in_table("counts", group, partition, entry, judge, f"chosen_{partition}")

    def _equal(self, printed: Any, ours: float | str, protocol: str) -> Judgement:
        """`ours` is a number, or the name of a measure."""
        value = self._measure(ours, protocol) if isinstance(ours, str) else ours
        return rules.NOT_RUN if np.isnan(value) else rules.exact(str(printed), value)

    def _exact(self) -> Iterator[Value]:
        for entry in self._published["parameter_counts"]:
            size = Size(tuple(entry["size"]), (GroupShape(len(entry["size"]) - 1, (1, 1), 1, 1),))
            entry = entry | {"kind": "arithmetic", "claim": f"Free parameters at {size.counts}"}
            judge = partial(self._equal, entry["value"], size.n_parameters)
            yield _named("parameters." + "_".join(map(str, size.counts)), entry, "parameter_counts", judge)
        table8 = np.array(self._published["crosstables"]["row"]["cells"])
        arithmetic = {"table8_total": table8.sum(), "table8_ari": ari_of_table(table8)}
        for name, entry in self._published["exact"].items():
            judge, key = partial(self._equal, entry["value"], arithmetic.get(name, name)), f"exact, {name}"
            if name in arithmetic:
                yield _named(name, entry | {"kind": "arithmetic"}, key, judge)
            else:
                yield _named(name, entry, key, judge, _MEASURES[name].source, _MEASURES[name].columns)

    def _among_samples(self, expression: str, published: float, rounding: float, protocol: str) -> Judgement:
        possible = _ARI if expression.endswith("ari") else (1, np.inf) if expression.endswith("combined") else rules.ANY
        samples = self.rows("resamples", protocol).eval(expression, engine="python")
        return rules.sampling(published, rounding, samples, possible=possible)

    def _of_samples(self, name: str, entry: Entry, key: str, expression: str, value: float, rounding: float) -> Value:
        judge = partial(self._among_samples, expression, value, rounding)
        return _named(name, entry, key, judge, "resamples", expression)

    def _icl(self) -> Iterator[Value]:
        """The three values are results, and so is a gain that the paper claims. The other readings are evidence."""
        entries = self._published["icl_bic"]
        values = {role: float(entry["value"]) for role, entry in entries.items()}
        rounding = max(rules.half_unit(str(entry["value"])) for entry in entries.values())
        for suffix, reading in _READINGS.items():
            shared = {"kind": "evidence"} if suffix else {"cause": "proportion terms"}
            for role, entry in entries.items():
                own = entry | {"claim": f"ICL-BIC at {entry['size']}{reading}", "value": f"{values[role]:,.1f}"}
                name, expression = f"icl.{role}{suffix}", f"{role}_icl{suffix}"
                yield self._of_samples(name, own | shared, f"icl_bic, {role}", expression, values[role], rounding)
            for before, role in pairwise(entries):
                gain, expression = values[role] - values[before], f"{role}_icl{suffix} - {before}_icl{suffix}"
                claim = f"Gain from {entries[before]['size']} to {entries[role]['size']}{reading}"
                kind = entries[role].get("gain", "evidence")
                own = entries[role] | {"kind": kind, "claim": claim, "value": f"{gain:,.1f}"}
                name, key = f"icl_gain.{role}{suffix}", f"icl_bic, {role} less {before}"
                yield self._of_samples(name, own | shared, key, expression, gain, 2 * rounding)

    def _sampled(self) -> Iterator[Value]:
        for name, entry in self._published["sampled"].items():
            printed = str(entry["value"])
            yield self._of_samples(name, entry, f"sampled, {name}", name, float(printed), rules.half_unit(printed))
        for part in ("mean", "variance"):  # judged as the ARI of Table 8 is
            ari = ari_of_table(np.array(self._published["crosstables"][part]["cells"]))
            entry = {"where": "Table 7", "value": number(ari), "cause": "sample and start"}
            entry["claim"] = f"ARI between {part} clusters and traditional column clusters"
            key = f"crosstables, {part}, of whose cells this is the ARI"
            yield self._of_samples(f"crosstable.{part}_ari", entry, key, f"{part}_ari", ari, 0)

    def _stop(self, model: str, partition: str, published: int, protocol: str) -> Judgement:
        """The replication searches each of the other samples. The other protocols search ours, from a few seeds."""
        column = {"rows": "n_row_clusters", "variances": "n_variance_clusters"}.get(partition, "n_mean_clusters")
        searched = self._results["grid"][column]
        stops = self.rows("resamples", protocol)[f"{model}_stop_{partition}"].dropna()
        if stops.empty:
            stops = self.rows("greedy", protocol).query("chosen and model == @model")[column]
        return rules.stop(published, stops, (int(searched.min()), int(searched.max())))

    def _stops(self) -> Iterator[Value]:
        for model, entry in self._published["stops"].items():
            for partition, printed in entry["values"].items():
                claim = f"{label(model)} greedy search: {partition[:-1]} clusters"
                own, column = entry | {"claim": claim, "value": printed}, f"{model}_stop_{partition}"
                judge = partial(self._stop, model, partition, int(printed))
                yield _named(f"stop.{model}_{partition}", own, f"stops, {model}", judge, "resamples", column)

    def _bounded(self, name: str, entry: Entry, protocol: str) -> Judgement:
        if protocol == "default" and entry.get("random_starts_only", "judged_on" in entry):
            return rules.NOT_CHECKABLE  # its last chain begins at the best labels found
        return rules.threshold(self._measure(name, protocol), entry.get("at_least"), entry.get("at_most"))

    def _in_words(self) -> Iterator[Value]:
        """A claim that has no measure is listed as not checkable."""
        for section in ("qualitative", "not_checkable"):
            for name, entry in self._published[section].items():
                key = f"{section}, {name}"
                if measure := _MEASURES.get(name):
                    yield _named(name, entry, key, partial(self._bounded, name, entry), measure.source, measure.columns)
                else:
                    yield _named(name, entry, key, lambda protocol: rules.NOT_CHECKABLE)

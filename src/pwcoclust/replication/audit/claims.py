"""Find our counterpart of each published value, and hand both to the rule for their kind."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...fitting.model import Size
from ..experiments.agreement import summarise_crosstable
from ..experiments.summaries import spread
from ..wording import label, mean_and_sd, number
from . import rules

PROTOCOLS = ("default", "single_chain")
_PLATEAU = 10  # row clusters
_SUMMARIES = {
    "ari": "ARI",
    "matched": "share on the diagonal",
    "largest": "share of the largest cluster",
    "smallest": "share of the smallest cluster",
}


class Evidence(NamedTuple):
    ours: list[str]  # under each protocol
    judgement: rules.Judgement


class Claim(NamedTuple):
    id: str
    where: str
    claim: str
    published: str
    source: str | None  # the results that it needs, by name
    examine: Callable[[], Evidence]
    cause: str = "unexplained"


def _by_protocol(table: pd.DataFrame) -> list[pd.DataFrame]:
    if "method" in table:
        table = table[table["method"] == "parameter_wise"]
    return [table[table["protocol"] == protocol] for protocol in PROTOCOLS]


def _curves(grid: pd.DataFrame) -> pd.DataFrame:
    return grid[grid["filled"]].pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max")


def _gain_ratio(grid: pd.DataFrame) -> float:
    gains = _curves(grid).diff()
    return (gains[gains.index > _PLATEAU].mean() / gains[gains.index <= _PLATEAU].mean()).max()


def _leads(grid: pd.DataFrame) -> pd.Series:
    """The parameter-wise model's lead at each G above 1, in percent."""
    curves = _curves(grid).loc[2:]
    return 100 * (curves["parameter_wise"] - curves["traditional"]) / curves["traditional"].abs()


# The results that each named claim needs, and how to measure it on one protocol's rows.
_MEASURES: dict[str, tuple[str, Callable[[pd.DataFrame], float]]] = {
    "complete_users": ("shape", lambda shape: shape.at[0, "complete_rows"]),
    "jokes": ("shape", lambda shape: shape.at[0, "columns"]),
    "example_combined": ("simulation1", lambda fits: fits["n_combined"].iloc[0]),
    "example_ari": ("simulation1", lambda fits: fits[["row_ari", "mean_ari", "variance_ari"]].iloc[0].min()),
    "burn_in_simulation1": ("simulation1", lambda fits: fits["settled"].mean()),
    "burn_in_simulation2": ("simulation2", lambda fits: fits["settled"].mean()),
    "means_agree": ("resamples", lambda samples: samples["mean_ari"].median()),
    "variances_disagree": ("resamples", lambda samples: samples["variance_ari"].median()),
    "levels_off": ("grid", _gain_ratio),
    "often_ahead": ("grid", lambda grid: (_leads(grid) > 0).mean()),
    "only_slightly": ("grid", lambda grid: _leads(grid).max()),
}


class Claims:
    """`published` is config/published.yaml, and `results` the tidy tables by name."""

    def __init__(self, published: dict[str, Any], results: dict[str, pd.DataFrame]) -> None:
        self._published, self._results = published, results

    def __iter__(self) -> Iterator[Claim]:
        for kind in (self._means, self._counts, self._exact, self._icl, self._sampled, self._stops, self._qualitative):
            yield from kind()

    def _measure(self, name: str) -> list[float]:
        source, measure = _MEASURES[name]
        table = self._results[source]
        return [measure(part) for part in (_by_protocol(table) if "protocol" in table else [table, table])]

    def _mean(self, group: dict[str, Any], metric: str, printed: str) -> Evidence:
        ours = [fits[metric] for fits in _by_protocol(self._results[group["setting"]])]
        mean, _, sd = printed.rstrip(")").partition(" (")
        better = rules.HIGHER if metric.endswith("ari") else rules.LOWER
        judgement = rules.monte_carlo(mean, float(sd), group["replicates"], ours[0], better)
        return Evidence([mean_and_sd(values.mean(), spread(values), metric) for values in ours], judgement)

    def _means(self) -> Iterator[Claim]:
        for group in self._published["means"]:
            for metric, printed in group["values"].items():
                examine = partial(self._mean, group, metric, printed)
                yield _in_table(group, metric, label(metric), printed, examine)

    def _count(self, group: dict[str, Any], partition: str, size: int, published: int) -> Evidence:
        fits = _by_protocol(self._results[group["setting"]])
        ours = [int((each[f"chosen_{partition}"] == size).sum()) for each in fits]
        better = rules.HIGHER if size == fits[0][f"true_{partition}"].iloc[0] else rules.LOWER
        return Evidence(
            list(map(str, ours)), rules.count(published, group["replicates"], ours[0], len(fits[0]), better)
        )

    def _counts(self) -> Iterator[Claim]:
        for group in self._published["counts"]:
            for partition, counts in group["values"].items():
                for size, published in counts.items():
                    examine = partial(self._count, group, partition, size, published)
                    claim = f"Chose {size} {partition[:-1]} clusters"
                    yield _in_table(group, f"{partition}_{size}", claim, str(published), examine)

    def _equal(self, printed: str, ours: float | str) -> Evidence:
        """`ours` is a number, or the name of a measure."""
        values = self._measure(ours) if isinstance(ours, str) else [ours, ours]
        return Evidence(list(map(number, values)), rules.exact(printed, values[0]))

    def _exact(self) -> Iterator[Claim]:
        for entry in self._published["parameter_counts"]:
            size, printed = Size.of(*entry["size"]), str(entry["value"])
            name, claim = "_".join(map(str, size.counts)), f"Free parameters at {size.counts}"
            yield Claim(
                f"parameters.{name}",
                entry["where"],
                claim,
                printed,
                None,
                partial(self._equal, printed, size.n_parameters),
            )
        table8 = np.array(self._published["crosstables"]["row"]["cells"])
        arithmetic = {"table8_total": table8.sum(), "table8_ari": summarise_crosstable(table8)["ari"]}
        for name, entry in self._published["exact"].items():
            printed, source = str(entry["value"]), None if name in arithmetic else _MEASURES[name][0]
            yield Claim(
                name,
                entry["where"],
                entry["claim"],
                printed,
                source,
                partial(self._equal, printed, arithmetic.get(name, name)),
            )

    def _against_samples(self, expression: str, published: float, rounding: float, better: int) -> Evidence:
        ours = [fits.eval(expression).iloc[0] for fits in _by_protocol(self._results["fits"])]
        samples = _by_protocol(self._results["resamples"])[0].eval(expression)
        return Evidence(list(map(number, ours)), rules.sampling(published, rounding, samples, better))

    def _icl(self) -> Iterator[Claim]:
        entries = self._published["icl_bic"]
        values = {role: float(entry["value"]) for role, entry in entries.items()}
        rounding = max(rules.half_unit(str(entry["value"])) for entry in entries.values())
        for suffix, reading in (("", "formula as printed"), ("_without_proportions", "without proportion terms")):
            cause = "unexplained" if suffix else "proportion terms"
            for role, entry in entries.items():
                examine = partial(self._against_samples, f"{role}_icl{suffix}", values[role], rounding, rules.HIGHER)
                claim = f"ICL-BIC at {entry['size']}, {reading}"
                yield Claim(
                    f"icl.{role}{suffix}", entry["where"], claim, f"{values[role]:,.1f}", "resamples", examine, cause
                )
            for before, role in pairwise(entries):
                gap, expression = values[role] - values[before], f"{role}_icl{suffix} - {before}_icl{suffix}"
                examine = partial(self._against_samples, expression, gap, 2 * rounding, rules.NEITHER)
                claim = f"Gain from {entries[before]['size']} to {entries[role]['size']}, {reading}"
                yield Claim(
                    f"icl_gain.{role}{suffix}",
                    entries[role]["where"],
                    claim,
                    f"{gap:,.1f}",
                    "resamples",
                    examine,
                    cause,
                )

    def _sampled(self) -> Iterator[Claim]:
        for name, entry in self._published["sampled"].items():
            examine = partial(self._against_samples, name, float(entry["value"]), 0.5, rules.NEITHER)
            yield Claim(name, entry["where"], entry["claim"], str(entry["value"]), "resamples", examine)
        for part, entry in self._published["crosstables"].items():
            for name, value in summarise_crosstable(np.array(entry["cells"])).items():
                examine = partial(self._against_samples, f"{part}_{name}", value, 0, rules.NEITHER)
                claim = f"{part.capitalize()} clusters against traditional: {_SUMMARIES[name]}"
                yield Claim(f"crosstable.{part}_{name}", entry["where"], claim, number(value), "resamples", examine)

    def _stop(self, model: str, partition: str, published: float) -> Evidence:
        """Judged on single chains: where a search stops depends on its optimiser, and the paper describes no other."""
        column = {"rows": "n_row_clusters", "variances": "n_variance_clusters"}.get(partition, "n_mean_clusters")
        stops = _by_protocol(self._results["greedy"].query("chosen and model == @model"))
        samples = _by_protocol(self._results["resamples"])[1][f"{model}_stop_{partition}"]
        return Evidence([number(each[column].median()) for each in stops], rules.sampling(published, 0.5, samples))

    def _stops(self) -> Iterator[Claim]:
        for model, entry in self._published["stops"].items():
            for partition, printed in entry["values"].items():
                claim = f"{label(model)} greedy search: {partition[:-1]} clusters (ours: median over seeds)"
                examine = partial(self._stop, model, partition, float(printed))
                yield Claim(
                    f"stop.{model}_{partition}",
                    entry["where"],
                    claim,
                    str(printed),
                    "resamples",
                    examine,
                    "greedy stops",
                )

    def _in_words(self, name: str, entry: dict[str, Any]) -> Evidence:
        ours = self._measure(name)
        judged = ours[PROTOCOLS.index(entry.get("judged_on", "default"))]
        return Evidence(list(map(number, ours)), rules.threshold(judged, entry.get("at_least"), entry.get("at_most")))

    def _qualitative(self) -> Iterator[Claim]:
        for name, entry in self._published["qualitative"].items():
            examine, cause = partial(self._in_words, name, entry), entry.get("cause", "unexplained")
            yield Claim(name, entry["where"], entry["claim"], "in words", _MEASURES[name][0], examine, cause)


def _in_table(group: dict[str, Any], name: str, claim: str, published: str, examine: Callable[[], Evidence]) -> Claim:
    table = group["where"].lower().replace(" ", "")
    return Claim(
        f"{table}.{name}",
        group["where"],
        claim,
        published,
        group["setting"],
        examine,
        group.get("cause", "unexplained"),
    )

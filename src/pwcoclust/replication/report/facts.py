"""The numbers that the documents' prose quotes of the real data, by name. Those of simulations are in their summaries.

A name is a path such as `jester.resamples.row_ari.median`. A number that cannot be had is absent, and the
document then marks the conclusion that needs it.
"""

from ast import literal_eval
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...comparisons.tables import dispersion_gains
from ...studies.protocols import REPLICATION
from ...studies.summaries import POOR_ARI, describe, lead_over_studies, traditional_paths
from ...workflow.exhibits.wording import MODELS

Facts = Iterator[tuple[str, Any]]  # a value is a number, or a dict or Series of them

_FEW_CLASSES = 5


def _range(values: pd.Series) -> dict[str, float]:
    values = values.dropna()
    return {"least": values.min(), "median": values.median(), "most": values.max(), "count": len(values)}


def _paired(table: pd.DataFrame, by: str, metric: str) -> Facts:
    """Each method's mean, and its lead over each other one with a 95% interval over the repeats."""
    wide = table.pivot_table(metric, "repeat", by, sort=False)
    for first in wide:
        yield f"{metric}.{first}", wide[first].mean()
        for second in wide.columns.drop(first):
            yield f"{metric}.{first}.over.{second}", describe(wide[first] - wide[second])


def _halted(samples: pd.DataFrame) -> Facts:
    """How many traditional searches end at the published size, and would if they halted once a number reached it."""
    paths = traditional_paths(samples)
    for published in map(literal_eval, samples["traditional_size"].dropna().unique()):  # it is the size that we fit
        halts = [next((size for size in path if max(size) >= max(published)), path[-1]) for path in paths]
        yield "at_published_stop.unhalted", [path[-1] for path in paths].count(published)
        yield "at_published_stop.halted", halts.count(published)


def _resamples(samples: pd.DataFrame) -> Facts:
    ours = samples[samples["protocol"] == REPLICATION]
    yield "count", len(ours)
    for name, values in ours.select_dtypes("number").items():
        yield str(name), _range(values) | {"mean": values.mean(), "sd": values.std()}
    for part in ("row", "mean"):
        yield f"{part}_ari.share_close", (ours[f"{part}_ari"].dropna() >= 0.8).mean()
    yield "ahead", (ours["parameter_wise_icl"] > ours["traditional_icl"]).sum()
    yield from _halted(ours)
    for protocol, own in samples.groupby("protocol"):
        for model in MODELS:
            yield f"stop.{protocol}.{model}", _range(own[f"{model}_stop_rows"])


def _best_by_rows(fits: pd.DataFrame) -> pd.DataFrame:
    return fits[fits["filled"]].pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max").reindex(columns=MODELS)


def _lead(fits: pd.DataFrame) -> dict[str, float]:
    best = _best_by_rows(fits)
    leads = (best["parameter_wise"] - best["traditional"]).loc[2:].dropna()
    return _range(leads) | {"ahead": (leads > 0).sum()}


def _grid(grid: pd.DataFrame) -> Facts:
    """The lead over all sizes, and over those slices of them that have as many fits as the traditional model."""
    fits = grid[grid["protocol"] == grid["protocol"].iloc[0]]
    traditional, n_variances = fits["model"] == "traditional", fits["n_variance_clusters"]
    yield "lead", _lead(fits)
    for count in n_variances.unique():
        yield f"lead_with_variances.{count}", _lead(fits[traditional | (n_variances == count)])
    yield "lead_with_equal_partitions", _lead(fits[n_variances == fits["n_mean_clusters"]])
    yield "failed", fits.groupby("model")["failed"].mean()


def _replicates(fits: pd.DataFrame) -> Facts:
    """In which partition the replication's failed fits went wrong."""
    if "poor" in fits:
        ours = fits[fits["protocol"] == REPLICATION]
        failed = ours[ours["poor"] != 0]  # with those in which every try emptied a cluster
        yield "failed", {"in_rows": (failed["row_ari"] < POOR_ARI).sum(), "count": len(failed), "of": len(ours)}
        in_means = failed[(failed["row_ari"] >= POOR_ARI) & (failed["mean_ari"] < POOR_ARI)]
        yield "failed.in_means", {"count": len(in_means), **in_means.filter(regex="_(error|ari)$").median()}
        unrescued = fits[(fits["protocol"] == "single_chain") & (fits["rescued"] == 0)]
        yield "unrescued", {"poor": unrescued["poor"].sum(), "count": len(unrescued)}


def _fits(fits: pd.DataFrame) -> Facts:
    for _, own in fits.set_index("protocol").select_dtypes("number").iterrows():
        yield str(own.name), own


def _optima(optima: pd.DataFrame) -> Facts:
    yield "ours", _range(optima.loc[optima["sample"] == "ours", "mean_ari"])
    yield "samples", _range(optima[optima["sample"] != "ours"].groupby("sample")["mean_ari"].mean())


def _holdout(holdout: pd.DataFrame) -> Facts:
    """The two models at each size, which goes by its first two numbers, as in `5_2`."""
    sizes = holdout["size"].str.findall(r"\d+").str[:2].str.join("_")
    for size, fits in holdout.groupby(sizes):
        yield from ((f"{size}.{name}", value) for name, value in _paired(fits, "method", "loglik"))


def _families(families: pd.DataFrame) -> Facts:
    """Each family at the first size that it is listed with."""
    first = families[families["size"] == families.groupby("family")["size"].transform("first")]
    for metric in ("loglik", "rmse"):
        yield from _paired(first, "family", metric)


def _classes(classes: pd.DataFrame) -> Facts:
    yield from _paired(classes[classes["protocol"] == "default"], "method", "ari")


def _centring(centring: pd.DataFrame) -> Facts:
    for metric in centring.filter(["rmse", "level_share", "column_ari"]):
        yield from _paired(centring, "method", metric)


def _comparison(comparison: pd.DataFrame) -> Facts:
    aris = comparison.pivot_table("ari", "dataset", "method")
    yield "ari", aris.mean()
    yield "count", len(aris)
    for first in aris:
        for second in aris.columns.drop(first):
            leads = (aris[first] - aris[second]).round(2)
            yield (
                f"{first}.over.{second}",
                {"mean": leads.mean(), "wins": (leads > 0).sum(), "losses": (leads < 0).sum()},
            )
    if "automatic" in aris:
        many = comparison[comparison["classes"] > _FEW_CLASSES].pivot_table("ari", "dataset", "method")
        yield "many_classes.ari", many.mean()
        yield "many_classes.count", len(many)
    if "recipe" in aris:
        for held_out, own in comparison.groupby("held_out"):
            part = "held_out" if held_out else "chosen"
            yield f"{part}.ari", own.groupby("method")["ari"].mean()
            yield f"{part}.count", own["dataset"].nunique()
            yield f"{part}.lead.kmeans", lead_over_studies(own, "ari", "kmeans")
            yield f"{part}.lead.paper_raw", lead_over_studies(own, "ari", "paper_raw")
        for metric, rival in (("ari", "kmeans"), ("rmse", "gene_means"), ("rmse", "neighbours")):
            yield f"lead.{rival}", lead_over_studies(comparison, metric, rival)
    if "rate_clusters" in comparison:
        for metric in ("icl_bic", "loglik"):
            for rival in ("shared_dispersion", "no_dispersion"):
                gains = dispersion_gains(comparison, metric, rival)
                yield f"{metric}.{rival}", {"wins": (gains > 0).sum(), "count": len(gains)}


_BY_TABLE: dict[str, Callable[[pd.DataFrame], Facts]] = {
    "replicates": _replicates,
    "resamples": _resamples,
    "grid": _grid,
    "fits": _fits,
    "optima": _optima,
    "holdout": _holdout,
    "families": _families,
    "classes": _classes,
    "centring": _centring,
    "comparison": _comparison,
}


def read_results(paths: Iterable[str]) -> dict[str, pd.DataFrame]:
    return {f"{Path(path).parent.name}/{Path(path).stem}": pd.read_csv(path) for path in paths}


def gather_facts(results: dict[str, pd.DataFrame]) -> dict[str, float]:
    """`results` holds the tidy tables under names such as `jester/grid`."""
    facts: dict[str, float] = {}
    for path, table in results.items():
        study, analysis = path.split("/")
        if analysis not in _BY_TABLE or (analysis == "resamples" and study != "jester"):
            continue
        for name, value in _BY_TABLE[analysis](table):
            parts = {"": value} if np.isscalar(value) else {f".{key}": own for key, own in value.items()}
            numbers: dict[str, Any] = {key: own for key, own in parts.items() if np.isscalar(own) and np.isfinite(own)}
            facts |= {f"{study}.{analysis}.{name}{key}": float(f"{own:.9g}") for key, own in numbers.items()}
    return facts

"""From an estimator and the user's numbers of clusters to a fitted model."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from .. import presets
from ..estimators.base import BaseCoclustering
from ..estimators.continuous import ContinuousCoclustering
from ..estimators.single import FamilyCoclustering
from ..fitting.problem import AUTO
from ..fitting.resampling import N_RESAMPLES, Stability, TooFewRowsError
from ..fitting.searching.ranges import default_ends, most_visits
from ..search import ICLSearch
from ..stability import assess_stability
from ..utils.limits import MAX_MODELS
from .estimator import Sizes, flag_of
from .groups import read_groups

_WIDEST = 4  # times a default range


class Result(NamedTuple):
    model: BaseCoclustering
    tried: pd.DataFrame | None = None  # every model of a search; with a preset, those of the samples first
    edges: Sequence[str] = ()
    remarks: Sequence[str] = ()


class Axis(NamedTuple):
    length: int  # its number of rows or columns
    end: int  # of its default range


def _given_groups(model: BaseCoclustering) -> list[Any]:
    return model.get_params().get("groups") or []


def _axes(model: BaseCoclustering, shape: tuple[int, int]) -> dict[str, Axis]:
    """By the name of each number of clusters."""
    if isinstance(model, FamilyCoclustering):
        groups = [("", model, shape[1])]
    else:
        groups = [(f"{name}__", estimator, len(columns)) for name, estimator, columns in _given_groups(model)]
    lengths = {"n_row_clusters": shape[0]}
    for prefix, estimator, n_columns in groups:
        lengths |= {f"{prefix}n_{name}_clusters": n_columns for name in estimator.partitions}
    ends = default_ends([own.FAMILY for _, own, _ in groups], [len(own.partitions) for _, own, _ in groups])
    return {name: Axis(length, end) for (name, length), end in zip(lengths.items(), ends, strict=True)}


def _as_spans(sizes: Sizes) -> Sizes:
    return {name: [size] if isinstance(size, int) else size for name, size in sizes.items()}


def _searched(search: ICLSearch, tried: pd.DataFrame, axes: dict[str, Axis], remarks: list[str]) -> Result:
    edges = [
        f"{flag_of(name)} {counts[0]}-{counts[-1]}"
        for name, counts in search.grid_.items()
        if name in axes
        and len(counts) > 1
        and search.best_params_[name] in {counts[0], counts[-1]} - {1, axes[name].length}
    ]
    remarks += [f"The best model lies on the edge of {edge}: a wider range may hold a better one." for edge in edges]
    return Result(search.best_estimator_, tried, edges, remarks)


def _preset(arguments: Namespace, model: ContinuousCoclustering, spans: Sizes, frame: Any, known: Any) -> Result:
    samples = presets.cluster_samples(model, frame, spans["n_row_clusters"], known)
    genes = presets.cluster_genes(samples.model, frame, spans, getattr(arguments, "criterion", None) or "marginal")
    remarks = ["The expression preset clustered the rows as samples first, then the columns as genes."]
    if len(counts := samples.tried["n_row_clusters"]) > 1:
        remarks.append(f"Of {counts.min()} to {counts.max()} row clusters, the silhouette chose; --rows overrides it.")
    if len(frame) > frame.shape[1]:
        remarks.append("There are more rows than columns: if the genes are the rows, pass --transpose.")
    return _searched(genes, pd.concat([samples.tried, genes.results_]), _axes(model, frame.shape), remarks)


def _select(arguments: Namespace, model: BaseCoclustering, spans: Sizes, frame: Any, known: Any) -> Result:
    """A range that the user left open may widen, as far as the limit on models allows."""
    axes, strategy = _axes(model, frame.shape), getattr(arguments, "strategy", "lookahead")
    ends = {name: axes[name].end for name, span in spans.items() if span is None}
    if known and "n_row_clusters" in ends:
        ends["n_row_clusters"] = max(ends["n_row_clusters"], len(set(known)))
    grid = spans | {name: range(1, min(end, axes[name].length) + 1) for name, end in ends.items()}
    n_partitions = [len(estimator.partitions) for _, estimator, _ in _given_groups(model)]
    for factor in (_WIDEST, _WIDEST // 2, 1):
        limits = {name: factor * end for name, end in ends.items()}
        lengths = [limits.get(name, len(span)) for name, span in grid.items()]
        if most_visits(lengths, strategy, n_partitions) <= MAX_MODELS:
            break
    search = ICLSearch(model, grid, strategy, criterion=getattr(arguments, "criterion", None) or "icl", widen_to=limits)
    search.fit(frame, known_rows=known)
    remarks = [
        f"Widened {flag_of(name)} to 1-{search.grid_[name][-1]} (the limit is {limit}), as the best lay on its edge."
        for name, limit in limits.items()
        if search.grid_[name][-1] > grid[name][-1]
    ]
    if "n_row_clusters" in limits and search.best_params_["n_row_clusters"] > grid["n_row_clusters"][-1]:
        remarks.append(
            "ICL-BIC often asks real data for too many row clusters: `pwcoclust fit` without --rows checks them."
        )
    return _searched(search, search.results_, axes, remarks)


def _fit(arguments: Namespace, model: BaseCoclustering, sizes: Sizes, frame: Any, known: Any) -> Result:
    spans = _as_spans(sizes)
    if any(span is not None and len(span) > 1 for span in spans.values()):  # a group's sizes may be ranges
        return _select(arguments, model, spans, frame, known)
    if spans["n_row_clusters"] is None and arguments.resamples == 0:
        result = _select(arguments, model, spans, frame, known)
        return result._replace(
            remarks=["Without refits, ICL-BIC alone chose the number of row clusters.", *result.remarks]
        )
    chosen = {name: AUTO if span is None else span[0] for name, span in spans.items()}
    if model.READS == "numbers" and None not in list(sizes.values())[:3]:  # tails and skewness then have one cluster
        chosen |= {name: 1 for name in list(sizes)[3:] if sizes[name] is None}
    model.set_params(**chosen).fit(frame, known_rows=known)
    if chosen["n_row_clusters"] != AUTO:
        return Result(model)
    finest = len(model.stability_.agreement) + 1
    remark = f"Chose {model.n_row_clusters_} row cluster(s); --rows overrules this."
    finer = f" nested_rows.csv has the labels for up to {finest}." if finest > model.n_row_clusters_ else ""
    return Result(model, remarks=[remark + finer])


def run(arguments: Namespace, model: BaseCoclustering, sizes: Sizes, frame: Any, known: Any) -> Result:
    if arguments.preset and isinstance(model, ContinuousCoclustering):
        return _preset(arguments, model, _as_spans(sizes), frame, known)
    if not isinstance(model, FamilyCoclustering):
        groups, group_sizes = read_groups(arguments, frame)
        model, sizes = model.set_params(groups=groups or None, remainder="auto"), sizes | group_sizes
    return (_select if arguments.command == "select" else _fit)(arguments, model, sizes, frame, known)


def assess(arguments: Namespace, model: BaseCoclustering, frame: Any) -> tuple[Stability | None, list[str]]:
    """The model's stability, if it is wanted and can be had, or else a remark on why not."""
    if arguments.resamples == 0:
        return None, []
    try:
        if hasattr(model, "stability_") and arguments.resamples in (None, model.stability_.n_resamples):
            stability = model.stability_
        else:
            stability = assess_stability(model, frame, arguments.resamples or N_RESAMPLES)
    except TooFewRowsError:
        return None, ["There are too few rows to check by refits whether the clusters are reproducible."]
    return stability, []

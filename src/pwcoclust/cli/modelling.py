"""From the flags of `fit` and `select` to a fitted model."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from .. import presets
from ..estimators.catalogue import make_model
from ..estimators.coclustering import BaseCoclustering
from ..estimators.structure import structure
from ..fitting.walks import most_visits
from ..limits import MAX_MODELS
from ..search import ICLSearch
from .arguments import SIZE_FLAGS

Sizes = dict[str, Any]  # by flag: a number, a range, or None where the user gave none
_WIDEST = 4  # times a default range
_FLAG_OF = {f"n_{name}_clusters": flag for flag, (name, _) in SIZE_FLAGS.items()}


class Result(NamedTuple):
    model: BaseCoclustering
    tried: pd.DataFrame | None = None  # every model of a search; with a preset, those of the samples first
    edges: Sequence[str] = ()
    remarks: Sequence[str] = ()


def model_and_sizes(arguments: Namespace) -> tuple[BaseCoclustering, Sizes]:
    options = {"n_jobs": arguments.jobs, "random_state": arguments.seed}
    if arguments.family != "ordinal":
        options["standardize"] = arguments.standardize
    elif arguments.standardize or arguments.preset:
        raise ValueError("--standardize and --preset do not apply to --family ordinal")
    if arguments.levels and arguments.family != "ordinal":
        raise ValueError("--levels applies to --family ordinal only")
    options |= {"levels": arguments.levels} if arguments.levels else {}
    model = make_model(arguments.family.replace("-", "_"), arguments.model == "traditional", **options)
    flags = [_FLAG_OF[name] for name in structure(model).size_names]
    given = {flag: size for flag in SIZE_FLAGS if (size := getattr(arguments, flag)) is not None}
    if model.shared_partition and "columns" in given and flags[1] not in given:
        given[flags[1]] = given.pop("columns")
    for flag in given.keys() - flags:
        kind = f"--model {arguments.model} of --family {arguments.family}"
        raise ValueError(f"--{flag} does not apply to {kind}, which takes --{', --'.join(flags)}")
    needed = flags[: 1 if arguments.preset else 3] if arguments.command == "fit" else []
    if absent := [flag for flag in needed if flag not in given]:
        raise ValueError(f"give --{', --'.join(absent)}, or let `pwcoclust select` choose the numbers of clusters")
    return model, {flag: given.get(flag) for flag in flags}


def _searched(search: ICLSearch, tried: pd.DataFrame, shape: tuple[int, ...], remarks: list[str]) -> Result:
    edges = [
        f"--{_FLAG_OF[name]} {counts[0]}-{counts[-1]}"
        for name, counts in search.grid_.items()
        if len(counts) > 1
        and search.best_params_[name] in {counts[0], counts[-1]} - {1, shape[name != "n_row_clusters"]}
    ]
    remarks += [f"The best model lies on the edge of {edge}: a wider range may hold a better one." for edge in edges]
    return Result(search.best_estimator_, tried, edges, remarks)


def _preset(arguments: Namespace, model: BaseCoclustering, sizes: Sizes, frame: pd.DataFrame, known: Any) -> Result:
    spans = {name: [size] if isinstance(size, int) else size for name, size in sizes.items()}
    samples = presets.cluster_samples(model, frame, spans["n_row_clusters"], known)
    genes = presets.cluster_genes(samples.model, frame, spans, getattr(arguments, "criterion", None) or "marginal")
    remarks = ["The expression preset clustered the rows as samples first, then the columns as genes."]
    if len(counts := samples.tried["n_row_clusters"]) > 1:
        remarks.append(f"Of {counts.min()} to {counts.max()} row clusters, the silhouette chose; --rows overrides it.")
    if len(frame) > frame.shape[1]:
        remarks.append("There are more rows than columns: if the genes are the rows, pass --transpose.")
    return _searched(genes, pd.concat([samples.tried, genes.results_]), frame.shape, remarks)


def _select(arguments: Namespace, model: BaseCoclustering, spans: Sizes, frame: pd.DataFrame, known: Any) -> Result:
    """A range that the user left open may widen, as far as the limit on models allows."""
    ends = {name: SIZE_FLAGS[_FLAG_OF[name]][1] for name, span in spans.items() if span is None}
    if known and "n_row_clusters" in ends:
        ends["n_row_clusters"] = max(ends["n_row_clusters"], len(set(known)))
    grid = spans | {name: range(1, min(end, frame.shape[name != "n_row_clusters"]) + 1) for name, end in ends.items()}
    for factor in (_WIDEST, _WIDEST // 2, 1):
        limits = {name: factor * end for name, end in ends.items()}
        if most_visits([limits.get(name, len(span)) for name, span in grid.items()], arguments.strategy) <= MAX_MODELS:
            break
    search = ICLSearch(model, grid, arguments.strategy, criterion=arguments.criterion or "icl", widen_to=limits)
    search.fit(frame, known_rows=known)
    remarks = [
        f"Widened --{_FLAG_OF[name]} to 1-{search.grid_[name][-1]} (the limit is {limit}), as the best lay on its edge."
        for name, limit in limits.items()
        if search.grid_[name][-1] > grid[name][-1]
    ]
    return _searched(search, search.results_, frame.shape, remarks)


def run(arguments: Namespace, model: BaseCoclustering, sizes: Sizes, frame: pd.DataFrame, known: Any) -> Result:
    named = dict(zip(structure(model).size_names, sizes.values(), strict=True))
    if arguments.preset:
        return _preset(arguments, model, named, frame, known)
    if arguments.command == "select":
        return _select(arguments, model, named, frame, known)
    return Result(model.set_params(**{name: size or 1 for name, size in named.items()}).fit(frame, known_rows=known))

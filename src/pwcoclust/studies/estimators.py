"""Estimators and searches as the studies make them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..catalogue import FAMILIES, make_model
from ..estimators.single import FamilyCoclustering
from ..fitting.run import EmptyClusterError
from ..search import ICLSearch
from .fits import Fitted, Searched, Tried
from .interface import Estimate


def estimator(size: Sequence[int], options: dict[str, Any], seed: int) -> FamilyCoclustering:
    """One shared column partition for (G, L), otherwise one for each parameter. `options` may name a `family`."""
    model = make_model(options.get("family", "gaussian"), len(size) == 2)
    assert isinstance(model, FamilyCoclustering)
    own = {name: options[name] for name in model.get_params() if name in options}
    return model.set_params(random_state=seed, **own, **dict(zip(model.sizes, size, strict=False)))


def fit(x: np.ndarray, size: Sequence[int], options: dict[str, Any], seed: int) -> FamilyCoclustering | None:
    """None if the protocol restarts, and every try emptied a cluster."""
    try:
        return estimator(size, options, seed).fit(x)
    except EmptyClusterError:
        return None


def size_of(model: FamilyCoclustering) -> tuple[int, ...]:
    return tuple(model.blocks_.counts)


def row_proportion_terms(model: FamilyCoclustering) -> float:
    return float(np.log(model.row_proportions_)[model.row_labels_].sum())


def search(
    x: np.ndarray, bounds: Sequence[Sequence[int]], strategy: str, options: dict[str, Any], seed: int
) -> ICLSearch | None:
    """`bounds` has the lowest and the highest number of clusters of each partition. None if every size failed."""
    model = estimator([low for low, _ in bounds], options, seed)
    grid = {name: range(low, high + 1) for name, (low, high) in zip(model.sizes, bounds, strict=False)}
    found = ICLSearch(model, grid, strategy, criterion=options.get("criterion", "icl"))
    try:
        return found.fit(x)
    except EmptyClusterError:
        return None


def tried(found: ICLSearch) -> pd.DataFrame:
    """A search's results, in columns that serve all models: the first two partitions go by the Gaussian's names."""
    names = list(found.best_params_)
    sizes = found.results_[[names[0], names[1], names[min(2, len(names) - 1)]]]
    sizes.columns = ["n_row_clusters", "n_mean_clusters", "n_variance_clusters"]
    sizes.insert(0, "model", "traditional" if len(names) == 2 else "parameter_wise")
    return pd.concat([sizes, found.results_.drop(columns=names)], axis=1)


def _family_of(model: FamilyCoclustering) -> str:
    classes = [kind.__name__ for kind in type(model).__mro__]
    paths = {path: name for name, entry in FAMILIES.items() for path in (entry.estimator, entry.traditional) if path}
    families = {path.partition(":")[2]: name for path, name in paths.items()}
    return next((families[name] for name in classes if name in families), classes[0])


def _fitted(model: FamilyCoclustering) -> Fitted:
    blocks = model.blocks_
    tables = [getattr(model, f"{parameter.name}_") for parameter in model.FAMILY.parameters]
    if any(model.fitted_params_.get(step) for step in ("standardize", "center", "normalize")):
        tables = [None] * len(tables)
    elif model.READS == "counts":  # fitted rates are relative to the effects of the rows and the columns
        tables[0] = None
    return Fitted(
        family=_family_of(model),
        labels=blocks.labels,
        proportions=blocks.proportions,
        tables=tables,
        n_parameters=model.n_parameters_,
        icl_bic=model.icl_bic_,
        filled=model.filled_,
        n_rescues=model.n_rescues_,
        n_restarts=model.n_restarts_,
        loglik_trace=model.trace_["complete_loglik"],
        burn_in=model.burn_in,
        model=model,
    )


def _searched(found: ICLSearch) -> Searched:
    assert isinstance(found.best_estimator_, FamilyCoclustering)
    sizes = found.results_[list(found.best_params_)].itertuples(index=False, name=None)
    outcomes = found.results_[list(Tried._fields[1:])].itertuples(index=False, name=None)
    tried = [Tried(size, *outcome) for size, outcome in zip(sizes, outcomes, strict=True)]
    return Searched(_fitted(found.best_estimator_), tried, list(found.grid_.values()))


def fitted(x: np.ndarray, size: Sequence[int], options: dict[str, Any], seed: int) -> Fitted | None:
    model = fit(x, size, options, seed)
    return None if model is None else _fitted(model)


def searched(x: np.ndarray, grid: Sequence[range], options: dict[str, Any], seed: int) -> Searched | None:
    found = search(x, [(counts[0], counts[-1]) for counts in grid], options["strategy"], options, seed)
    return None if found is None else _searched(found)


def estimate_of_model(model: Any) -> Estimate:
    """Of a fitted estimator or search that a study's own method returned."""
    best = model.best_estimator_ if isinstance(model, ICLSearch) else model
    if not isinstance(best, FamilyCoclustering):  # a mixed model, whose groups have no tables in common
        return Estimate(best.row_labels_, column_labels=best.column_labels_)
    estimate = _fitted(best).estimate()
    estimate.model = model
    if isinstance(model, ICLSearch):
        estimate.chosen = _searched(model).estimate()
    return estimate

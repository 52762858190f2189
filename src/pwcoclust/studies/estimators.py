"""Estimators and searches as the studies make them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..catalogue import make_model
from ..estimators.single import FamilyCoclustering
from ..fitting.run import EmptyClusterError
from ..search import ICLSearch
from ..workflow.csv_files import Inputs, Outputs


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
    found = ICLSearch(model, grid, options.get("strategy", strategy), criterion=options.get("criterion", "icl"))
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


def compile_kernels(inputs: Inputs, outputs: Outputs, family: str) -> None:
    model = make_model(family, random_state=0).fit(np.random.default_rng(0).integers(4, size=(40, 10)))
    model.summary()  # the marginal criterion has a kernel of its own
    outputs["done"].write_text("The kernels are in numba's cache.\n")

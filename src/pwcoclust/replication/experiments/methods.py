"""Estimators and searches as the studies make them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...estimators.catalogue import make_model
from ...estimators.coclustering import BaseCoclustering
from ...estimators.structure import structure
from ...search import ICLSearch
from ..csv_files import Inputs, Outputs


def estimator(size: Sequence[int], options: dict[str, Any], seed: int) -> BaseCoclustering:
    """One shared column partition for (G, L), otherwise one for each parameter. `options` may name a `family`."""
    model = make_model(options.get("family", "gaussian"), len(size) == 2, random_state=seed)
    own = {name: value for name, value in options.items() if name in model.get_params()}
    return model.set_params(**own, **dict(zip(structure(model).size_names, size, strict=False)))


def size_of(model: BaseCoclustering) -> tuple[int, ...]:
    return tuple(int(getattr(model, name)) for name in structure(model).size_names)


def search(
    x: np.ndarray, bounds: Sequence[Sequence[int]], strategy: str, options: dict[str, Any], seed: int
) -> ICLSearch:
    """`bounds` has the lowest and the highest number of clusters of each partition."""
    model = estimator([low for low, _ in bounds], options, seed)
    grid = {name: range(low, high + 1) for name, (low, high) in zip(structure(model).size_names, bounds, strict=False)}
    return ICLSearch(model, grid, options.get("strategy", strategy), criterion=options.get("criterion", "icl")).fit(x)


def tried(found: ICLSearch) -> pd.DataFrame:
    """A search's results, in columns that serve all models: the first two partitions go by the Gaussian's names."""
    parts = structure(found.best_estimator_)
    sizes = found.results_[[parts.size_names[axis] for axis in (0, *parts.axes[:2])]]
    sizes.columns = ["n_row_clusters", "n_mean_clusters", "n_variance_clusters"]
    sizes.insert(0, "model", "traditional" if parts.tied else "parameter_wise")
    return pd.concat([sizes, found.results_.drop(columns=parts.size_names)], axis=1)


def compile_kernels(inputs: Inputs, outputs: Outputs, family: str) -> None:
    estimator((2, 2, 2), {"family": family}, 0).fit(np.random.default_rng(0).integers(4, size=(40, 10)))
    outputs["done"].write_text("The kernels are in numba's cache.\n")

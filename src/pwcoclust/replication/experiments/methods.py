"""Estimators and searches as the studies make them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...estimators.coclustering import BaseCoclustering
from ...estimators.gaussian import MODELS
from ...search import ICLSearch
from ..csv_files import Inputs, Outputs


def estimator(size: Sequence[int], options: dict[str, Any], seed: int) -> BaseCoclustering:
    """Traditional for (G, L), parameter-wise for (G, L_mu, L_sigma)."""
    return MODELS["traditional" if len(size) == 2 else "parameter_wise"](*size, **options, random_state=seed)


def search(
    x: np.ndarray, bounds: Sequence[Sequence[int]], strategy: str, options: dict[str, Any], seed: int
) -> ICLSearch:
    """`bounds` has the lowest and the highest number of clusters of each partition."""
    model = estimator([low for low, _ in bounds], options, seed)
    grid = {name: range(low, high + 1) for name, (low, high) in zip(model._size_names(), bounds, strict=True)}
    return ICLSearch(model, grid, strategy).fit(x)


def tried(found: ICLSearch) -> pd.DataFrame:
    """A search's results, in columns that serve both models."""
    table = found.results_.rename(columns={"n_column_clusters": "n_mean_clusters"})
    if "n_variance_clusters" not in table:
        table.insert(2, "n_variance_clusters", table["n_mean_clusters"])
    table.insert(0, "model", "traditional" if found.best_estimator_._tied else "parameter_wise")
    return table


def compile_kernels(inputs: Inputs, outputs: Outputs) -> None:
    estimator((2, 2, 2), {}, 0).fit(np.random.default_rng(0).normal(size=(40, 10)))
    outputs["done"].write_text("The kernels are in numba's cache.\n")

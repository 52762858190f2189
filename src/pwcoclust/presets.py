"""The recipe for gene expression: samples first, then genes given the samples.

Variance clusters discount the most variable genes, and those tell samples apart. So the rows are found with many mean
clusters and one variance cluster. They start from Ward's partition and get one chain: on real samples, the higher
likelihoods that refinement reaches were further from the diagnoses.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from sklearn.base import clone

from .estimators.coclustering import BaseCoclustering
from .estimators.structure import structure
from .search import ICLSearch

ROW_STAGE_MEANS = 30
_MOST_ROWS, _SAMPLES_PER_CLUSTER = 12, 5
_COLUMN_COUNTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32), (1, 2, 3, 4, 6)  # of the first partition, and of the second


def _search(model: BaseCoclustering, grid: Mapping[str, Sequence[int]], criterion: str, **options: Any) -> ICLSearch:
    fixed = {"normalize": "expression", "init": "ward", "n_init": 1, "refine": False}
    return ICLSearch(clone(model).set_params(**fixed), grid, criterion=criterion, **options)


def cluster_samples(
    model: BaseCoclustering, X: Any, counts: Sequence[int] | None, criterion: str = "marginal", known_rows: Any = None
) -> ICLSearch:
    """The first stage. `counts` are the numbers of row clusters to try."""
    (n, p), (rows, first, *others) = np.shape(X), structure(model).size_names
    counts = counts or range(1, min(_MOST_ROWS, max(2, n // _SAMPLES_PER_CLUSTER), n) + 1)
    grid = {rows: counts, first: [max(1, min(ROW_STAGE_MEANS, p // 5))], **{name: [1] for name in others}}
    return _search(model, grid, criterion).fit(X, known_rows=known_rows)


def cluster_genes(samples: ICLSearch, X: Any, given: Mapping[str, Sequence[int]]) -> ICLSearch:
    """The second stage, with the first stage's rows held. `given` replaces the ranges of column clusters."""
    found = samples.best_estimator_
    rows, *columns = structure(found).size_names
    ranges = zip(columns, (*_COLUMN_COUNTS, (1,), (1,)), strict=False)
    grid = {name: given.get(name) or [k for k in counts if k <= found.n_features_in_] for name, counts in ranges}
    filled = np.unique(found.row_labels_, return_inverse=True)[1]
    search = _search(found, {rows: [int(filled.max()) + 1], **grid}, samples.criterion, strategy="greedy")
    model = search.fit(X, known_rows=filled).best_estimator_
    del model.row_cluster_names_
    vars(model).update({k: v for k, v in vars(found).items() if k in ("row_cluster_names_", "row_probabilities_")})
    return search

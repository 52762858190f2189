"""The recipe for gene expression: samples first, then genes given the samples.

Variance clusters discount the most variable genes, and those tell samples apart. So the rows are found with many mean
clusters and one variance cluster. They start from Ward's partition and get one chain: on real samples, the higher
likelihoods that refinement reaches were further from the diagnoses.
"""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.metrics import silhouette_score

from .estimators.coclustering import BaseCoclustering
from .estimators.known_rows import read_known
from .estimators.problem import read_values
from .estimators.structure import structure
from .estimators.units import convert
from .search import ICLSearch
from .validation import CoclusteringWarning

_OPTIONS = {"normalize": "expression", "init": "ward", "n_init": 1, "refine": False}
_ROW_STAGE_MEANS, _GENES_PER_CLUSTER = 30, 5
_MOST_ROWS, _SAMPLES_PER_CLUSTER = 12, 5
_SILHOUETTE_SAMPLE = 2000
_COLUMN_COUNTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32), (1, 2, 3, 4, 6, 8)  # of the first partition, and of the second


class Samples(NamedTuple):
    model: BaseCoclustering
    tried: pd.DataFrame  # a row for each number of row clusters


def _silhouette(model: BaseCoclustering, X: Any) -> float:
    step = -(-len(model.row_labels_) // _SILHOUETTE_SAMPLE)
    values, labels = convert(model, read_values(model, X)[::step]).values, model.row_labels_[::step]
    return float(silhouette_score(np.nan_to_num(values), labels)) if 1 < len(set(labels)) < len(labels) else 0.0


def cluster_samples(model: BaseCoclustering, X: Any, counts: Sequence[int] | None, known_rows: Any = None) -> Samples:
    """The first stage. Of the numbers of row clusters in `counts`, the silhouette chooses.

    Both criteria take the genes for independent, and so ask for far more clusters than real samples have.
    """
    (n, p), (rows, first, *others) = np.shape(X), structure(model).size_names
    least = len(read_known(known_rows, None, n).names)
    counts = counts or range(max(2, least), max(2, least, min(_MOST_ROWS, n // _SAMPLES_PER_CLUSTER)) + 1)
    columns = {first: max(1, min(_ROW_STAGE_MEANS, p // _GENES_PER_CLUSTER)), **dict.fromkeys(others, 1)}
    fits, records = [], []
    for count in [count for count in counts if count >= least] or counts[-1:]:
        fits.append(fit := clone(model).set_params(**_OPTIONS, **columns, **{rows: count}))
        with warnings.catch_warnings(action="ignore", category=CoclusteringWarning):  # the second stage has the say
            fit.fit(X, known_rows=known_rows)
        scores = {name: getattr(fit, f"{name}_") for name in ("icl_bic", "marginal_bic", "n_parameters")}
        filled = len(set(fit.row_labels_)) == count
        records.append({rows: count, **columns, **scores, "filled": filled, "silhouette": _silhouette(fit, X)})
    best = max(range(len(fits)), key=lambda k: (records[k]["filled"], round(records[k]["silhouette"], 6)))
    return Samples(fits[best], pd.DataFrame(records))


def cluster_genes(
    samples: BaseCoclustering, X: Any, given: Mapping[str, Sequence[int]], criterion: str = "marginal"
) -> ICLSearch:
    """The second stage, with the first stage's rows held. `given` replaces the ranges of column clusters."""
    rows, *columns = structure(samples).size_names
    ranges = zip(columns, (*_COLUMN_COUNTS, (1,), (1,)), strict=False)
    grid = {name: given.get(name) or [k for k in counts if k <= samples.n_features_in_] for name, counts in ranges}
    used, labels = np.unique(samples.row_labels_, return_inverse=True)
    search = ICLSearch(samples, {rows: [len(used)], **grid}, "greedy", criterion=criterion).fit(X, known_rows=labels)
    model = search.best_estimator_
    model.row_probabilities_ = samples.row_probabilities_[:, used]  # a held row would seem certain
    del model.row_cluster_names_
    if hasattr(samples, "row_cluster_names_"):
        model.row_cluster_names_ = samples.row_cluster_names_[used]
    return search

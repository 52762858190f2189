"""The recipe for gene expression: samples first, and then genes given the samples.

Variance clusters discount the most variable genes, and those tell samples apart. So the rows are found with many mean
clusters and one variance cluster. They start from Ward's partition and get one chain: on real samples, the higher
likelihoods that refinement reaches were further from the diagnoses.
"""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import clone

from .describing.fit_warnings import limit_reached
from .estimators import ParameterWiseCoclustering
from .estimators.base import KnownRows, Seed
from .estimators.continuous import ContinuousCoclustering
from .preparing import containers
from .preparing.known_rows import Earlier, Known, read_known
from .search import ICLSearch
from .validation import CoclusteringWarning

_OPTIONS = {"init": "ward", "n_init": 1, "refine": False}
_ROW_STAGE_MEANS, _GENES_PER_CLUSTER = 30, 5  # so many mean clusters, unless that leaves each fewer genes than this
_MOST_ROW_CLUSTERS, _SAMPLES_PER_CLUSTER = 12, 5  # likewise for the row clusters among which the silhouette chooses
_SILHOUETTE_SAMPLE = 2000  # its cost grows with the square of the number of rows
_COLUMN_COUNTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32), (1, 2, 3, 4, 6, 8)  # of the first partition, and of the second


class Samples(NamedTuple):
    model: ContinuousCoclustering
    tried: pd.DataFrame  # a row for each number of row clusters


def _silhouette(model: ContinuousCoclustering, X: Any) -> float:
    from sklearn.metrics import silhouette_score  # which would slow the start of every command

    step = -(-len(model.row_labels_) // _SILHOUETTE_SAMPLE)
    values = model.preparation_.observe_rows(model.preparation_.to_numbers(X)[::step]).values
    labels = model.row_labels_[::step]
    return float(silhouette_score(np.nan_to_num(values), labels)) if 1 < len(set(labels)) < len(labels) else 0.0


def cluster_samples(
    model: ContinuousCoclustering, X: Any, counts: Sequence[int] | None, known_rows: KnownRows = None
) -> Samples:
    """The first stage. Of the numbers of row clusters in `counts`, the silhouette chooses.

    Both criteria take the genes for independent, and so ask for far more clusters than real samples have.
    """
    (n, p), (rows, first, *others) = np.shape(X), model.sizes
    names = containers.row_names(X)
    least = len(read_known(known_rows, None if names is None else np.array(names), n).names)
    counts = counts or range(max(2, least), max(2, least, min(_MOST_ROW_CLUSTERS, n // _SAMPLES_PER_CLUSTER)) + 1)
    columns = {first: max(1, min(_ROW_STAGE_MEANS, p // _GENES_PER_CLUSTER)), **dict.fromkeys(others, 1)}
    fits, records = [], []
    for count in [count for count in counts if count >= least] or counts[-1:]:
        fit = clone(model).set_params(normalize=model.normalize or "expression", **_OPTIONS, **columns, **{rows: count})
        with warnings.catch_warnings(action="ignore", category=CoclusteringWarning):  # the second stage has the say
            fits.append(fit.fit(X, known_rows=known_rows))
        scores = {"icl_bic": fit.icl_bic_, "n_parameters": fit.n_parameters_, "silhouette": _silhouette(fit, X)}
        records.append({rows: count, **columns, **scores, "filled": len(set(fit.row_labels_)) == count})
    best = max(range(len(fits)), key=lambda k: (records[k]["filled"], round(records[k]["silhouette"], 6)))
    return Samples(fits[best], pd.DataFrame(records))


def cluster_genes(
    samples: ContinuousCoclustering, X: Any, given: Mapping[str, Sequence[int] | None], criterion: str = "marginal"
) -> ICLSearch:
    """The second stage, with the first stage's rows held. `given` replaces the ranges of column clusters."""
    rows, *columns = samples.sizes
    ranges = zip(columns, (*_COLUMN_COUNTS, (1,), (1,)), strict=False)
    grid = {name: given.get(name) or [k for k in counts if k <= samples.n_features_in_] for name, counts in ranges}
    used, labels = np.unique(samples.row_labels_, return_inverse=True)
    names, known = getattr(samples, "row_cluster_names_", None), samples.known_rows_
    earlier = Earlier(
        probabilities=samples.row_probabilities_[:, used],
        cluster_names=None if names is None else names[used],
        known_rows=None if known is None else np.where(known < 0, known, labels),
    )
    held = Known(labels.astype(np.int32), list(range(len(used))), earlier)
    return ICLSearch(samples, {rows: [len(used)], **grid}, "greedy", criterion=criterion).fit(X, known_rows=held)


def fit_expression(
    X: ArrayLike,
    n_row_clusters: int | Sequence[int] | None = None,
    *,
    normalize: str = "expression",
    known_rows: KnownRows = None,
    n_jobs: int | None = None,
    random_state: Seed = None,
) -> ParameterWiseCoclustering:
    """Cluster samples and then genes, as the command's `--preset expression` does.

    Parameters
    ----------
    X : array or data frame of shape (n_samples, n_genes)
        The expression matrix, with the samples as rows.
    n_row_clusters : int, sequence of int or None, default=None
        The number of clusters of samples, or the numbers among which the silhouette is to choose. None tries from 2 to
        12, or to a fifth of the samples.
    normalize : {"expression", "counts", "intensities", "ratios", "logs"}, default="expression"
        The kind of the values. "expression" guesses it.
    known_rows : sequence, dict or Series, optional
        Samples whose clusters are known, as in the estimators' `fit`.
    n_jobs : int or None, default=None
        The number of threads.
    random_state : int, NumPy generator or None, default=None
        The seed.

    Returns
    -------
    ParameterWiseCoclustering
        The fitted model, with its numbers of mean and variance clusters chosen by the marginal criterion.

    Examples
    --------
    >>> from pwcoclust import fit_expression, simulate
    >>> logs = simulate(30, 100, means=[[8, 6], [6, 8], [7, 7]], variances=[[0.1]] * 3, random_state=0).X
    >>> fit_expression(2**logs, 3, normalize="intensities", random_state=0).row_proportions_.round(2)
    array([0.33, 0.33, 0.33])
    """
    model = ParameterWiseCoclustering(normalize=normalize, n_jobs=n_jobs, random_state=random_state)
    counts = [n_row_clusters] if isinstance(n_row_clusters, int | np.integer) else n_row_clusters
    samples = cluster_samples(model, X, counts, known_rows)  # type: ignore[arg-type]
    genes = cluster_genes(samples.model, X, {})
    fitted, (rows, *columns) = genes.best_estimator_, genes.best_params_
    ends = {name: genes.grid_[name][-1] for name in columns if genes.grid_[name][-1] < fitted.n_features_in_}
    ends |= {} if counts else {rows: samples.tried[rows].max()}
    reached = [limit_reached(name, end) for name, end in ends.items() if genes.best_params_[name] == end]
    fitted.guesses_ = np.array([*fitted.guesses_, *reached], object)
    return fitted  # type: ignore[return-value]

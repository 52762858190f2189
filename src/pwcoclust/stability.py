"""How well a fitted model's clusters are found again in halves of its rows."""

from typing import Any

import numpy as np

from .core.tasks import Workers
from .estimators.base import BaseCoclustering, Seed
from .fitting.chain import Chain
from .fitting.linkage import link_row_clusters
from .fitting.matrix import Matrix
from .fitting.model import Size
from .fitting.options import count_threads, read_options
from .fitting.progress import progress
from .fitting.resampling import N_RESAMPLES, Stability, agreement_by_cut, refit_halves, summarise
from .search import ICLSearch, best_model
from .validation import check_integer


def _linkage(model: BaseCoclustering, matrix: Matrix, size: Size) -> np.ndarray:
    """The model's own tree. One that an early release saved has none, so it is built from the labels."""
    if hasattr(model, "row_linkage_"):
        return model.row_linkage_
    chain = Chain(Matrix(matrix.groups, matrix.n_partitions), size)
    chain.assign([model.row_labels_, *(own for part in model.parts_ for own in part.estimator.blocks_.labels[1:])])
    return link_row_clusters(chain)


def assess_stability(
    model: BaseCoclustering | ICLSearch,
    X: Any,
    n_resamples: int = N_RESAMPLES,
    random_state: Seed = None,
    n_jobs: int | None = None,
) -> Stability:
    """Refit a model to random halves of its rows, and measure how far the refits agree with it.

    Each refit is a quick fit of the same size from a start of its own, and then places all the rows. It keeps what the
    model learnt about the matrix, such as its levels and units. Known rows stay in their clusters.

    Parameters
    ----------
    model : fitted estimator or ICLSearch
        A search is assessed by its best model.
    X : array, sparse matrix or data frame
        The matrix that was fitted. For a count model, it stays sparse.
    n_resamples : int, default=10
        The number of refits.
    random_state : int, NumPy generator or None, default=None
        The seed. None takes the model's.
    n_jobs : int or None, default=None
        The number of threads. None takes the model's. Results do not depend on it.

    Returns
    -------
    agreement : pandas.Series
        For each number of row clusters in the model's tree, from 2 on: the mean adjusted Rand index with the refits,
        when each tree is cut to that number.
    cluster_jaccard : ndarray of shape (n_row_clusters,)
        Each row cluster's mean Jaccard index with its best match in a refit (Hennig, 2007). A cluster with 0.75 or
        more is stable, and one with under 0.6 is not to be trusted.
    row_support : ndarray of shape (n_rows,)
        The share of the refits that put the row in its own cluster's match.
    column_support : ndarray of shape (n_columns,)
        The same by the combined column clusters. It is NaN for a column that a mixed model left out.
    n_resamples : int
        The number of refits.
    cluster_gap : ndarray of shape (n_row_clusters,)
        How far the density of rows falls between each row cluster and its nearest neighbours, from 0 to 1. A cluster
        with under 0.3 is a slice of a continuum, however stable it is. It is NaN for one of under five rows.

    Examples
    --------
    >>> from pwcoclust import ParameterWiseCoclustering, assess_stability, simulate
    >>> X = simulate(90, 20, means=[[0, 3], [3, 6], [6, 0]], variances=[[1], [1], [1]], random_state=0).X
    >>> model = ParameterWiseCoclustering(3, 2, 1, random_state=0).fit(X)
    >>> stability = assess_stability(model, X)
    >>> stability.cluster_jaccard, stability.cluster_gap
    (array([1., 1., 1.]), array([1., 1., 1.]))
    """
    if not isinstance(model, BaseCoclustering | ICLSearch):
        raise ValueError(f"model must be a fitted estimator or search of pwcoclust, not a {type(model).__name__}")
    model = best_model(model)
    check_integer("n_resamples", n_resamples)
    matrix = model.fitted_matrix(X)
    size = matrix.size(
        [model.n_row_clusters_, *(k for part in model.parts_ for k in part.estimator.blocks_.counts[1:])]
    )

    arguments = model.get_params(deep=False) | model.fitted_params_
    options = read_options(arguments | ({} if random_state is None else {"random_state": random_state}))
    options = options._replace(refine=True)  # a refit has no full chain to make up for poor starts
    if model.fitted_params_.get("init") == "ward":  # as in the expression recipe, where the start is the method
        options = options._replace(init="ward")
    n_threads = count_threads(model.n_jobs if n_jobs is None else n_jobs)
    with progress(model.verbose, n_resamples, " refits") as advance, Workers(n_threads) as workers:
        refits = []
        for refit in refit_halves(matrix, size, options, n_resamples, workers, vary_starts=True):
            refits.append(refit)
            advance()

    rows, groups = model.row_labels_, [part.columns for part in model.parts_]
    agreement = agreement_by_cut(rows, _linkage(model, matrix, size), refits)
    return summarise(refits, agreement, rows, model.n_row_clusters_, model.column_labels_, groups, model.known_rows_)

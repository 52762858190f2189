"""scikit-learn's methods, given the numbers of clusters. They get column means in place of missing cells."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from sklearn.cluster import AgglomerativeClustering, KMeans, SpectralBiclustering, SpectralClustering
from sklearn.impute import SimpleImputer
from sklearn.mixture import GaussianMixture
from sklearn.preprocessing import scale

_STARTS, _NEIGHBOURS = 10, 10


class Clustering(NamedTuple):
    row_labels: np.ndarray
    column_labels: np.ndarray | None = None
    n_parameters: float = np.nan


def _kmeans(x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    """Rows and columns each on their own."""
    rows, columns = (KMeans(k, n_init=_STARTS, random_state=seed) for k in (n_rows, n_columns))
    return Clustering(rows.fit_predict(x), columns.fit_predict(x.T) if n_columns else None, n_rows * x.shape[1])


def _kmeans_moments(x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    """On each row's mean and standard deviation, both standardised."""
    moments = scale(np.column_stack([x.mean(axis=1), x.std(axis=1)]))
    return Clustering(KMeans(n_rows, n_init=_STARTS, random_state=seed).fit_predict(moments), None, 2 * n_rows)


def _ward(x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    return Clustering(AgglomerativeClustering(n_rows).fit_predict(x))


def _gaussian_mixture(x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    mixture = GaussianMixture(n_rows, covariance_type="diag", n_init=_STARTS, random_state=seed)
    return Clustering(mixture.fit_predict(x), None, n_rows - 1 + 2 * n_rows * x.shape[1])


def _spectral_clustering(x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    graph = {"affinity": "nearest_neighbors", "n_neighbors": min(_NEIGHBOURS, len(x) - 1)}
    return Clustering(SpectralClustering(n_rows, **graph, n_init=_STARTS, random_state=seed).fit_predict(x))


def _spectral_biclustering(x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    n_components = min(6, min(x.shape) - 1)
    sizes = {"n_components": n_components, "n_best": min(3, n_components)}
    # In its few dimensions k-means++ meets exact ties, which each CPU's BLAS rounds another way.
    spectral = SpectralBiclustering((n_rows, n_columns), **sizes, init="random", n_init=_STARTS, random_state=seed)
    spectral.fit(x)
    return Clustering(spectral.row_labels_, spectral.column_labels_)


BASELINES: dict[str, Callable[[np.ndarray, int, int, int], Clustering]] = {
    "kmeans": _kmeans,
    "kmeans_moments": _kmeans_moments,
    "ward": _ward,
    "gaussian_mixture": _gaussian_mixture,
    "spectral_clustering": _spectral_clustering,
    "spectral_biclustering": _spectral_biclustering,
}


def run_baseline(method: str, x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    return BASELINES[method](SimpleImputer(keep_empty_features=True).fit_transform(x), n_rows, n_columns, seed)

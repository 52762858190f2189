"""scikit-learn's methods, given the numbers of clusters. They get column means in place of missing cells."""

from typing import NamedTuple

import numpy as np
from sklearn.cluster import KMeans, SpectralBiclustering
from sklearn.impute import SimpleImputer
from sklearn.mixture import GaussianMixture

BASELINES = ("kmeans", "gaussian_mixture", "spectral_biclustering")
_STARTS = 10


class Clustering(NamedTuple):
    row_labels: np.ndarray
    column_labels: np.ndarray | None
    n_parameters: float


def run_baseline(method: str, x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Clustering:
    x, p = SimpleImputer(keep_empty_features=True).fit_transform(x), x.shape[1]
    if method == "kmeans":  # rows and columns each on their own
        rows, columns = (KMeans(k, n_init=_STARTS, random_state=seed) for k in (n_rows, n_columns))
        return Clustering(rows.fit_predict(x), columns.fit_predict(x.T), n_rows * p)
    if method == "gaussian_mixture":
        mixture = GaussianMixture(n_rows, covariance_type="diag", n_init=_STARTS, random_state=seed)
        return Clustering(mixture.fit_predict(x), None, n_rows - 1 + 2 * n_rows * p)
    n_components = min(6, min(x.shape) - 1)
    sizes = {"n_components": n_components, "n_best": min(3, n_components)}
    # In its few dimensions k-means++ meets exact ties, which each CPU's BLAS rounds another way.
    spectral = SpectralBiclustering((n_rows, n_columns), **sizes, init="random", n_init=_STARTS, random_state=seed)
    spectral.fit(x)
    return Clustering(spectral.row_labels_, spectral.column_labels_, np.nan)

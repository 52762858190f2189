"""scikit-learn's methods, given the numbers of clusters. They get column means in place of missing cells.

Each imports scikit-learn by itself, since that takes over a second, and most studies need none of them.
"""

import numpy as np

from .interface import Estimate, TrueSize

_STARTS, _NEIGHBOURS = 10, 10


def _filled(x: np.ndarray) -> np.ndarray:
    if not np.isnan(x).any():
        return x
    from sklearn.impute import SimpleImputer

    return SimpleImputer(keep_empty_features=True).fit_transform(x)


def _kmeans_labels(x: np.ndarray, n_clusters: int, seed: int) -> np.ndarray:
    from sklearn.cluster import KMeans

    return KMeans(n_clusters, n_init=_STARTS, random_state=seed).fit_predict(x)


def kmeans(x: np.ndarray, size: TrueSize, seed: int) -> Estimate:
    """Rows and columns each on their own."""
    x, n_columns = _filled(x), min(size.n_combined, x.shape[1])
    rows, columns = _kmeans_labels(x, size[0], seed), _kmeans_labels(x.T, n_columns, seed) if n_columns else None
    return Estimate(rows, column_labels=columns, numbers={"n_parameters": size[0] * x.shape[1]})


def kmeans_moments(x: np.ndarray, size: TrueSize, seed: int) -> Estimate:
    """On each row's mean and standard deviation, both standardised."""
    from sklearn.preprocessing import scale

    x = _filled(x)
    moments = scale(np.column_stack([x.mean(axis=1), x.std(axis=1)]))
    return Estimate(_kmeans_labels(moments, size[0], seed), numbers={"n_parameters": 2 * size[0]})


def ward(x: np.ndarray, size: TrueSize, seed: int) -> Estimate:
    from sklearn.cluster import AgglomerativeClustering

    return Estimate(AgglomerativeClustering(size[0]).fit_predict(_filled(x)))


def gaussian_mixture(x: np.ndarray, size: TrueSize, seed: int) -> Estimate:
    from sklearn.mixture import GaussianMixture

    mixture = GaussianMixture(size[0], covariance_type="diag", n_init=_STARTS, random_state=seed)
    return Estimate(mixture.fit_predict(_filled(x)), numbers={"n_parameters": size[0] - 1 + 2 * size[0] * x.shape[1]})


def spectral_clustering(x: np.ndarray, size: TrueSize, seed: int) -> Estimate:
    from sklearn.cluster import SpectralClustering

    graph = {"affinity": "nearest_neighbors", "n_neighbors": min(_NEIGHBOURS, len(x) - 1)}
    return Estimate(SpectralClustering(size[0], **graph, n_init=_STARTS, random_state=seed).fit_predict(_filled(x)))


def spectral_biclustering(x: np.ndarray, size: TrueSize, seed: int) -> Estimate:
    from sklearn.cluster import SpectralBiclustering

    counts, n_components = (size[0], min(size.n_combined, x.shape[1])), min(6, min(x.shape) - 1)
    sizes = {"n_components": n_components, "n_best": min(3, n_components)}
    # In its few dimensions k-means++ meets exact ties, which each CPU's BLAS rounds another way.
    spectral = SpectralBiclustering(counts, **sizes, init="random", n_init=_STARTS, random_state=seed).fit(_filled(x))
    return Estimate(spectral.row_labels_, column_labels=spectral.column_labels_)


BASELINES = {
    method.__name__: method
    for method in (kmeans, kmeans_moments, ward, gaussian_mixture, spectral_clustering, spectral_biclustering)
}


def run_baseline(method: str, x: np.ndarray, n_rows: int, n_columns: int, seed: int) -> Estimate:
    """Outside a study. With no column clusters, k-means clusters the rows alone."""
    return BASELINES[method](x, TrueSize.of([n_rows, n_columns, 1], n_columns), seed)

"""The count models on one sparse data set with known classes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.cluster import KMeans

from ..estimators import NegativeBinomialCoclustering, PoissonCoclustering
from ..estimators.counts import CountCoclustering
from ..families.poisson import enough_column_clusters
from ..families.spectral import KMEANS_DECIMALS, spectral_points, tf_idf
from ..utils.agreement import ari
from ..utils.sparse_frame import SparseFrame
from ..workflow.job import Record
from ..workflow.seeds import derive_seed
from .held_out import hold_out_sparse, mixture_logliks

_SEEDS = 3
_LSA_STARTS, _TF_IDF_STARTS = 10, 3  # k-means on the whole of tf-idf is slower than all the rest together
_RATE_CLUSTERS, _DISPERSION_CLUSTERS = (10, 30), 4
_SHORT_CHAIN: dict[str, Any] = {"n_iter": 30, "n_final": 10}  # short chains keep the study within three minutes
_HELD_SHARE = 0.05


def poisson_labels(x: sparse.csr_array, n_row_clusters: int, seed: int) -> np.ndarray:
    """The Poisson model with as many column clusters as the command takes unasked."""
    n_column_clusters = min(enough_column_clusters(n_row_clusters), x.shape[1])
    return PoissonCoclustering(n_row_clusters, n_column_clusters, random_state=seed).fit_predict(x)


def _partitions(x: sparse.csr_array, n_classes: int, seed: int) -> Iterator[tuple[str, int, np.ndarray]]:
    """Yield (method, repeat, row labels). Each method is given the number of classes, but never the classes."""
    weights = tf_idf(x)
    # Ties do occur: a document that shares no word with any starting centre is equally far from them all.
    weights.data = weights.data.round(KMEANS_DECIMALS)
    # scikit-learn's k-means takes only 32-bit indices.
    weights.indices, weights.indptr = weights.indices.astype(np.int32), weights.indptr.astype(np.int32)
    kmeans = KMeans(n_classes, n_init=_TF_IDF_STARTS, random_state=seed, algorithm="elkan")  # Lloyd's result, sooner
    yield "kmeans_tf_idf", 0, kmeans.fit_predict(weights)
    points = spectral_points(x, max(2 * n_classes, 10))  # the very points from which the Poisson fit starts
    for repeat in range(_SEEDS):
        own_seed = derive_seed(seed, repeat)
        yield "lsa", repeat, KMeans(n_classes, n_init=_LSA_STARTS, random_state=own_seed).fit_predict(points)
        yield "poisson", repeat, poisson_labels(x, n_classes, own_seed)


def _held_out_loglik(model: CountCoclustering, actual: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> float:
    """The mean log-probability of the held-out cells, each under its row's mixture of row clusters.

    Cells in a row or column without training counts are left out, since no model can predict them.
    """
    exposures = model.row_effects_[rows] * model.column_effects_[columns]
    usable = (exposures > 0) & ~np.isnan(actual)
    rates, *other_parameters = (table[:, columns[usable]] for table in model.blocks_.by_column())
    densities = model.blocks_.family.log_density(actual[usable], exposures[usable] * rates, *other_parameters)
    return float(mixture_logliks(densities, model.row_probabilities_[rows[usable]].T).mean())


def _dispersion_records(x: sparse.csr_array, n_classes: int, seed: int) -> Iterator[Record]:
    """All models are fitted to the same training cells, from which their ICL-BIC comes too."""
    train, rows, columns = hold_out_sparse(x, _HELD_SHARE, seed)
    for n_rates in (min(count, x.shape[1]) for count in _RATE_CLUSTERS):
        models = {
            "no_dispersion": PoissonCoclustering(n_classes, n_rates),
            "shared_dispersion": NegativeBinomialCoclustering(n_classes, n_rates, shared_partition=True),
            "separate_dispersion": NegativeBinomialCoclustering(n_classes, n_rates, min(_DISPERSION_CLUSTERS, n_rates)),
        }
        for method, model in models.items():
            model.set_params(random_state=seed, **_SHORT_CHAIN).fit(train)
            loglik = _held_out_loglik(model, x[rows, columns], rows, columns)
            yield {"method": method, "rate_clusters": n_rates, "icl_bic": model.icl_bic_, "loglik": loglik}


def compare(frame: SparseFrame, classes: np.ndarray, seed: int, entry: dict[str, Any]) -> list[Record]:
    x, n_classes = frame.values, len(set(classes))
    records: list[Record] = [
        {"method": method, "repeat": repeat, "ari": ari(classes, labels)}
        for method, repeat, labels in _partitions(x, n_classes, seed)
    ]
    return records + (list(_dispersion_records(x, n_classes, seed)) if entry["dispersions"] else [])

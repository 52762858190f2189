"""The expression recipe and its rivals, on one data set with known classes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from sklearn.metrics.pairwise import nan_euclidean_distances

from .. import presets
from ..estimators import ParameterWiseCoclustering
from ..preparing.normalising import Normaliser
from ..studies import estimators as methods
from ..studies.baselines import run_baseline
from ..utils.agreement import ari
from ..workflow.job import Record
from .held_out import hold_out, rmse

_RIVALS = "kmeans", "ward", "spectral_clustering", "gaussian_mixture"
_PAPER_COLUMNS = 6, 4  # the paper's own choice for real data
_HELD_SHARE, _NEIGHBOURS = 0.1, 10


def _partitions(x: np.ndarray, n_classes: int, seed: int) -> Iterator[tuple[str, np.ndarray]]:
    """Each method's row labels. They get the number of classes, never the classes."""
    model, prepared = ParameterWiseCoclustering(random_state=seed), Normaliser.fit(x)[1]
    yield "recipe", presets.cluster_samples(model, x, [n_classes]).model.row_labels_
    yield "recipe_unaided", presets.cluster_samples(model, x, None).model.row_labels_
    size = n_classes, *(min(count, x.shape[1]) for count in _PAPER_COLUMNS)
    yield "paper_raw", methods.estimator(size, {}, seed).fit_predict(x)
    yield "paper_prepared", methods.estimator(size, {}, seed).fit_predict(prepared)
    for method in _RIVALS:
        yield method, run_baseline(method, prepared, n_classes, 0, seed).row_labels


def filled_by_neighbours(x: np.ndarray, n_neighbours: int) -> np.ndarray:
    """Each gap gets the mean of the nearest rows that have its column, or 0 if none has.

    scikit-learn's KNNImputer gives the same, but its loop over thousands of genes takes longer than most of the fits.
    """
    filled, missing = x.copy(), np.isnan(x)
    for row, distances in enumerate(nan_euclidean_distances(x)):
        nearest_first = x[np.ix_(np.argsort(distances, kind="stable"), missing[row])]
        observed = ~np.isnan(nearest_first)
        chosen = observed & (observed.cumsum(axis=0) <= n_neighbours)
        filled[row, missing[row]] = nearest_first.sum(axis=0, where=chosen) / chosen.sum(axis=0).clip(1)
    return filled


def _held_out_errors(x: np.ndarray, n_classes: int, seed: int) -> dict[str, float]:
    """RMSE on the scale of the logs. Nothing is learnt from the held cells, not even the normalisation."""
    train, held = hold_out(x, _HELD_SHARE, seed)
    recipe = Normaliser.fit(train)[0]
    prepared, effects = recipe.transform(train)
    actual = ((recipe.logs(x, effects.depths) - recipe.gene_levels - effects.centres) / effects.spreads)[held]
    model = presets.fit_expression(train, n_classes, random_state=seed)
    predictions = {
        "recipe": model.row_probabilities_ @ model.means_[:, model.mean_labels_],
        "gene_means": np.zeros_like(x),
        "neighbours": filled_by_neighbours(prepared, _NEIGHBOURS),
    }
    spreads = np.broadcast_to(effects.spreads, x.shape)[held]
    return {name: rmse((own[held] - actual) * spreads) for name, own in predictions.items()}


def compare(frame: Any, classes: np.ndarray, seed: int, entry: dict[str, Any]) -> list[Record]:
    x, n_classes = np.ascontiguousarray(frame), len(set(classes))
    found: dict[str, Record] = {
        method: {"ari": ari(classes, labels), "clusters": len(set(labels))}
        for method, labels in _partitions(x, n_classes, seed)
    }
    for method, error in _held_out_errors(x, n_classes, seed).items():
        found.setdefault(method, {})["rmse"] = error
    return [{"method": method} | scores for method, scores in found.items()]

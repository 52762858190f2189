"""Predict held-out cells."""

import numpy as np
from scipy.stats import norm

from ...estimators.coclustering import BaseCoclustering
from ..csv_files import Record

_BACKFITS = 20


def _scores(actual: np.ndarray, predicted: np.ndarray, densities: np.ndarray) -> Record:
    return {"rmse": np.sqrt(np.mean((actual - predicted) ** 2)), "loglik": np.log(np.maximum(densities, 1e-300)).mean()}


def score_model(model: BaseCoclustering, train: np.ndarray, x: np.ndarray, held: np.ndarray) -> Record:
    """A held-out cell's density is the mixture over row clusters, weighted by the row's training cells."""
    (rows, columns), (_, mean_labels, variance_labels) = np.nonzero(held), model._by_axis("labels")
    means, spreads = model.means_.T[mean_labels], np.sqrt(model.variances_.T[variance_labels])
    if model.standardize:
        means = means * model.column_scales_[:, None] + model.column_centres_[:, None]
        spreads = spreads * model.column_scales_[:, None]
    densities = np.zeros(len(rows))
    for g, weights in enumerate(model.row_probabilities_.T):
        densities += weights[rows] * norm.pdf(x[held], means[columns, g], spreads[columns, g])
    return {"n_parameters": model.n_parameters_} | _scores(x[held], model.impute(train)[held], densities)


def score_additive(train: np.ndarray, x: np.ndarray, held: np.ndarray) -> Record:
    """Row plus column means, by least squares, with one Gaussian variance."""
    seen, centre = ~np.isnan(train), np.nanmean(train)
    effects = [np.zeros((1, x.shape[1])), np.zeros((len(x), 1))]
    for _ in range(_BACKFITS):
        for axis in (0, 1):
            left = np.where(seen, train - centre - effects[1 - axis], 0)
            effects[axis] = left.sum(axis, keepdims=True) / np.maximum(seen.sum(axis, keepdims=True), 1)
    predicted = centre + effects[0] + effects[1]
    densities = norm.pdf(x[held], predicted[held], np.nanstd(train - predicted))
    return {"n_parameters": sum(x.shape)} | _scores(x[held], predicted[held], densities)

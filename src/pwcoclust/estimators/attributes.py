"""From a `Fit` to an estimator's public attributes: the data's own units, and clusters in a stable order."""

from typing import Any

import numpy as np

from ..core.gaussian import VARIANCE_FLOOR
from ..fitting.matrix import Matrix
from ..fitting.model import Estimates, Fit


def partition_names(tied: bool) -> tuple[str, ...]:
    """The prefixes of the `*_labels_`, `*_proportions_` and `*_probabilities_` attributes, by axis."""
    return ("row", "column") if tied else ("row", "mean", "variance")


def normalise(log_weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's probabilities, and the log of the sum that they were divided by."""
    by_cluster = np.ascontiguousarray(log_weights.T)  # reductions over a short last axis are slow
    peaks = by_cluster.max(axis=0)
    weights = np.exp(np.maximum(by_cluster - peaks, -700))  # underflow is slow too
    totals = weights.sum(axis=0)
    return (weights / totals).T, peaks + np.log(totals)


def _orders(fit: Fit) -> list[np.ndarray]:
    """Row and mean clusters by rising average, variance clusters by rising variance."""
    means, variances, row_shares, mean_shares, _ = fit.estimates
    keys = [(means * mean_shares).sum(axis=1), (means.T * row_shares).sum(axis=1)]
    keys.append(keys[1] if fit.size.tied else (variances.T * row_shares).sum(axis=1))
    return [np.argsort(key.round(9), kind="stable") for key in keys]


def _parameters(estimates: Estimates, matrix: Matrix, orders: list[np.ndarray], tied: bool) -> dict[str, np.ndarray]:
    scale, rows = 1 / matrix.data.inverse_scale, orders[0][:, None]
    shares = zip(partition_names(tied), estimates[2:], orders, strict=False)
    return {
        "means": estimates.means[..., rows, orders[1]] * scale + matrix.data.centre,
        "variances": estimates.variances[..., rows, orders[2]] * scale**2,
        **{f"{name}_proportions": values[..., order] for name, values, order in shares},
    }


def fitted_attributes(fit: Fit, matrix: Matrix, reorder: bool) -> dict[str, Any]:
    tied = fit.size.tied
    orders = _orders(fit) if reorder else [np.arange(count) for count in fit.size[:3]]
    found: dict[str, Any] = {
        f"{key}_": value for key, value in _parameters(fit.estimates, matrix, orders, tied).items()
    }
    for axis, name in enumerate(partition_names(tied)):
        found[f"{name}_labels_"] = np.argsort(orders[axis])[fit.labels[axis]]
        found[f"{name}_probabilities_"] = normalise(fit.log_posteriors[axis])[0][:, orders[axis]]
    if not tied:
        pairs = found["mean_labels_"] + fit.size.means * found["variance_labels_"]
        found["column_labels_"] = np.unique(pairs, return_inverse=True)[1]
    return found | {
        "trace_": _parameters(fit.trace, matrix, orders, tied) | {"complete_loglik": fit.loglik_trace},
        "complete_loglik_": fit.complete_loglik,
        "proportion_terms_": fit.proportion_terms,
        "icl_bic_": fit.icl_bic,
        "n_parameters_": fit.size.n_parameters,
        "n_missing_": matrix.data.values.size - matrix.n_observed,
        "filled_": fit.filled,
        "n_rescues_": fit.n_rescues,
        "n_floored_": int((fit.estimates.variances < 2 * VARIANCE_FLOOR).sum()),
    }

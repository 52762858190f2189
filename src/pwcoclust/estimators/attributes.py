"""From a `Fit` to an estimator's public attributes: the data's own units, and clusters in a stable order."""

from typing import Any

import numpy as np

from ..core.sums import VARIANCE_FLOOR
from ..fitting.matrix import Matrix
from ..fitting.model import Estimates, Fit
from .diagnostics import warn_about_fit
from .known_rows import Known
from .problem import Problem
from .structure import Structure, structure


def normalise(log_weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's probabilities, and the log of the sum that they were divided by."""
    by_cluster = np.ascontiguousarray(log_weights.T)  # reductions over a short last axis are slow
    peaks = by_cluster.max(axis=0)
    weights = np.exp(np.maximum(by_cluster - peaks, -700))  # underflow is slow too
    totals = weights.sum(axis=0)
    return (weights / totals).T, peaks + np.log(totals)


def _orders(fit: Fit) -> list[np.ndarray]:
    """Row clusters by their average first parameter, and column clusters by the average of their own."""
    tables, shares = fit.estimates
    keys = [(tables[0] * shares[1]).sum(axis=1), *((table.T * shares[0]).sum(axis=1) for table in tables)]
    return [np.argsort(key.round(9), kind="stable") for key in keys[: len(shares)]]


def _keep_names(order: np.ndarray, known: Known) -> np.ndarray:
    """Put the named clusters, which fitting numbers from 0, in their places, and the others between them."""
    result = np.full(len(order), -1)
    result[known.places(len(order))] = range(len(known.names))
    result[result < 0] = order[order >= len(known.names)]
    return result


def _parameters(estimates: Estimates, matrix: Matrix, parts: Structure, orders: list[np.ndarray]) -> dict[str, Any]:
    units, rows = (matrix.data.centre, 1 / matrix.data.inverse_scale), orders[0][:, None]
    tables = zip(parts.parameters, estimates.parameters, parts.axes, strict=True)
    shares = zip(parts.partitions, estimates.proportions, orders, strict=True)
    return {
        **{kind.name: kind.to_data_units(table[..., rows, orders[axis]], *units) for kind, table, axis in tables},
        **{f"{name}_proportions": values[..., order] for name, values, order in shares},
    }


def _partitions(fit: Fit, parts: Structure, orders: list[np.ndarray]) -> dict[str, Any]:
    found = {}
    for axis, name in enumerate(parts.partitions):
        found[f"{name}_labels"] = np.argsort(orders[axis])[fit.labels[axis]]
        found[f"{name}_probabilities"] = normalise(fit.log_posteriors[axis])[0][:, orders[axis]]
    if not parts.tied:
        labels = [found[f"{name}_labels"] for name in parts.partitions[1:]]
        combined = np.ravel_multi_index(labels, fit.size.counts[1:], order="F")
        found["column_labels"] = (np.bincount(combined) > 0).cumsum()[combined] - 1
    return found


def adopt(model: Any, problem: Problem, fit: Fit) -> None:
    """Give the model the fit's attributes."""
    matrix, parts = problem.matrix, structure(model)
    orders = _orders(fit) if isinstance(model.init, str) else [np.arange(count) for count in fit.size.counts]
    orders[0] = _keep_names(orders[0], problem.known)
    found = _parameters(fit.estimates, matrix, parts, orders) | _partitions(fit, parts, orders)
    trace = _parameters(fit.trace, matrix, parts, orders) | {"complete_loglik": fit.loglik_trace}
    if parts.tied and parts.partitions[1] != "column":  # the one partition answers to every name
        for name in ("column", *(parameter.partition for parameter in parts.parameters)):
            for suffix in ("labels", "proportions", "probabilities"):
                found[f"{name}_{suffix}"] = found[f"{parts.partitions[1]}_{suffix}"]
    if hasattr(model, "levels_"):
        found["modes"] = model.levels_[found["modes"].astype(int)]
        trace["modes"] = trace["modes"] if model.levels_.dtype == object else model.levels_[trace["modes"].astype(int)]
    if problem.known.names:
        found["row_cluster_names"] = problem.known.cluster_names(fit.size.rows)
    found |= {name: getattr(fit, name) for name in ("complete_loglik", "proportion_terms", "icl_bic", "marginal_bic")}
    found |= {
        "trace": trace,
        "n_parameters": fit.size.n_parameters,
        "n_missing": matrix.data.values.size - matrix.n_observed,
        "filled": fit.filled,
        "n_rescues": fit.n_rescues,
        "n_floored": matrix.family.count_floored(fit.estimates.parameters, matrix.floor),
    }
    vars(model).update({f"{name}_": value for name, value in found.items()})
    warn_about_fit(model, problem.moments, matrix.floor > 1e4 * VARIANCE_FLOOR)

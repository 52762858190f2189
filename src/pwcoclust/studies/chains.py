"""The Gaussian models straight from the engine, for a matrix that is taken as it is.

This gives what the estimators give. It spares a job the import of scikit-learn and pandas, which takes longer than a
hundred short fits, and each fit the checks and the warnings that a user's own data need.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..families.family import Observations
from ..families.gaussian import Gaussian
from ..families.moments import find_moments
from ..fitting.matrix import Matrix
from ..fitting.model import Fit, Options
from ..fitting.options import possible_counts, read_options
from ..fitting.run import EmptyClusterError, fit_size, search_sizes
from ..preparing.rounding import rounding_steps
from .fits import Fitted, Searched, Tried

DEFAULTS: dict[str, Any] = {  # the estimators'. A fit with any other option goes through them
    "burn_in": 20,
    "n_iter": 100,
    "n_final": 20,
    "n_init": "auto",
    "init": "diverse",
    "refine": True,
    "empty_clusters": "keep",
    "max_restarts": 20,
    "mean_update": "paper",
}


def can_fit(options: dict[str, Any]) -> bool:
    is_plain = options.keys() <= {*DEFAULTS, "family", "strategy", "criterion"}
    return is_plain and options["family"] == "gaussian" and options.get("criterion", "icl") == "icl"


def _prepare(x: np.ndarray, n_axes: int, options: dict[str, Any], seed: int) -> tuple[Matrix, Options]:
    arguments: dict[str, Any] = DEFAULTS | options | {"random_state": seed}
    family, moments = Gaussian(weighted_means=arguments["mean_update"] == "weighted"), find_moments(x)
    centre, scale = family.working_units(x, moments)
    floors = rounding_steps(x) ** 2 * family.rounding_variance
    observations = Observations(x, int(moments.counts.sum()), centre=centre, scale=scale, floors=floors)
    matrix = Matrix([family.prepare(observations)], [n_axes - 1])
    return matrix, read_options(arguments)._replace(init=arguments["init"])


def _fitted(fit: Fit, burn_in: int) -> Fitted:
    """Clusters are numbered by their average mean or variance, as the estimators number them."""
    prepared, own, shares = fit.groups[0].prepared, fit.estimates.parameters[0], fit.estimates.proportions
    averages = [(own[0] * shares[1]).sum(axis=1), *((table.T * shares[0]).sum(axis=1) for table in own)]
    orders = [np.argsort(average.round(9), kind="stable") for average in averages[: len(fit.labels)]]
    units = prepared.observations.centre, prepared.observations.scale
    tables = [
        parameter.to_data_units(table[orders[0]][:, columns], *units)
        for parameter, table, columns in zip(Gaussian.parameters, own, (orders[1], orders[-1]), strict=True)
    ]
    return Fitted(
        family="gaussian",
        labels=[np.argsort(order)[labels] for order, labels in zip(orders, fit.labels, strict=True)],
        proportions=[each[order] for order, each in zip(orders, shares, strict=True)],
        tables=tables,
        n_parameters=fit.size.n_parameters,
        icl_bic=fit.outcome.icl_bic,
        filled=fit.outcome.filled,
        n_rescues=fit.outcome.n_rescues,
        n_restarts=fit.outcome.n_restarts,
        loglik_trace=fit.loglik_trace,
        burn_in=burn_in,
    )


def _checked(matrix: Matrix, grid: Sequence[Sequence[int]]) -> list[list[int]]:
    return [possible_counts(matrix, axis, "a number of clusters", counts) for axis, counts in enumerate(grid)]


def fitted(x: np.ndarray, size: Sequence[int], options: dict[str, Any], seed: int) -> Fitted | None:
    """None if the protocol restarts, and every try emptied a cluster."""
    matrix, own = _prepare(x, len(size), options, seed)
    _checked(matrix, [[count] for count in size])
    try:
        return _fitted(fit_size(matrix, size, own), own.burn_in)
    except EmptyClusterError:
        return None


def searched(x: np.ndarray, grid: Sequence[range], options: dict[str, Any], seed: int) -> Searched | None:
    """None if every size failed."""
    matrix, own = _prepare(x, len(grid), options, seed)
    try:
        best, walk = search_sizes(matrix, _checked(matrix, grid), own, options["strategy"])
    except EmptyClusterError:
        return None
    tried = [
        Tried(size.counts, each.filled, each.icl_bic, each.proportion_terms, each.row_proportion_terms)
        for size, each in walk.outcomes.items()
    ]
    return Searched(_fitted(best, own.burn_in), tried, grid)

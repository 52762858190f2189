"""The rows that the page names for each row cluster."""

from typing import Any

import numpy as np

from ..describing.names import short_names
from ..estimators.base import BaseCoclustering
from ..fitting.separation import data_amounts

_MOST_IN_FULL = 20  # rows of a cluster that are all named
_N_TYPICAL = 8  # that are named of a larger one
_NAME_WIDTH = 40


def _own_log_densities(model: BaseCoclustering, X: Any) -> np.ndarray:
    """Of each row, under its own cluster."""
    total = np.zeros(len(model.row_labels_))
    for (_, part, _), table in zip(model.parts_, model.fitted_tables(X), strict=True):
        densities = part.preparation_.row_log_densities(part.preparation_.to_numbers(table), part.blocks_)
        total += densities[np.arange(len(total)), model.row_labels_]
    return total


def named_members(model: BaseCoclustering, X: Any) -> list[list[str]]:
    """All the rows of a small cluster, and of a large one those that it describes best for their amount of data."""
    densities, amounts = _own_log_densities(model, X), data_amounts(model.fitted_matrix(X))
    names, found = getattr(model, "row_names_", np.arange(len(densities))), []
    for cluster in range(model.n_row_clusters_):
        rows = np.flatnonzero(model.row_labels_ == cluster)
        if len(rows) > _MOST_IN_FULL:
            rows = rows[amounts[rows] > 0]
            usual = densities[rows].sum() / max(amounts[rows].sum(), 1e-9) * amounts[rows]
            rows = rows[np.argsort((usual - densities[rows]).round(6), kind="stable")[:_N_TYPICAL]]
        found.append(short_names(names[rows], _NAME_WIDTH))
    return found

"""Members as points, from robust moments of their cells. Any family may use these for its starts and splits."""

import numpy as np

from ..core.state import ROWS, Blocks, Data, State


def _moments(cells: np.ndarray, kinds: range) -> list[np.ndarray]:
    """Of each column: its location, spread, weight of tails and asymmetry, each over its standard error."""
    missing = np.isnan(cells)
    counts = np.maximum(len(cells) - missing.sum(axis=0), 1)
    errors = np.where(missing, 0, cells)
    errors -= (means := errors.sum(axis=0) / counts)
    errors[missing] = 0
    distances = np.abs(errors)
    spreads = distances.sum(axis=0) / counts + 1e-3
    found = [means / spreads.mean(), 1.6 * spreads / spreads.mean()]
    if kinds.stop > 2:
        found.append(-8 * np.sqrt(distances / spreads).sum(axis=0) / counts)
        found.append(-2 * np.sign(errors).sum(axis=0) / counts)
    return [found[kind] * np.sqrt(len(cells)) for kind in kinds]


def profiles(data: Data, state: State, blocks: Blocks, axis: int) -> np.ndarray:
    """A point for each member of one partition, given the other partitions."""
    values, tied = (data.values - data.centre) * data.inverse_scale, len(state.crossing.strides) == 1
    if axis == ROWS:  # each moment is taken over the columns that share its parameter
        values = values.T
        groups = [(state.columns[kind].labels[: len(values)], range(kind, kind + 1)) for kind in range(2)]
    else:
        groups = [(state.rows.labels[: len(values)], range(2) if tied else range(axis - 1, axis))]
    moments = (
        _moments(values[labels == k], kinds) for labels, kinds in groups for k in np.flatnonzero(np.bincount(labels))
    )
    return np.column_stack([moment for each in moments for moment in each]).round(6)  # rounding must settle no tie

"""The step to which each column was rounded, which sets the floor of its variance.

The answer for a column depends on the set of all its values, and so not on the order of the rows or of the columns.
"""

import numpy as np

_MOST_VALUES = 64  # a column with more distinct values is too fine for its step to matter, unless they are whole
_GLANCE = _MOST_VALUES + 16  # so many rows of a continuous column already prove that it has too many
_CELLS_AT_ONCE = 2**19  # bounds the memory of the sorted copy


def _count_values(ordered: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For columns that are laid out as sorted rows: how many distinct values each has, and whether any repeats."""
    return 1 + (ordered[:, 1:] > ordered[:, :-1]).sum(axis=1), (ordered[:, 1:] == ordered[:, :-1]).any(axis=1)


def _sorted_columns(values: np.ndarray) -> np.ndarray:
    ordered = np.array(values.T, order="C")
    ordered.sort(axis=1)
    return ordered


def _gaps_below(levels: np.ndarray, counts: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distance to the preceding value of the same column; and the same if a value in one cell is passed over."""
    nearest = np.abs(np.diff(levels, prepend=np.inf))
    nearest[np.diff(columns, prepend=-1) != 0] = np.inf
    return nearest, np.where(np.roll(counts, 1) > 1, nearest, nearest + np.roll(nearest, 1))


def _coarse_steps(ordered: np.ndarray) -> np.ndarray:
    """The steps of sorted columns that have few values. NaN where under two cells differ from the commonest value.

    A step is the distance from the commonest value to its neighbour, but at most twice the lower quartile of that
    distance over the other cells. So the zeros of otherwise fine-grained data do not make them coarse.
    """
    observed = ordered == ordered
    is_new = observed.copy()
    is_new[:, 1:] &= ordered[:, 1:] > ordered[:, :-1]
    columns, levels = is_new.nonzero()[0], ordered[is_new]
    counts = np.diff(np.flatnonzero(is_new[observed]), append=observed.sum())

    # A repeated value looks past a neighbour that only one cell has, so that one stray cell changes nothing.
    below, far_below = _gaps_below(levels, counts, columns)
    above, far_above = (gaps[::-1] for gaps in _gaps_below(levels[::-1], counts[::-1], columns[::-1]))
    far = np.minimum(far_below, far_above)
    gaps = np.where((counts > 1) & (far < np.inf), far, np.minimum(below, above))

    starts = np.flatnonzero(np.diff(columns, prepend=-1))
    commonest = np.lexsort((-counts, columns))[starts]
    others = counts.copy()
    others[commonest] = 0
    n_others, by_gap = np.add.reduceat(others, starts), np.lexsort((gaps, columns))
    quartiles = others[by_gap].cumsum().searchsorted(n_others.cumsum() - n_others + (n_others - 1) // 4, "right")
    steps = np.minimum(gaps[commonest], 2 * gaps[by_gap][quartiles.clip(0, len(gaps) - 1)])
    return np.where(n_others >= 2, steps, np.nan)


def _are_whole(values: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Whether each of these columns has at most one cell that is not a whole number."""
    whole = np.ones(len(columns), bool)
    for part in (values[:8], values):  # the first rows rule out nearly all
        cells = part[:, columns[whole]]
        whole[whole] = (np.abs(cells - np.rint(cells)) > 0).sum(axis=0) <= 1
    return whole


def _steps_of(values: np.ndarray) -> np.ndarray:
    steps = np.zeros(values.shape[1])
    ordered, coarse = _sorted_columns(values[:_GLANCE]), np.arange(values.shape[1])
    n_values, repeats = _count_values(ordered)
    if len(values) > _GLANCE:
        coarse = coarse[n_values <= _MOST_VALUES]
        ordered = _sorted_columns(values[:, coarse])
        n_values, repeats = _count_values(ordered)
    chosen = (n_values <= _MOST_VALUES) & repeats
    if chosen.any():
        steps[coarse[chosen]] = _coarse_steps(ordered[chosen])
    fine = np.setdiff1d(np.arange(len(steps)), coarse[n_values <= _MOST_VALUES], assume_unique=True)
    steps[fine] = _are_whole(values, fine)
    return steps


def rounding_steps(values: np.ndarray) -> np.ndarray:
    """Each column's step, or 0 if it is continuous. A column that is all but constant takes the others' median."""
    width = max(_CELLS_AT_ONCE // len(values), 256)
    steps = np.concatenate([_steps_of(values[:, first : first + width]) for first in range(0, values.shape[1], width)])
    unknown = np.isnan(steps)
    if unknown.any():
        steps[unknown] = 0.0 if unknown.all() else np.median(steps[~unknown])
    return steps

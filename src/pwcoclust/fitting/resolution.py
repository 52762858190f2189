"""The step to which a matrix was rounded."""

import numpy as np

_ENOUGH = 64  # cells that differ from the most common value
_FINE = 100  # distinct values in one column, past which its own step is too small to matter


def even_sample(values: np.ndarray, n_rows: int, n_columns: int) -> np.ndarray:
    """A view of at most this many evenly spaced rows and columns."""
    return values[:: -(-len(values) // n_rows), :: -(-values.shape[1] // n_columns)]


def _step(cells: np.ndarray) -> tuple[float, int]:
    """The typical cell's distance to the nearest other value, or 0 if most cells are unique; and how many were asked.

    The most common value can at most double the others' answer, so that the zeros of otherwise fine-grained data do
    not make them coarse.
    """
    levels, counts = np.unique(cells[~np.isnan(cells)], return_counts=True)
    if len(levels) < 2:
        return 0.0, 0
    others = np.where(np.arange(len(counts)) == counts.argmax(), 0, counts)
    if others[others > 1].sum() < others.sum() / 2:
        return 0.0, int(others.sum())
    gaps = np.diff(levels, prepend=-np.inf, append=np.inf)
    nearest = np.minimum(gaps[:-1], gaps[1:])
    order = nearest.argsort()
    totals = counts[order].cumsum(), others[order].cumsum()
    of_all, of_others = (nearest[order[own.searchsorted((own[-1] - 1) // 4, "right")]] for own in totals)  # quartiles
    return float(min(of_all, 2 * of_others)), int(others.sum())


def resolution(values: np.ndarray) -> float:
    """0 for continuous data. Columns are also asked singly, since standardising gives each its own steps."""
    for n_rows, n_columns in ((256, 32), (4096, 512)):
        sample = even_sample(values, n_rows, n_columns)
        step, n_asked = _step(sample)
        if n_asked >= _ENOUGH:
            break
    if step == 0 or len(np.unique(sample[:, 0])) > _FINE:
        return step
    by_column = [own for own, n_asked in map(_step, even_sample(sample, 4096, 32).T) if n_asked > 1]
    return max(step, float(np.median(by_column or [0])))

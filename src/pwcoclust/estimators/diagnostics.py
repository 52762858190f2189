"""Warnings about a matrix that name what would mislead the fit."""

from typing import Any

import numpy as np
import pandas as pd

from ..fitting.matrix import Moments
from ..fitting.resolution import even_sample
from ..validation import are_positions, warn
from .structure import by_axis, by_column, family

_SCALE_RATIO = 25  # between two columns' standard deviations
_STRAY_GAP = 3  # between a code and all other values, in units of their range
_NEGATIVE_CODES = [1 - 10**k for k in range(1, 8)]  # -9, -99 and so on, among values that are never negative
_FEW_VALUES = 20
_GENE_LEVELS = 4  # standard errors between the typical column's mean and its cluster's


def _name(model: Any, noun: str, *positions: Any) -> str:
    names, shown = getattr(model, f"{noun}_names_", None), positions[:8]
    more = ", ..." if len(positions) > len(shown) else ""
    if names is None or are_positions(names):
        return f"{noun} {', '.join(map(str, shown))}{more} (from 0)"
    return f"{noun} {', '.join(repr(names[position]) for position in shown)}{more}"


def _constant_rows(values: np.ndarray) -> np.ndarray:
    glance = even_sample(values, len(values), 4).T.copy()
    rows = np.flatnonzero(~(np.fmax.reduce(glance) > np.fmin.reduce(glance)))
    cells = values[rows]
    return rows[(np.fmax.reduce(cells, axis=1) == np.fmin.reduce(cells, axis=1)) & ((cells == cells).sum(axis=1) > 3)]


def _duplicate_rows(values: np.ndarray) -> np.ndarray:
    """The rows that repeat an earlier one and are not constant. A few columns rule out most."""
    rows = np.arange(len(values))
    for width in (4, 32, 512):
        cells = np.nan_to_num(even_sample(values, len(values), width)[rows], nan=np.pi)
        keys = pd.Index((cells * np.sqrt(np.arange(cells.shape[1]) + np.e)).sum(axis=1))
        if keys.is_unique:
            return rows[:0]
        rows = rows[keys.duplicated(keep=False)]
    rows = rows[np.fmax.reduce(values[rows], axis=1) > np.fmin.reduce(values[rows], axis=1)]
    return rows[pd.Index([hash(values[row].tobytes()) for row in rows]).duplicated()]


def _stray_code(values: np.ndarray, moments: Moments) -> float | None:
    """A whole or repeated value that lies far beyond all others. It shows in the column that lies farthest out."""
    column = values[:, np.hypot(moments.spreads, moments.means - moments.centre).argmax()]
    code = column[np.nanargmax(np.nan_to_num(np.abs(column - moments.centre)))]
    if (least := np.fmin.reduce(values, axis=None)) in _NEGATIVE_CODES and not ((least < values) & (values < 0)).any():
        return float(least) if (values > 0).any() else None
    for cells in (even_sample(values, 64, 64), values):
        rest = cells[(cells != code) & (cells == cells)]
        if len(rest) < 8 or not 0 < _STRAY_GAP * np.ptp(rest) < max(code - rest.max(), rest.min() - code):
            return None
    return float(code) if code != 1 and (code == round(code) or (values == code).sum() > 1) else None


def warn_about_values(model: Any, values: np.ndarray, moments: Moments) -> None:
    """Of the matrix as the user gave it."""
    (n, p), counts, spreads = values.shape, moments.counts, moments.spreads
    if not counts.all():
        first = _name(model, "column", counts.argmin())
        warn(f"{(counts == 0).sum()} column(s) are all missing, first {first}: their labels are guesses")
    if counts.max() < n and (empty := np.isnan(np.fmax.reduce(values, axis=1))).any():
        first = _name(model, "row", empty.argmax())
        warn(f"{empty.sum()} row(s) are all missing, first {first}: their labels are guesses")
    if (constant := (counts > 2) & (spreads == 0)).any():
        warn(
            f"{constant.sum()} column(s) are constant, first {_name(model, 'column', constant.argmax())}: they will "
            "take clusters from the others, so leave them out"
        )
    if len(rows := _constant_rows(values)):
        warn(
            f"{len(rows)} constant row(s), {_name(model, 'row', *rows)}: they can take a cluster from the others, so "
            "leave them out if they are failed measurements"
        )
    discrete = len(np.unique(even_sample(values, 32, 32))) <= _FEW_VALUES  # then some rows agree by chance
    if p >= (15 if discrete else 4) and len(rows := _duplicate_rows(values)) > discrete * n / 4:
        warn(
            f"{len(rows)} of {n} rows are duplicates of earlier ones, first {_name(model, 'row', rows[0])}: each copy "
            "counts as new evidence and the criteria then ask for too many clusters, so keep one of each"
        )
    if hasattr(model, "levels_"):
        unused = np.setdiff1d(range(len(model.levels_)), pd.unique(values.ravel()))
        if len(unused) and model.levels is None and model.levels_.dtype != object:
            warn(
                f"nobody chose {len(unused)} of the levels from {model.levels_[0]:g} to "
                f"{model.levels_[-1]:g}: if an end "
                "marks a missing cell, make it NaN (--missing); otherwise declare the levels"
            )
        return
    usable = np.flatnonzero((counts >= 8) & (spreads > 0))
    if (code := _stray_code(values, moments)) is not None:
        row, column = np.unravel_index((values == code).argmax(), values.shape)
        warn(
            f"{code:.12g} lies far from all other values, in {(values == code).sum()} cell(s), first "
            f"{_name(model, 'row', row)}, {_name(model, 'column', column)}: if it marks a missing cell, make it NaN "
            f"(--missing={code:.12g})"
        )
    elif len(usable) and not (model.standardize or model.normalize):
        widest, narrowest = usable[spreads[usable].argmax()], usable[spreads[usable].argmin()]
        if (ratio := spreads[widest] / spreads[narrowest]) > _SCALE_RATIO:
            warn(
                f"the scale of {_name(model, 'column', widest)} is {ratio:,.0f} times that of "
                f"{_name(model, 'column', narrowest)}, so scales will decide the clusters; if the columns have "
                "different units, standardise them (standardize=True, or --standardize)"
            )


def _has_gene_levels(model: Any, moments: Moments) -> bool:
    """Whether the columns of a wide matrix have levels of their own: over many-fold ranges, or within clusters."""
    n, p = len(model.row_labels_), len(moments.means)
    if p < max(n, 100) or model.standardize or model.normalize or hasattr(model, "levels_"):
        return False
    low, high = np.quantile(moments.means, [0.1, 0.9])
    if low > 0 and high > 10 * low and np.corrcoef(moments.means, moments.spreads + 1e-9 * moments.means)[0, 1] > 0.8:
        return True
    expected = by_axis(model, "proportions")[0] @ family(model).mean(*by_column(model))
    errors = np.abs(moments.means - expected) * np.sqrt(moments.counts)
    return bool((errors > _GENE_LEVELS / 2 * moments.spreads).mean() > 0.4)


def warn_about_fit(model: Any, moments: Moments, floor_is_resolution: bool) -> None:
    if not model.filled_:
        counts = tuple(map(len, by_axis(model, "proportions")))
        warn(f"not every cluster of {counts} could be filled: at least one is empty, so fit fewer")
    if model.n_floored_:
        cause = "vary less than rounding would make them" if floor_is_resolution else "are (almost) constant"
        warn(f"{model.n_floored_} block(s) {cause}: the variance floor sets their part of ICL-BIC")
    if _has_gene_levels(model, moments):
        warn(
            "the columns have levels of their own, which will decide the clusters; if they are genes, use "
            'normalize="expression" (--preset expression)'
        )

"""Warnings about a matrix, which name what would mislead the fit."""

from collections import Counter

import numpy as np
import pandas as pd
from scipy import sparse

from ..codebook.guessing import pool_by_overlap
from ..codebook.scales import (
    NON_ANSWERS,
    WIDEST_SCALE,
    codes_beyond_gap,
    far_codes,
    fold,
    looks_like_code,
    split_by_scale,
)
from ..families.moments import Moments
from ..preparing.answers import Answers, seen_levels
from ..preparing.containers import Names
from ..preparing.counts import Counts
from ..validation import warn

_SCALE_RATIO = 25  # between two columns' spreads. The paper's own simulations reach about 3
_STRAY_GAP = 3  # between a code and all other values, in units of their range
_SAMPLE_FOR_CODES = 500, 100  # rows and columns
_FEW_VALUES = 20  # with no more distinct values than this, some rows agree by chance
_LIGHT_WEIGHT = 0.5  # a mean stored value under this is too little evidence, as in tf-idf of unit length
_ENOUGH_ANSWERS = 20  # with fewer, a column may lack the others' answers by chance


def _even_sample(values: np.ndarray, n_rows: int, n_columns: int) -> np.ndarray:
    """A view of at most this many evenly spaced rows and columns, for ruling things out cheaply."""
    return values[:: -(-len(values) // n_rows), :: -(-values.shape[1] // n_columns)]


def _constant_rows(values: np.ndarray, glance: np.ndarray) -> np.ndarray:
    rows = np.flatnonzero(~(np.fmax.reduce(glance) > np.fmin.reduce(glance)))
    cells = values[rows]
    return rows[(np.fmax.reduce(cells, axis=1) == np.fmin.reduce(cells, axis=1)) & ((cells == cells).sum(axis=1) > 3)]


def _duplicate_rows(values: np.ndarray, glance: np.ndarray) -> np.ndarray:
    """The rows that repeat an earlier one and are not constant. Sums over ever more columns rule most out."""
    rows = np.arange(len(values))
    for width in (None, 32, 512):
        cells = glance if width is None else _even_sample(values, len(values), width)[rows].T
        keys = (np.where(cells == cells, cells, np.pi) * np.sqrt(np.arange(len(cells)) + np.e)[:, None]).sum(axis=0)
        if np.diff(np.sort(keys)).all():
            return rows[:0]
        rows = rows[pd.Index(keys).duplicated(keep=False)]
    rows = rows[np.fmax.reduce(values[rows], axis=1) > np.fmin.reduce(values[rows], axis=1)]
    return rows[pd.Index([hash(values[row].tobytes()) for row in rows]).duplicated()]


def _common_code(values: np.ndarray) -> float | None:
    """A value that is out of place in at least half of the columns in which it recurs, as no instrument's limit is."""
    sample = _even_sample(values, *_SAMPLE_FOR_CODES)
    least, most = np.fmin.reduce(sample), np.fmax.reduce(sample)
    may_hold_code = ((least < 0) & (least % 1 == 0)) | ((most > WIDEST_SCALE) & (most % 1 == 0))
    found: Counter[float] = Counter()
    for column in sample.T[may_hold_code]:
        found.update(far_codes(*np.unique(column[column == column], return_counts=True)).tolist())
    return next((code for code, n in found.most_common() if 2 * n >= ((sample == code).sum(axis=0) > 1).sum()), None)


def _stray_code(values: np.ndarray, moments: Moments) -> float | None:
    """A whole or repeated value that lies far beyond all others. It shows in the column that lies farthest out."""
    glance = _even_sample(values, 64, 64)
    column = values[:, np.hypot(moments.spreads, moments.means - moments.centre).argmax()]
    code = column[np.fmax(np.abs(column - moments.centre), 0).argmax()]
    for cells in (glance, values):
        rest = cells[(cells != code) & (cells == cells)]
        if len(rest) < 8 or not 0 < _STRAY_GAP * np.ptp(rest) < max(code - rest.max(), rest.min() - code):
            return None
    return float(code) if code != 1 and (code == round(code) or (values == code).sum() > 1) else None


def _warn_about_columns(names: Names, moments: Moments) -> None:
    counts = moments.counts
    if not counts.all():
        first = names.members("column", counts.argmin())
        warn(f"{(counts == 0).sum()} column(s) are all missing, first {first}: their labels are guesses")
    if (constant := (counts > 2) & (moments.spreads == 0)).any():
        warn(
            f"{constant.sum()} column(s) are constant, first {names.members('column', constant.argmax())}: they "
            "will take clusters from the others, so leave them out"
        )


def _warn_about_rows(names: Names, values: np.ndarray, moments: Moments) -> None:
    n, p = values.shape
    if moments.counts.max() < n and (empty := np.isnan(np.fmax.reduce(values, axis=1))).any():
        first = names.members("row", empty.argmax())
        warn(f"{empty.sum()} row(s) are all missing, first {first}: their labels are guesses")
    glance = _even_sample(values, n, 6).T.copy()
    discrete = len(np.unique(_even_sample(values, 32, 32))) <= _FEW_VALUES
    least_columns, by_chance = (15, n / 4) if discrete else (4, 0)
    if p >= least_columns and len(rows := _constant_rows(values, glance)):
        warn(
            f"{len(rows)} constant row(s), {names.members('row', *rows)}: they can take a cluster from the "
            "others, so leave them out if they are failed measurements"
        )
    if p >= least_columns and len(rows := _duplicate_rows(values, glance)) > by_chance:
        warn(
            f"{len(rows)} of {n} rows are duplicates of earlier ones, first {names.members('row', rows[0])}: "
            "each copy counts as new evidence and the criteria then ask for too many clusters, so keep one of each"
        )


def warn_about_lines(names: Names, values: np.ndarray, moments: Moments, alone: bool) -> None:
    """Of a dense matrix. If it is not `alone` in its model, other groups of columns may tell its rows apart."""
    _warn_about_columns(names, moments)
    if alone:
        _warn_about_rows(names, values, moments)


def warn_about_stray_code(names: Names, values: np.ndarray, moments: Moments) -> bool:
    """Returns whether there is one."""
    code = _common_code(values) or _stray_code(values, moments)
    if code is not None:
        row, column = np.unravel_index((values == code).argmax(), values.shape)
        warn(
            f"{code:.12g} lies far from all other values of its column, in {(values == code).sum()} cell(s), first "
            f"{names.members('row', row)}, {names.members('column', column)}: if it marks a missing cell, "
            f"make it NaN (--missing={code:.12g})"
        )
    return code is not None


def warn_about_scales(names: Names, spreads: np.ndarray, counts: np.ndarray) -> None:
    usable = np.flatnonzero((counts >= 8) & (spreads > 0))
    if len(usable) == 0:
        return
    widest, narrowest = usable[spreads[usable].argmax()], usable[spreads[usable].argmin()]
    if (ratio := spreads[widest] / spreads[narrowest]) > _SCALE_RATIO:
        warn(
            f"the scale of {names.members('column', widest)} is {ratio:,.0f} times that of "
            f"{names.members('column', narrowest)}, so scales will decide the clusters; if the columns have "
            "different units, standardise them (standardize=True, or --standardize)"
        )


def warn_about_counts(names: Names, counts: sparse.csr_array, fitted: Counts, alone: bool) -> None:
    """A group that is not `alone` in its model may lack counts in a row that the other groups place."""
    for noun, effects in (("row", fitted.row_effects), ("column", fitted.column_effects)):
        if not effects.all() and (alone or noun == "column"):
            first = names.members(noun, effects.argmin())
            warn(f"{(effects == 0).sum()} {noun}(s) have no counts, first {first}: their labels are guesses")
    if (mean := np.nanmean(counts.data)) < _LIGHT_WEIGHT:
        warn(
            f"the values that are not zero average {mean:.2g}, and each is weighed as that many counts, "
            "which is little evidence; give the counts themselves, or scale the values up"
        )


def warn_about_scale(names: Names, positions: np.ndarray, levels: np.ndarray, alone: bool) -> None:
    """Of ordered levels that were guessed."""
    seen = seen_levels(positions, len(levels))
    chosen = levels[seen.any(axis=0)]
    if non_answers := [level for level in levels if fold(level) in NON_ANSWERS]:
        warn(
            f"{non_answers[0]!r} is fitted as a level of the scale: if it means that there is no answer, make it "
            f'missing (--missing "{non_answers[0]}")'
        )
    elif levels.dtype != object and any(map(looks_like_code, codes := codes_beyond_gap(chosen.astype(float)))):
        warn(
            f"nobody chose the levels between {codes[0]:g} and the rest of the scale: if it marks a missing cell, "
            f"make it NaN (--missing={codes[0]:g}); otherwise declare the levels"
        )
    elif alone and len(scales := split_by_scale(positions)) > 1:
        ranges = []
        for columns in scales:
            own = levels[seen[columns].any(axis=0)]
            ranges.append(f"{len(own)} levels from {own[0]} to {own[-1]} in {names.members('column', *columns)}")
        warn(
            f"the columns seem to have different scales ({'; '.join(ranges)}), but all are fitted on one; use "
            "MixedCoclustering (--family mixed), or declare the levels if they do share a scale"
        )


def warn_about_unshared_answers(names: Names, fitted: Answers, counts: np.ndarray) -> None:
    """Of unordered levels. `counts` has the number of answers in each column."""
    assert fitted.offered is not None
    usable = np.flatnonzero((counts >= _ENOUGH_ANSWERS) & (fitted.offered.sum(axis=1) > 1))
    patterns, first_columns = np.unique(fitted.offered[usable], axis=0, return_index=True)
    answers = {int(usable[first]): set(np.flatnonzero(own)) for first, own in zip(first_columns, patterns, strict=True)}
    if len(pools := pool_by_overlap(answers)) > 1:
        examples = [
            f"{names.members('column', pool[0])} has {fitted.levels[fitted.offered[pool[0]]][:4].tolist()}"
            for pool in pools[:2]
        ]
        warn(
            f"the columns do not share their answers ({', but '.join(examples)}), yet a block pools its columns; use "
            "MixedCoclustering (--family mixed), which groups the questions by their answers"
        )

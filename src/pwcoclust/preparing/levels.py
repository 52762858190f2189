"""Answers as positions among their levels."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..codebook import Codebook
from ..codebook.entries import ROUNDING, VALUE_LABELS
from ..codebook.scales import fold, is_scale_word, known_scale, nearly_known_scale
from ..families.levels import MAX_LEVELS
from .containers import describe_cell, to_floats

_NUMBERS = ("boolean", "integer", "floating", "mixed-integer-float", "decimal", "empty")  # as pandas infers them


def as_levels(levels: Iterable[Any]) -> np.ndarray:
    """Numbers stay numbers, and anything else becomes objects."""
    listed = list(levels)
    if pd.api.types.infer_dtype(listed) in _NUMBERS[:4]:
        return np.array(listed)
    return np.fromiter((str(level) if isinstance(level, str) else level for level in listed), object)


def declared_levels(levels: Any) -> np.ndarray:
    if isinstance(levels, str | set | dict) or np.ndim(levels) != 1:
        raise ValueError(f"levels must list the levels in order, such as [1, 2, 3, 4, 5], not {levels!r}")
    if pd.isna(list(levels)).any() or len(set(levels)) < len(levels):
        raise ValueError("levels must be distinct, and none may be missing")
    return as_levels(levels)


def holds_numbers(column: pd.Series) -> bool:
    return column.dtype.kind in "biuf" or (column.dtype == object and pd.api.types.infer_dtype(column) in _NUMBERS)


def as_frame(X: Any) -> pd.DataFrame:
    """Of what `containers.plain` returns."""
    if isinstance(X, pd.DataFrame):
        return X
    array = np.asarray(X)
    if array.ndim != 2 or array.size == 0 or array.dtype.kind == "c":
        to_floats(array)  # raises scikit-learn's usual error
    return pd.DataFrame(array, copy=False)


def _holds_only_numbers(X: Any) -> bool:
    if not isinstance(X, pd.DataFrame) and np.asarray(X).dtype.kind in "biufc":
        return True
    return all(holds_numbers(column) for _, column in as_frame(X).items())


def distinct_answers(frame: pd.DataFrame) -> list[Any]:
    """The values that occur, the commonest first."""
    counts: Counter[Any] = Counter()
    for _, column in frame.items():
        counts.update({value: count for value, count in column.value_counts().items() if count})
    return sorted(counts, key=lambda value: (-counts[value], str(value)))


def _distinct_numbers(X: Any) -> np.ndarray:
    seen = np.sort(pd.unique(to_floats(X).ravel()))
    return seen[np.isfinite(seen)]


def _evenly_spaced(seen: np.ndarray) -> np.ndarray:
    """The evenly spaced values from the least to the greatest."""
    if len(seen) < 2:
        return seen
    whole = bool((seen == seen.round()).all()) and np.abs(seen).max() < 2**53
    step = np.gcd.reduce(np.diff(seen).astype(np.int64)) if whole else np.diff(seen).min()
    n_steps = np.rint((seen[-1] - seen[0]) / step)
    places = (seen - seen[0]) / (seen[-1] - seen[0]) * n_steps
    if n_steps >= MAX_LEVELS or np.abs(places - places.round()).max() > ROUNDING:
        raise ValueError(
            f"the ordinal model needs at most {MAX_LEVELS} evenly spaced levels, but the matrix has {len(seen):,} "
            f"distinct values from {seen[0]:g} to {seen[-1]:g}. For continuous data use another family; otherwise "
            "declare the levels, or any code for missing cells"
        )
    levels = np.linspace(seen[0], seen[-1], int(n_steps) + 1)
    levels[places.round().astype(int)] = seen
    return levels.round().astype(np.int64) if whole else levels


def _common_order(frame: pd.DataFrame) -> list[Any] | None:
    """The longest order among ordered categoricals and those of value labels, if every column's agrees with it."""
    is_ordered = [getattr(dtype, "ordered", None) for dtype in frame.dtypes]
    if None in is_ordered:
        return None
    if not all(is_ordered):  # to ask for the ordinal model is to say that the codes of the labels are in order
        codebook = Codebook.of_frame(frame)
        has_labels = (
            [own.why.startswith(VALUE_LABELS) for own in codebook.entries_of(frame.columns)] if codebook else []
        )
        if not has_labels or not all(map(any, zip(is_ordered, has_labels, strict=True))):
            return None
    orders = [list(dtype.categories) for dtype in frame.dtypes]
    longest = max(orders, key=len)
    return longest if all([level for level in longest if level in own] == own for own in orders) else None


def ordered_levels(X: Any) -> tuple[np.ndarray, str]:
    """The levels in order, and where that order comes from. Words are never ordered by the alphabet."""
    if _holds_only_numbers(X):
        return _evenly_spaced(_distinct_numbers(X)), "in equal steps from the least answer to the greatest"
    frame = as_frame(X)
    if (order := _common_order(frame)) is not None:
        return as_levels(order), "in the order that the data declare"
    answers = distinct_answers(frame)
    if pd.api.types.infer_dtype(answers) in _NUMBERS:  # categoricals of numbers
        return _evenly_spaced(np.sort(np.array(answers, float))), "in equal steps from the least answer to the greatest"
    if scale := known_scale(answers):
        return as_levels(scale[1]), f"recognised as a scale of {scale[0]}"
    listed = ", ".join(map(repr, answers[:MAX_LEVELS])) + (", ..." if len(answers) > MAX_LEVELS else "")
    raise ValueError(
        f"the order of these answers is not known: {listed}. List them in order as `levels` or in a "
        "codebook, and make any that mean no answer missing (--missing). If they have no order, use the categorical "
        "family, and if the columns have different scales, the mixed one"
    )


def unordered_levels(X: Any) -> np.ndarray:
    """Every answer that occurs, and every category that is declared."""
    if _holds_only_numbers(X):
        seen = _distinct_numbers(X)
        if set(getattr(X, "dtypes", [getattr(X, "dtype", None)])) == {np.dtype(bool)}:
            return seen.astype(bool)
        return seen.astype(np.int64) if (seen == seen.round()).all() and np.abs(seen).max(initial=0) < 2**53 else seen
    frame = as_frame(X)
    declared = [level for dtype in frame.dtypes for level in getattr(dtype, "categories", ())]
    answers = distinct_answers(frame)
    if scale := known_scale([*answers, *declared]):  # "Yes" and "yes" are one answer, where "A" and "a" may be two
        return as_levels(scale[1])
    if not declared and all(isinstance(answer, str) for answer in answers) and (near := nearly_known_scale(answers)):
        return as_levels([*near[1], *near[2]])
    spellings: dict[Any, Any] = {}
    for answer in [*declared, *answers]:
        spellings.setdefault(fold(answer) if is_scale_word(answer) else answer, answer)
    kept = set(spellings.values())
    return as_levels(answer for answer in dict.fromkeys([*declared, *sorted(answers, key=str)]) if answer in kept)


def _positions_of_words(X: Any, levels: np.ndarray) -> np.ndarray:
    """An answer matches a level that equals it, or else one that has its text in another letter case."""
    exact, folded = {level: place for place, level in enumerate(levels)}, Counter(map(fold, levels))
    by_text = {str(level): place for place, level in enumerate(levels)}
    by_fold = {fold(level): place for place, level in enumerate(levels) if folded[fold(level)] == 1}
    columns = []
    for _, column in as_frame(X).items():
        codes, answers = pd.factorize(column)
        texts = [f"{own:.15g}" if isinstance(own, float) else str(own) for own in answers]  # 1.0 is the level "1"
        places = [
            exact.get(own, by_text.get(text, by_fold.get(fold(own), -1)))
            for own, text in zip(answers, texts, strict=True)
        ]
        columns.append(np.array([*places, np.nan])[codes])
    return np.column_stack(columns)


def _positions_of_numbers(X: Any, levels: np.ndarray) -> np.ndarray:
    cells, order = to_floats(X), np.argsort(levels)
    rising = levels[order].astype(float)
    nearest = np.searchsorted((rising[1:] + rising[:-1]) / 2, cells)
    matches = np.abs(cells - rising[nearest]) <= ROUNDING * np.diff(rising).min()
    return np.where(np.isnan(cells), np.nan, np.where(matches, order[nearest], -1))


def encode(X: Any, levels: np.ndarray) -> np.ndarray:
    """Each cell's position among the levels, or NaN."""
    positions = _positions_of_words(X, levels) if levels.dtype == object else _positions_of_numbers(X, levels)
    if (outside := positions < 0).any():
        row, column = map(int, np.unravel_index(outside.argmax(), positions.shape))
        answer = as_frame(X).iloc[row : row + 1, column].tolist()[0]
        raise ValueError(
            f"{describe_cell(X, row, column)} holds {answer!r}, which is not among the levels {levels.tolist()}; "
            "make it missing (--missing), or fit with it among the `levels`"
        )
    return positions

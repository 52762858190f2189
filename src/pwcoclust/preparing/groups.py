"""Groups of columns for a mixed model, formed from the columns' types and levels. Few groups are preferred."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..families.levels import MAX_LEVELS
from ..scales import known_scale, split_by_scale
from ..text_columns import why_not_answers
from .levels import as_levels, distinct_answers, encode, holds_numbers

_WIDEST_SCALE = 11  # levels, as from 0 to 10. Whole numbers over a wider range, such as ages, count as measurements


class Proposal(NamedTuple):
    name: str
    kind: str  # "measurements", "ordered" answers or "unordered" ones
    columns: list[int]
    reason: str
    levels: list[Any] | None = None  # if the columns alone would not give them


def _kind_of_scale(n_levels: int) -> str:
    """Two levels need no order."""
    return "ordered" if n_levels > 2 else "unordered"


def _spelt_numbers(column: pd.Series) -> pd.Series:
    """Text that is all numbers, as in an array of strings, as those numbers. Codes such as "01" stay text."""
    if isinstance(column.dtype, pd.CategoricalDtype) or pd.api.types.infer_dtype(column) != "string":
        return column
    texts = pd.Series(column.dropna().unique(), dtype=object)
    if pd.to_numeric(texts, errors="coerce").isna().any() or texts.str.match(r"\s*0\d").any():
        return column
    return pd.to_numeric(column.astype(object))


def _is_numbered_item(values: np.ndarray) -> bool:
    observed = values[values == values]
    return bool((observed == observed.round()).all() and np.ptp(observed) < _WIDEST_SCALE)


def _number_groups(frame: pd.DataFrame, columns: list[int]) -> Iterator[Proposal]:
    values = frame.iloc[:, columns].to_numpy(float, na_value=np.nan)
    items = np.array([_is_numbered_item(own) for own in values.T], bool)
    if not items.all():
        measurements = np.array(columns)[~items].tolist()
        reason = f"fractions, or whole numbers over more than {_WIDEST_SCALE} values"
        yield Proposal("continuous", "measurements", measurements, reason)
    for members in split_by_scale(values[:, items]):
        low, high = (int(extreme(values[:, items][:, members])) for extreme in (np.nanmin, np.nanmax))
        levels, own = list(range(low, max(high, low + 1) + 1)), np.array(columns)[items][members].tolist()
        reason = f"whole numbers from {low} to {high}"
        yield Proposal(f"scale_{low}_to_{high}", _kind_of_scale(len(levels)), own, reason, levels)


def pool_by_overlap(answers: dict[int, set[Any]]) -> list[list[int]]:
    """Columns belong together if most of the answers of one are among those of the others."""
    pools: list[tuple[set[Any], list[int]]] = []
    for column in sorted(answers, key=lambda column: (-len(answers[column]), sorted(map(str, answers[column])))):
        own = answers[column]
        fitting = (pool for pool in pools if len(own & pool[0]) > len(own) / 2 and len(own | pool[0]) <= MAX_LEVELS)
        if (pool := next(fitting, None)) is None:
            pools.append((set(own), [column]))
        else:
            pool[0].update(own)
            pool[1].append(column)
    return [sorted(columns) for _, columns in pools]


def _scale_groups(frame: pd.DataFrame, name: str, columns: list[int]) -> Iterator[Proposal]:
    """Of columns whose words all belong to one well-known scale. They may differ in its wording and its length."""
    answers = {column: set(distinct_answers(frame.iloc[:, [column]])) for column in columns}
    wordings: list[list[int]] = []
    for column in sorted(columns, key=lambda column: (-len(answers[column]), sorted(map(str, answers[column])))):
        fitting = (own for own in wordings if known_scale(answers[column].union(*(answers[other] for other in own))))
        if (wording := next(fitting, None)) is None:
            wordings.append([column])
        else:
            wording.append(column)
    for wording in map(sorted, wordings):
        table = frame.iloc[:, wording]
        _, words = known_scale(distinct_answers(table)) or ("", [])
        positions = encode(table, as_levels(words))
        for members in split_by_scale(positions):
            n_levels = pd.Series(positions[:, members].ravel()).nunique()
            own = [wording[member] for member in members]
            yield Proposal(name.replace(" ", "_"), _kind_of_scale(n_levels), own, f"{n_levels} words of {name}")


def _word_groups(frame: pd.DataFrame, columns: list[int]) -> Iterator[Proposal]:
    declared: dict[tuple[Any, ...], list[int]] = {}
    well_known: dict[str, list[int]] = {}
    others: dict[int, set[Any]] = {}
    for column in columns:
        dtype, answers = frame.dtypes.iloc[column], distinct_answers(frame.iloc[:, [column]])
        if getattr(dtype, "ordered", False) and len(dtype.categories) > 2:
            declared.setdefault(tuple(dtype.categories), []).append(column)
        elif scale := known_scale(answers):
            well_known.setdefault(scale[0], []).append(column)
        else:
            others[column] = set(answers)

    for own in declared.values():
        if len(own) > 1:
            yield Proposal("ordered", "ordered", own, "categories with the same declared order")
        else:  # alone it has a block to itself in each row cluster, so it needs no order, which might be only codes
            yield Proposal("categories", "unordered", own, "categories that no other column has")
    for name, own in well_known.items():
        yield from _scale_groups(frame, name, own)
    for own in pool_by_overlap(others):
        yield Proposal("categories", "unordered", own, "answers in no known order")


def propose_groups(frame: pd.DataFrame) -> tuple[list[Proposal], dict[int, str]]:
    """The groups in the order of their first columns, and why each column that is in none was left out."""
    numbers, flags, words, left_out = [], [], [], {}
    frame = frame.copy(deep=False)
    for position in range(frame.shape[1]):
        column = _spelt_numbers(frame.iloc[:, position])
        frame.isetitem(position, column)
        if column.isna().all():
            left_out[position] = "is empty"
        elif column.nunique() == 1:
            left_out[position] = "is constant"
        elif pd.api.types.infer_dtype(column) == "boolean":
            flags.append(position)
        elif holds_numbers(column):
            numbers.append(position)
        elif reason := why_not_answers(column):
            left_out[position] = f"holds {reason}"
        else:
            words.append(position)
    proposals = [*(_number_groups(frame, numbers) if numbers else ()), *_word_groups(frame, words)]
    if flags:
        proposals.append(Proposal("true_and_false", "unordered", flags, "true and false"))
    proposals.sort(key=lambda proposal: proposal.columns[0])
    names = [proposal.name for proposal in proposals]
    for index, name in enumerate(names):
        if names.count(name) > 1:
            proposals[index] = proposals[index]._replace(name=f"{name}_{names[:index].count(name) + 1}")
    return proposals, left_out

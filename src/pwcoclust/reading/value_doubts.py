"""Doubts that the values of a column raise, whatever it is called."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..codebook.entries import ANSWER_TYPES, Entry
from ..codebook.guessing import Tally
from ..scales import far_codes
from .problems import missing_flags
from .request import listed
from .table import Table

_FEWEST_ROWS = 8  # in fewer, a column may be constant or all different by chance
_NEARLY_ALL = 0.8
_MANY_FRACTIONS = 100  # rounded weights repeat in a large survey, but still take so many values
_MOST_NAMED = 8
_MOST_DOUBTS = 10


def _named(table: Table, columns: Sequence[int]) -> str:
    return f"column(s) {listed((table.name(k) or k + 1 for k in columns), _MOST_NAMED)}"


def _skipping(table: Table, columns: Sequence[int]) -> str:
    remedy = "the role 'skip' in the codebook"
    if table.is_matrix or len(columns) > _MOST_NAMED:
        return remedy
    return " ".join(f"--skip-column {table.key(k)}" for k in columns) + f" or {remedy}"


def constant_doubts(table: Table, columns: Sequence[int]) -> list[str]:
    if not columns or len(table.lines) < _FEWEST_ROWS // 2:
        return []
    return [f"one value fills {_named(table, columns)}, which cannot tell rows apart ({_skipping(table, columns)})"]


def constant_columns(values: np.ndarray) -> list[int]:
    """Most columns show in their first rows that they vary, so only the others are read further."""
    columns, start = np.arange(values.shape[1]), 0
    seen = np.full(len(columns), np.nan)
    while start < len(values) and len(columns):
        block = values[start : (start := 4 * start + 4)][:, columns]
        low, high = np.fmin(seen, np.fmin.reduce(block)), np.fmax(seen, np.fmax.reduce(block))
        columns, seen = columns[~(low < high)], low[~(low < high)]
    return columns[seen == seen].tolist()


def _all_differ(tally: Tally) -> bool:
    n_distinct, n_cells = len(tally.answers), tally.counts.sum()
    if n_cells < _FEWEST_ROWS or not tally.holds_numbers:
        return False
    if (tally.answers != tally.answers.round()).any():
        return n_distinct >= min(_NEARLY_ALL * n_cells, _MANY_FRACTIONS)
    return n_distinct == n_cells or (n_distinct >= _NEARLY_ALL * n_cells and np.ptp(tally.answers) > 10 * n_cells)


def _suspect_doubt(table: Table, columns: list[int], kind: str, suspects: tuple[str, ...]) -> str:
    flags = missing_flags(suspects)
    if kind == "categorical":
        effect, mend = "so the answers are taken to have no order", " and make the type 'ordinal'"
    else:
        effect, mend = "but is fitted as part of it", ""
    return (
        f"{listed(suspects)} lies off the scale of {_named(table, columns)}, {effect} (if it means no answer, pass "
        f"{flags}, or in the codebook list it under 'missing'{mend})"
    )


def value_doubts(
    table: Table,
    columns: Sequence[int],
    tallies: Sequence[Tally],
    entries: Sequence[Entry],
    given: Sequence[Entry],
    are_numbers: bool = False,
) -> list[str]:
    """For the columns of a table that has answers in it. What the user has settled raises no doubt.

    With `are_numbers`, the answers will be fitted as numbers whatever their entries say.
    """
    by_suspects: dict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
    all_different = []
    for k, tally, entry, theirs in zip(columns, tallies, entries, given, strict=True):
        suspects = tuple(text for text in entry.suspects if text in tally.texts)
        if entry.type == "number" and not theirs.type and tally.holds_numbers:
            suspects = tuple(f"{code:.0f}" for code in far_codes(tally.answers, tally.counts))
            if not theirs.role and _all_differ(tally):
                all_different.append(k)
        if suspects:
            by_suspects["number" if are_numbers else entry.type, suspects].append(k)
    doubts = [_suspect_doubt(table, own, kind, suspects) for (kind, suspects), own in by_suspects.items()][
        :_MOST_DOUBTS
    ]
    if all_different and sum(entry.type in ANSWER_TYPES for entry in entries) >= max(2, len(all_different)):
        doubts.append(
            f"nearly all numbers differ in {_named(table, all_different)}, among columns of answers: a seed, a weight "
            f"or a person's code is not data ({_skipping(table, all_different)})"
        )
    return doubts

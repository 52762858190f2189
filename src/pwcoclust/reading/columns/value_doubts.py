"""Doubts that the values of a column raise, whatever it is called."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...codebook.entries import ANSWER_TYPES, Entry
from ...codebook.guessing import Tally
from ...codebook.scales import far_codes, fold, is_non_answer, looks_like_code
from ..request import listed
from ..table import Table
from .problems import missing_flags
from .recoding import number_in

_FEWEST_ROWS = 8  # in fewer, a column may be constant or all different by chance
_NEARLY_ALL = 0.8
_MANY_FRACTIONS = 100  # rounded weights repeat in a large survey, but still take so many values
_LONG_CODE = 1e7  # incomes, prices and counts are seldom typically this large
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
    if len(table.lines) < _FEWEST_ROWS // 2:  # in which only an empty column is notable
        columns = [k for k in columns if not (table.count_numbers(k) or table.count_words(k))]
    if not columns:
        return []
    return [
        f"one value or none fills {_named(table, columns)}, which cannot tell rows apart ({_skipping(table, columns)})"
    ]


def left_out_doubts(table: Table, in_words: Sequence[int], n_numbers: int) -> list[str]:
    """For a table that is read as numbers, although a third or more of its questions were answered in words."""
    if len(in_words) < max(2, n_numbers / 2):
        return []
    return [
        f"{len(in_words)} of {len(in_words) + n_numbers} columns hold answers in words and are left out, "
        f"{_named(table, in_words)} (--family mixed fits them beside the numbers; in Python, answers=True)"
    ]


def constant_columns(values: np.ndarray) -> list[int]:
    """Most columns show in their first rows that they vary, so only the others are read further."""
    columns, start = np.arange(values.shape[1]), 0
    seen = np.full(len(columns), np.nan)
    while start < len(values) and len(columns):
        block = values[start : (start := 4 * start + 4)][:, columns]
        low, high = np.fmin(seen, np.fmin.reduce(block)), np.fmax(seen, np.fmax.reduce(block))
        columns, seen = columns[~(low < high)], low[~(low < high)]
    return columns.tolist()


def _is_weight_or_code(tally: Tally) -> bool:
    """Fractions that average 1, as a survey's weights do, or long whole numbers that nearly all differ."""
    values, n_cells = tally.answers, tally.counts.sum()
    if n_cells < _FEWEST_ROWS or len(values) < min(_NEARLY_ALL * n_cells, _MANY_FRACTIONS):
        return False
    if (values != values.round()).any():
        return bool(values[0] > 0 and abs(np.average(values, weights=tally.counts) - 1) < 0.1)
    return bool(np.median(values) >= _LONG_CODE)


def _means_no_answer(text: str) -> bool:
    number = number_in(text)
    return is_non_answer(text) if number is None else looks_like_code(number)


def _suspect_doubt(table: Table, columns: list[int], kind: str, suspects: tuple[str, ...]) -> str:
    """Only what is known to stand for no answer gets a flag to paste, since any other may be a step of the scale."""
    found = f"{listed(suspects)} lies off the scale of {_named(table, columns)}"
    remedy = f"if it means no answer, pass {missing_flags(suspects)}, or in the codebook list it under 'missing'"
    if kind != "categorical":
        return f"{found}, but is fitted as part of it ({remedy})"
    if not any(map(_means_no_answer, suspects)):
        remedy = "see --missing only if it means no answer"
    return (
        f"{found}, so the answers are taken to have no order (if it is a step of the scale, put the levels in order "
        f"in the codebook and make the type 'ordinal'; {remedy})"
    )


def _spelling_doubts(table: Table, columns: Sequence[int], entries: Sequence[Entry]) -> list[str]:
    """They are not merged, since letter case can carry meaning: a and A, or the genotypes AA and Aa."""
    by_spellings: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for k, entry in zip(columns, entries, strict=True):
        spellings = defaultdict(list)
        for level in entry.levels if entry.guessed else ():
            spellings[fold(unicodedata.normalize("NFKC", level)).rstrip(".")].append(level)
        for answer, own in spellings.items():
            if len(own) > 1 and len(answer) > 1 and len(spellings) > 1:
                by_spellings[tuple(own)].append(k)
    return [
        f"{listed(own)} are fitted as different answers in {_named(table, places)} (if they are spellings of one, "
        f"recode them in the codebook, as in '{own[0]} = {own[1]}')"
        for own, places in by_spellings.items()
    ]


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
    weights_or_codes = []
    for k, tally, entry, theirs in zip(columns, tallies, entries, given, strict=True):
        suspects = tuple(text for text in entry.suspects if text in tally.texts)
        if entry.type == "number" and not theirs.type and tally.holds_numbers:
            suspects = tuple(f"{code:.0f}" for code in far_codes(tally.answers, tally.counts))
            if not theirs.role and _is_weight_or_code(tally):
                weights_or_codes.append(k)
        if are_numbers and not any(map(_means_no_answer, suspects)):
            continue  # a number needs no place on a scale, and the fit itself warns of one that lies far out
        if suspects:
            by_suspects["number" if are_numbers else entry.type, suspects].append(k)
    doubts = [_suspect_doubt(table, own, kind, suspects) for (kind, suspects), own in by_suspects.items()]
    doubts = [*doubts, *_spelling_doubts(table, columns, entries)][:_MOST_DOUBTS]
    if weights_or_codes and sum(entry.type in ANSWER_TYPES for entry in entries) >= max(2, len(weights_or_codes)):
        doubts.append(
            f"the numbers in {_named(table, weights_or_codes)} look like a seed, a weight or a person's code among "
            f"columns of answers ({_skipping(table, weights_or_codes)}, if they are not data)"
        )
    return doubts

"""Settle the type and the levels of each column of data: as given, as the file declares them, or by a guess."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...codebook.entries import ANSWER_TYPES, MOST_LEVELS, ROUNDING, VALUE_LABELS, Entry, join_list, text_of
from ...codebook.guessing import Tally, fill_types
from ..request import Request, listed
from ..table import Declared, Table
from .problems import codebook_lines, missing_flags
from .recoding import Lookup, number_in
from .value_labels import Wording


def declared_entry(declared: Declared | None, wording: Wording | None, tally: Tally) -> Entry:
    """What the file says of a column's type."""
    if declared is None or len(tally.answers) < 2:
        return Entry()
    if wording is not None and not tally.holds_numbers:
        levels = tuple(tally.categories)
        if wording.ordered and len(levels) > 2:
            suspects = tuple(word for word in wording.suspects if word in tally.texts)
            return Entry(
                type="ordinal", levels=levels, why=f"{VALUE_LABELS}, in the order of their codes", suspects=suspects
            )
        if declared.measure == "nominal":
            return Entry(type="categorical", levels=levels, why=f"{VALUE_LABELS} of a nominal variable")
        return Entry()
    are_codes = len(tally.answers) <= MOST_LEVELS and tally.holds_numbers and not (tally.answers % 1).any()
    if are_codes and declared.measure in ("nominal", "ordinal"):
        kind = "ordinal" if declared.measure == "ordinal" and len(tally.answers) > 2 else "categorical"
        return Entry(type=kind, why=f"declared as {declared.measure}")
    # SPSS calls every number a scale until told otherwise, so labels and binary columns speak louder.
    if declared.measure == "scale" and tally.holds_numbers and not declared.value_labels and len(tally.answers) > 2:
        return Entry(type="number", why="declared as a scale of measurement")
    return Entry()


def usable_levels(entry: Entry, request: Request) -> tuple[str, ...]:
    """The levels less those that are missing or recoded, which a user need not also strike from the list."""
    missing = Lookup([*entry.missing, *request.missing])
    gone, kept = Lookup(old for old, _ in entry.recode), Lookup(new for _, new in entry.recode if new)
    levels = []
    for level in entry.levels:
        number, target = number_in(level), dict(entry.recode).get(gone.find(level, number_in(level)) or "")
        if target is not None and not kept.find(level, number):  # a new name takes the place of the old one
            level = target if Lookup(entry.levels).find(target, number_in(target)) is None else ""
        if level and not missing.find(level, number_in(level)):
            levels.append(level)
    if entry.type == "ordinal" and not entry.recode and levels and _count_up(entry.levels):  # keep their spacing
        return entry.levels[entry.levels.index(levels[0]) : entry.levels.index(levels[-1]) + 1]
    return tuple(dict.fromkeys(levels))


def _count_up(levels: Sequence[str]) -> bool:
    first = number_in(levels[0])
    return first is not None and list(levels) == [text_of(first + k) for k in range(len(levels))]


def _levels_of_answers(tally: Tally, levels: Sequence[str]) -> list[str | None]:
    lookup = Lookup(levels)
    numbers = tally.answers.tolist() if tally.holds_numbers else map(number_in, tally.texts)
    found = [lookup.find(text, number) for text, number in zip(tally.texts, numbers, strict=True)]
    if (
        None in found
        and tally.holds_numbers
        and len(levels) > 1
        and None not in (steps := list(map(number_in, levels)))
    ):
        distances = np.abs(tally.answers[:, None] - np.array(steps, float))
        tolerance = ROUNDING * np.diff(np.sort(np.array(steps, float))).min()
        return [levels[own.argmin()] if own.min() <= tolerance else None for own in distances]
    return found


def as_categorical(column: pd.Series, tally: Tally, entry: Entry) -> pd.Categorical:
    """The column in the codebook's levels, and in their spelling."""
    places = [entry.levels.index(level) if level else -1 for level in _levels_of_answers(tally, entry.levels)]
    codes = np.array([*places, -1])[pd.Index(tally.answers).get_indexer(column)]
    categories: list[object] = list(entry.levels)
    if tally.holds_numbers and None not in (numbers := list(map(number_in, entry.levels))):
        categories = [int(number) if number % 1 == 0 else number for number in numbers if number is not None]
    return pd.Categorical.from_codes(codes, categories, ordered=entry.type == "ordinal")


def _problem(table: Table, k: int, column: pd.Series, tally: Tally, entry: Entry, request: Request) -> str | None:
    """Why the column cannot have the type and the levels that were stated for it."""
    if entry.type not in ANSWER_TYPES or (len(tally.answers) < 2 and not entry.levels):
        return None
    if len(entry.levels) > MOST_LEVELS:
        return (
            f"{table.describe(k)} has {len(entry.levels):,} different answers, and a model takes {MOST_LEVELS}; "
            "recode them to fewer, or give it the role 'skip' or 'describe'"
        )
    if not entry.levels:
        lines = codebook_lines("type", "levels", rows=[(table.codebook_key(k), "ordinal", join_list(tally.texts))])
        return f"the order of the answers in {table.describe(k)} is not known; put them in order in {lines}"
    levels = _levels_of_answers(tally, entry.levels)
    strays = [answer for answer, level in zip(tally.answers.tolist(), levels, strict=True) if level is None]
    if not strays:
        return None
    row, texts = table.lines[column.isin(strays).to_numpy().argmax()], list(map(text_of, strays))
    flags = missing_flags(texts[:5])
    found = f"row {row}, {table.describe(k)} holds {listed(texts, 5)}"
    if request.codebook.of_model:
        return f"{found}, which the fit never saw (its levels are {join_list(entry.levels)}); make it missing: {flags}"
    return (
        f"{found}, which is not among the levels {join_list(entry.levels)}; add it to the levels, recode it, "
        f"or make it missing in the codebook or with {flags}"
    )


def settle_types(
    frame: pd.DataFrame,
    tallies: list[Tally],
    table: Table,
    columns: list[int],
    given: list[Entry],
    wordings: dict[int, Wording],
    request: Request,
) -> tuple[list[Entry], list[str]]:
    """The entries of the frame's columns, which stand at `columns` in the table, and what is wrong with them.

    A column becomes a categorical where the codebook says something that neither the file nor the values show.
    So the codebook that a run wrote gives the same frame again.
    """
    declared = [
        declared_entry(table.declared.get(k), wordings.get(k), t) for k, t in zip(columns, tallies, strict=True)
    ]
    stated = []
    for ours, theirs in zip(declared, given, strict=True):
        if theirs.type or theirs.levels:
            ours = Entry(levels=ours.levels if theirs.type in ANSWER_TYPES else (), why="given")
        stated.append(ours.overruled_by(theirs._replace(why="", guessed=False, suspects=())))
    entries = fill_types(tallies, stated)
    for j, k in enumerate(columns):
        if k in wordings and entries[j].guessed and entries[j].type == "categorical":
            entries[j] = entries[j]._replace(why=f"{VALUE_LABELS}, but no order")

    asked = [j for j, entry in enumerate(given) if entry.type in ANSWER_TYPES or entry.levels]
    problems = {j: _problem(table, columns[j], frame.iloc[:, j], tallies[j], entries[j], request) for j in asked}
    asked = [j for j in asked if entries[j].levels and not problems[j]]
    if request.codebook.of_model or not request.answers:
        asked = [j for j in asked if not tallies[j].holds_numbers]
    if asked and not request.codebook.of_model:
        unasked = fill_types(tallies, declared)
        scales = {j: (entries[j].type, entries[j].levels) for j in asked}
        new_scales = {scales[j] for j in asked if scales[j] != (unasked[j].type, unasked[j].levels)}
        asked = [j for j in asked if scales[j] in new_scales]
    for j in asked:
        frame.isetitem(j, as_categorical(frame.iloc[:, j], tallies[j], entries[j]))
    return entries, list(filter(None, problems.values()))

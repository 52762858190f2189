"""Record in a codebook how each column was read, and why."""

from typing import Any

import pandas as pd

from ...codebook import Codebook, Entry
from ...codebook.entries import ANSWER_TYPES, text_of
from ...codebook.guessing import fill_types, tally_columns
from ..request import Request
from ..table import Table
from .roles import Roles
from .types_and_levels import settle_types
from .value_doubts import constant_doubts, value_doubts
from .value_labels import Wording

_JUDGED_ROWS = 500  # of a table of numbers, evenly spread, show whether its columns are short scales
_WIDEST_SURVEY = 500  # columns


def data_entries(
    frame: Any, table: Table, roles: Roles, given: dict[int, Entry], wordings: dict[int, Wording], request: Request
) -> tuple[dict[int, Entry], list[str]]:
    """The entries of the columns of data that are more than plain numbers, and what is wrong with those columns."""
    columns = sorted([*roles.numbers, *roles.answers])
    is_typed = any(entry.type in ANSWER_TYPES or entry.levels for entry in set(given.values()))
    has_answers = request.answers or is_typed
    if request.sparse or not (has_answers or _may_be_survey(frame, request)):
        return {}, []
    if len(columns) > _WIDEST_SURVEY and not (
        roles.answers or table.declared or any(own.type for own in given.values())
    ):
        return dict.fromkeys(columns, Entry(why="a wide matrix of numbers, whose types are left to the model")), []
    stated = [given.get(k, Entry()) for k in columns]
    if not has_answers:
        tallies = tally_columns(frame.iloc[:: len(frame) // _JUDGED_ROWS + 1])
        guesses = fill_types(tallies, [Entry(type=entry.type) for entry in stated])
        for sentence in value_doubts(table, columns, tallies, guesses, stated, are_numbers=True):
            request.doubt(sentence)
        return {}, []

    tallies = tally_columns(frame)
    if not request.answers:
        stated = [entry if entry.type or entry.levels else entry._replace(type="number") for entry in stated]
    entries, problems = settle_types(frame, tallies, table, columns, stated, wordings, request)
    if not request.codebook.of_model:
        constant = [k for k, own in zip(columns, tallies, strict=True) if len(own.answers) == 1 and k in roles.answers]
        constant = [k for k in constant if not given.get(k, Entry()).role]
        for sentence in (*value_doubts(table, columns, tallies, entries, stated), *constant_doubts(table, constant)):
            request.doubt(sentence)
    return dict(zip(columns, entries, strict=True)), problems


def _may_be_survey(frame: pd.DataFrame, request: Request) -> bool:
    """Whether a table that is read as numbers has several columns of small whole ones."""
    if request.codebook.of_model or frame.shape[1] > _WIDEST_SURVEY:
        return False
    top = frame.iloc[:10].to_numpy()
    return bool((((top == top.round()) & (top < 100)).sum(axis=0) > len(top) / 2).sum() >= 2)


def entries_set_aside(
    table: Table, roles: Roles, left_out: dict[int, str], given: dict[int, Entry]
) -> dict[int, Entry]:
    """The entries of the columns that are not data."""
    reasons = left_out | {k: f"holds {what}" for k, what in roles.texts.items()}
    reasons |= dict.fromkeys(roles.identifiers, "holds identifiers")
    entries = {k: given.get(k, Entry())._replace(role="skip", why=why) for k, why in reasons.items()}
    if roles.names is not None:
        is_given = given.get(roles.names, Entry()).role == "name"
        entries[roles.names] = Entry("name", why="given" if is_given else "its cells look like the names of rows")
    return entries


def full_codebook(table: Table, entries: dict[int, Entry], given: dict[int, Entry], request: Request) -> Codebook:
    """Every column's entry, with the missing codes of the flags and of the file written out."""
    plain = Entry("data", "count" if request.sparse else "number", why="the matrix is read as numbers", guessed=True)
    finished: dict[tuple[Entry | None, Entry | None], Entry] = {}

    def finish(k: int) -> Entry:
        key = entries.get(k), given.get(k)
        if key not in finished:
            found, theirs = key
            if found is None and theirs is not None and theirs.type:
                found = theirs._replace(why="given")
            entry = found or plain.overruled_by(theirs or Entry())
            codes = request.missing if entry.role in ("", "data", "describe") else ()
            finished[key] = entry._replace(
                role=entry.role or "data", missing=_distinct(entry.missing + codes), label=""
            )
        entry = finished[key]
        if k in table.declared and entry.role in ("data", "describe"):
            codes = tuple(map(text_of, _codes_left_missing(table, k, entry)))
            return entry._replace(missing=_distinct(entry.missing + codes))
        return entry

    all_entries = [plain._replace(missing=request.missing)] * table.width
    for k in {*entries, *given, *table.declared}:
        all_entries[k] = finish(k)
    labels = table.labels
    if theirs := {k: entry.label for k, entry in given.items() if entry.label}:
        labels = [theirs.get(k, label) for k, label in enumerate(labels or [""] * table.width)]
    return Codebook(table.column_names, all_entries, labels, row_labels=table.row_labels)


def _codes_left_missing(table: Table, k: int, entry: Entry) -> list[Any]:
    """Those that the file declares, unless the user lists one among the levels or recodes it."""
    declared, claimed = table.declared[k], {*entry.levels, *(old for old, _ in entry.recode)}
    return [code for code in declared.missing if claimed.isdisjoint((text_of(code), declared.value_labels.get(code)))]


def _distinct(texts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))

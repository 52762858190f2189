"""The columns that describe the rows and are not fitted."""

from typing import Any

import pandas as pd

from ...codebook.entries import ANSWER_TYPES, Entry
from ...codebook.guessing import tally_columns
from ...codebook.names import column_keys
from ...codebook.scales import known_scale
from ..request import Request
from ..table import Table
from .recoding import Lookup, number_in, recode_table
from .roles import as_answers, holds_answers
from .types_and_levels import as_categorical, usable_levels


def _column(table: Table, k: int, entry: Entry, request: Request) -> pd.Series:
    """As numbers, or as a categorical in the data's own words. An answer beyond the given levels follows them."""
    if holds_answers(table, k, request.cells):
        column = as_answers(table, k, request.cells)
    else:
        column = pd.Series(request.cells.blank_codes(table.column(k).copy()))
    declared = table.declared.get(k)
    is_nominal = declared is not None and declared.measure == "nominal" and not entry.type
    levels = usable_levels(entry, request)
    if not levels and isinstance(column.dtype, pd.CategoricalDtype):
        return column.cat.as_ordered() if entry.type == "ordinal" else column
    if column.dtype.kind == "f" and not (levels or is_nominal or entry.type in ANSWER_TYPES):
        return column

    (tally,) = tally_columns(column.to_frame())
    lookup = Lookup(levels)
    others = [text for text in tally.texts if lookup.find(text, number_in(text)) is None]
    scale = None if levels or tally.holds_numbers else known_scale(others)
    others = scale[1] if scale else others if tally.holds_numbers else sorted(others)
    kind = entry.type or ("ordinal" if len(levels) > 2 or (scale and len(others) > 2) else "categorical")
    return pd.Series(as_categorical(column, tally, Entry(type=kind, levels=tuple(dict.fromkeys([*levels, *others])))))


def _entry(column: pd.Series, entry: Entry) -> Entry:
    if not isinstance(column.dtype, pd.CategoricalDtype):
        return entry._replace(type=entry.type or "number", why="given")
    return entry._replace(type="ordinal" if column.cat.ordered else "categorical", why="given")


def describe_columns(
    table: Table, given: dict[int, Entry], request: Request
) -> tuple[dict[str, Any], dict[int, Entry]]:
    """The columns that describe the rows by their names, and their entries by their positions."""
    wanted = sorted(k for k, entry in given.items() if entry.role == "describe")
    keys = column_keys(table.column_names, table.width) if wanted else []
    columns = {k: _column(table, k, given[k], request) for k in wanted}
    return {keys[k]: columns[k].array for k in wanted}, {k: _entry(columns[k], given[k]) for k in wanted}


def describe_apart(table: Table, request: Request) -> tuple[dict[str, Any], dict[str, Entry]]:
    """As `describe_columns`, for the columns that the format keeps apart from the matrix."""
    if (about := table.about_rows) is None:
        return {}, {}
    names = about.column_names or []
    lines = {line.column: line.entry for line in request.codebook.lines}
    given = {k: lines.get(name, Entry())._replace(role="describe") for k, name in enumerate(names)}
    columns, entries = describe_columns(recode_table(about, given, request)[0], given, request)
    return columns, {names[k]: entry for k, entry in entries.items()}

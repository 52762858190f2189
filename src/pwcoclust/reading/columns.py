"""Decide, from a sample of rows, which columns of a table hold data."""

from collections.abc import Sequence
from typing import NamedTuple

from .cells import Cells, Row, clean
from .choices import Choices, position
from .extras import annotation_columns, is_id_name


class Columns(NamedTuple):
    """Positions in a row of the file. Skipped ones are in no field."""

    empty: list[int]  # to the left of the table
    first: int  # row names or data: only the whole column can tell
    labels: list[int]  # further names, classes, remarks and identifiers
    data: list[int]


def describe(k: int, names: list[str] | None) -> str:
    return f"column {k + 1}" + (f" ({names[k]!r})" if names and k < len(names) else "")


def _holds_words(body: Sequence[Row], k: int, cells: Cells) -> bool:
    values = (cells.value(row.cells[k]) for row in body)
    if len(body) < 2 or any(value is not None and value == value for value in values):
        return False
    return any(cells.value(row.cells[k]) is None and clean(row.cells[k])[0].isalpha() for row in body)


def _holds_identifiers(body: Sequence[Row], k: int, names: list[str] | None) -> bool:
    if not (names and names[k] and is_id_name(names[k])):
        return False
    texts = [text for row in body if not Cells.is_missing(text := clean(row.cells[k]))]
    return all(text.isdecimal() for text in texts) and len(set(texts)) > 0.9 * len(texts)


def choose_columns(
    body: Sequence[Row], names: list[str] | None, cells: Cells, choices: Choices, notes: list[str]
) -> Columns:
    """Every row of `body` has the table's full width."""
    width = len(body[0].cells)
    unwanted = {position("--skip-column", key, names, width) for key in choices.skip_columns}
    unwanted |= set(choices.annotations) or annotation_columns(names or [], notes)
    wanted = [k for k in range(width) if k not in unwanted]
    first = next((k for k in wanted if (names and names[k]) or any(clean(row.cells[k]) for row in body)), None)
    if first is None:
        raise ValueError("no column is left; see --skip-column and --delimiter")
    columns = Columns(wanted[: wanted.index(first)], first, [], [])
    if columns.empty:
        notes.append(f"dropped {len(columns.empty)} empty, unnamed first column(s)")
    for k in wanted[wanted.index(first) + 1 :]:
        if _holds_words(body, k, cells):
            notes.append(f"{describe(k, names)} holds text and is not used as data")
            columns.labels.append(k)
        elif choices.index is not False and _holds_identifiers(body, k, names):
            notes.append(f"assumed that {describe(k, names)} holds identifiers (--no-index if it is data)")
            columns.labels.append(k)
        else:
            columns.data.append(k)
    return columns

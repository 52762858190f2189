"""A user's codebook, from a frame or from a file as any spreadsheet may have saved it."""

import csv
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from ..codebook import Codebook, Entry
from ..codebook.entries import FIELDS, MOST_LEVELS, NUMBER_TYPES, ROLES, split_list, split_pair
from ..codebook.scales import fold
from .cells import Row, clean
from .formats.sheets import is_workbook, sheet_rows
from .instructions import Instructions, Line
from .request import Request, listed
from .text.decoding import text_lines
from .unpacking import head, refuse_other_formats, unpacked

_TYPES = "number", "count", "ordinal", "categorical"
_DELIMITERS = ",;\t|"


def _is_header(cells: Sequence[str]) -> bool:
    names = set(map(fold, cells))
    return "column" in names and len(names & set(FIELDS)) > 1


def _split(lines: list[str], delimiter: str) -> Iterator[Row]:
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    for cells in reader:
        yield Row(number, cells)
        number = reader.line_num + 1


def _text_rows(lines: list[str]) -> list[Row]:
    """The delimiter is the one that splits the header, since the cells below it hold commas and bars of their own."""
    for number, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            if "column" in map(fold, cells := next(_split([line], delimiter)).cells) and len(cells) > 1:
                return list(_split(["\n"] * number + lines[number:], delimiter))
    return []


def _file_rows(path: Path, encoding: str | None) -> list[Row]:
    with unpacked(path, []) as file:
        if is_workbook(head(file)):
            return list(sheet_rows(file, Request(path))[0])
        refuse_other_formats(head(file))
        return _text_rows(list(text_lines(file, None, [], fallback=encoding)))


def _frame_rows(frame: pd.DataFrame) -> list[Row]:
    if "column" not in map(fold, frame.columns):
        frame = frame.rename_axis("column").reset_index()
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    lines = [list(frame.columns), *cells]
    return [Row(k, [c if isinstance(c, float) else str(c) for c in line]) for k, line in enumerate(lines, 1)]


def _entry(cells: dict[str, str]) -> tuple[Entry, list[str]]:
    """A line's entry, and what is wrong with it."""
    role, kind, levels = fold(cells["role"]), fold(cells["type"]), split_list(cells["levels"])
    pairs = {item: split_pair(item) for item in split_list(cells["recode"])}
    recode = tuple(filter(None, pairs.values()))
    problems = [f"the recode {item!r} is not a pair such as 'old = new'" for item, pair in pairs.items() if not pair]
    if role and role not in ROLES:
        problems.append(f"the role {cells['role']!r} is not one of {', '.join(ROLES)}")
    if kind and kind not in _TYPES:
        problems.append(f"the type {cells['type']!r} is not one of {', '.join(_TYPES)}")
    if recode and (twice := [old for old, count in Counter(old for old, _ in recode).items() if count > 1]):
        problems.append(f"{listed(twice)} is recoded twice")
    if levels and role in ("", "data") and kind not in NUMBER_TYPES:
        if twice := [level for level, count in Counter(levels).items() if count > 1]:
            problems.append(f"the levels list {listed(twice)} twice")
        if len(levels) == 1 or len(levels) > MOST_LEVELS:
            problems.append(f"there must be 2 to {MOST_LEVELS} levels with ' | ' between them, not {len(levels)}")
    levels = () if kind in NUMBER_TYPES else levels
    return Entry(role, kind, levels, split_list(cells["missing"]), recode, cells["label"]), problems


def _instructions(rows: list[Row], source: str) -> Instructions:
    texts = [(row.number, [clean(cell) for cell in row.cells]) for row in rows]
    start = next((k for k, (_, cells) in enumerate(texts) if _is_header(cells)), None)
    if start is None:
        raise ValueError(f"it needs a header with 'column' and at least one of {', '.join(FIELDS[1:-1])}")
    number, fields = texts[start][0], list(map(fold, texts[start][1]))
    lines, problems = [], []
    for name in fields:  # a column of the user's own notes is no mistake, but a misspelt field is
        if name not in FIELDS and (
            close := [own for own in FIELDS if name[:3] == own[:3] and len(name) < len(own) + 3]
        ):
            problems.append((number, f"there is no field {name!r}; did you mean {close[0]!r}?"))
    problems += [(number, f"the field {name!r} comes twice") for name in FIELDS if fields.count(name) > 1]
    for number, row in texts[start + 1 :]:
        cells = dict.fromkeys(FIELDS, "") | dict(zip(fields, row, strict=False))
        if not any(cells[name] for name in FIELDS[1:-1]) or _is_header(row) or row[0].startswith("# "):
            continue
        entry, faults = _entry(cells)
        if any(row[len(fields) :]):
            faults.append("it has more cells than the header; put a cell that holds the delimiter in quotation marks")
        if cells["column"]:
            lines.append(Line(number, cells["column"], entry))
        else:
            faults.append("it names no column")
        problems += [(number, fault) for fault in faults]
    return Instructions(source, lines, problems)


def read_codebook(codebook: str | os.PathLike[str] | pd.DataFrame | None, encoding: str | None) -> Instructions:
    """Mistakes in its lines are kept, to be reported together with the columns that the data lack."""
    if codebook is None:
        return Instructions()
    if isinstance(codebook, str) and (of_model := Codebook.from_text(codebook)):
        return Instructions(of_model=of_model)
    if not isinstance(codebook, str | os.PathLike | pd.DataFrame):
        raise ValueError(f"codebook must be a path or a DataFrame, not {type(codebook).__name__}")
    source = "the codebook" if isinstance(codebook, pd.DataFrame) else f"the codebook {codebook}"
    try:
        rows = _frame_rows(codebook) if isinstance(codebook, pd.DataFrame) else _file_rows(Path(codebook), encoding)
        return _instructions(rows, source)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{source}: {error}") from None

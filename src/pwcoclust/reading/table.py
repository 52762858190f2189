"""From rows of cells to a DataFrame of floats."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
import pandas as pd

from .body import Body, text_error
from .cells import Cell, Cells, Row, clean
from .choices import Choices
from .columns import choose_columns
from .extras import all_whole, count_summaries, is_id_name, is_tool_row, point_out, sums_up
from .layout import (
    filled,
    is_note,
    look_like_identifiers,
    looks_like_names,
    may_be_second_header,
    split_top,
    table_width,
)
from .long import check_not_long
from .text import TextRows

_SAMPLE_CELLS = 20_000
_AXIS_NAME = re.compile(r"(?i)time|wave|freq|m/?z|ppm|depth|dose|[tx]$")
_METADATA = re.compile(r"![A-Za-z]+_\S+")  # the lines around a GEO series matrix


def _lines(rows: list[Row]) -> str:
    return ", ".join(str(row.number) for row in sorted(rows, key=lambda row: row.number)[:8]) + (
        ", ..." if len(rows) > 8 else ""
    )


class _Table:
    """Reads in one pass. The leading columns stay as cells until the whole column shows what they are."""

    def __init__(self, source: Iterable[Row], cells: Cells, choices: Choices, notes: list[str]) -> None:
        self._cells, self._notes, header = cells, notes, choices.header
        self._blank: list[Row] = []
        self._skipped: list[Row] = []
        rows = self._with_content(row for row in source if row.number not in choices.skip_rows)
        sample, room = [], _SAMPLE_CELLS
        for row in rows:
            sample.append(row)
            if (room := room - len(row.cells)) < 0 and len(sample) >= 12:
                break
        if not sample:
            raise ValueError("it is empty")
        self._width = table_width(sample, cells)
        head, above, start = split_top(sample, cells, self._width)
        self._skipped += above
        if header is False and head is not None:
            head, start = None, [row is head for row in sample].index(True)
        elif head is None and (header or self._is_short_header(sample[start:])):
            head, start = sample[start], start + 1
        body = [row for row in sample[start:] if len(row.cells) >= self._width and not is_note(row, cells, self._width)]
        if not body:
            raise ValueError("there are no full rows of numbers below the header")
        self.names = None if head is None else self._names(head, body)
        body = [Row(row.number, row.cells[: self._width]) for row in body]
        if choices.index is None and not choices.skip_columns:
            check_not_long([row.cells for row in body], self.names, cells, notes)
        self._empty, self._first, self._labels, self._data = choose_columns(body, self.names, cells, choices, notes)
        cells.settle_decimal((row.cells[k] for row in body for k in [self._first, *self._data]), notes)
        self._file_names, data = self.names, self._data
        if isinstance(source, TextRows) and data and data[-1] - data[0] == len(data) - 1 and not self._empty:
            source.pack(data[0], len(data), self._width - 1 - data[-1])
        self._read(chain(sample[start:], rows))

    def _with_content(self, rows: Iterator[Row]) -> Iterator[Row]:
        first = ""
        for row in rows:
            above, first = first, clean(row.cells[0]) if row.cells else ""
            if is_tool_row(first, above) or (first[:1] == "!" and _METADATA.fullmatch(first)):
                self._skipped.append(row)
            elif row.packed or any(map(clean, row.cells)):
                yield row
            elif len(row.cells) > 1:
                self._blank.append(row)

    def _mostly_text(self, column: list[Cell]) -> bool:
        values = [self._cells.value(cell) for cell in column]
        return values.count(None) > sum(value is not None and value == value for value in values)

    def _is_short_header(self, rows: list[Row]) -> bool:
        """R writes no header field above the row names."""
        short = len(rows) > 1 and len(rows[0].cells) == self._width - 1
        firsts = [row.cells[0] for row in rows[1:]]
        counted = [clean(cell) for cell in firsts] == [str(k + 1) for k in range(len(firsts))]
        return short and (counted or self._mostly_text(firsts))

    def _names(self, head: Row, body: list[Row]) -> list[str]:
        names = [clean(cell) for cell in head.cells]
        if names[0] == "#" and len(names) > self._width:
            names = names[1:]
        elif names[0].startswith("# "):
            names[0] = names[0][2:]
        if len(names) == self._width - 1 and (names[-1] == "" or any(clean(row.cells[-1]) for row in body)):
            names.insert(0, "")
        if any(names[self._width :]):
            raise ValueError(f"the header on row {head.number} has {len(names)} fields, but rows have {self._width}")
        self._notes.append(f"row {head.number} is the header (--no-header if it is data)")
        return (names + [""] * self._width)[: self._width]

    def _full_cells(self, row: Row) -> list[Cell]:
        cells = row.cells
        unnamed_end = self.names is not None and not any(self.names[len(cells) :])
        if any(map(clean, cells[self._width :])) or (len(cells) < self._width and not unnamed_end):
            raise ValueError(f"row {row.number} has {len(cells)} fields, but the others have {self._width}")
        cells = cells[: self._width] + [""] * (self._width - len(cells))
        if any(clean(cells[k]) for k in self._empty):
            raise ValueError(f"row {row.number} has a cell to the left of the table")
        return cells

    def _read(self, rows: Iterator[Row]) -> None:
        self.edge: list[Row] = []
        body = Body(self._cells, self._data, self.names)
        bare = set()  # rows with nothing but their first cell
        # Counted from the end if they follow the data, which a packed row lacks.
        edges = [k if k < min(self._data, default=k + 1) else k - self._width for k in (self._first, *self._labels)]
        for row in rows:
            cells = row.cells
            if row.packed:
                body.add_packed(row.number, row.packed)
            elif is_note(row, self._cells, self._width):
                self._skipped.append(row)
                continue
            else:
                cells = self._full_cells(row)
                body.add(row.number, data := [cells[k] for k in self._data])
                if not any(map(clean, data)) and len(filled(row)) == 1:
                    bare.add(row.number)
            self.edge.append(Row(row.number, [cells[k] for k in edges]))
        self._whole = body.finish()
        self.values = self._whole[:, 1:]
        self.names = self.names and [self.names[k] for k in (self._first, *self._data)]
        self._drop_last_rows(bare if self._data else set())
        self._drop_last_columns()

    def _drop_last_rows(self, bare: set[int]) -> None:
        """Footnotes and totals."""
        names = [clean(row.cells[0]) for row in self.edge]
        named, end = self._mostly_text(list(names[:1000])), len(names)
        spaces = max(
            (names[k].count(" ") for k, row in enumerate(self.edge) if bare and row.number not in bare), default=0
        )
        while end > 1 and self.edge[end - 1].number in bare and self._cells.value(last := names[end - 1]) is None:
            if named and ": " not in last and last.count(" ") <= spaces:
                break  # a name like the others, with every cell missing
            end -= 1
        end -= count_summaries(names[:end])
        self._skipped += self.edge[end:]
        self.edge, self.values = self.edge[:end], self.values[:end]
        if self._skipped:
            self._notes.append(f"skipped as titles, comments, summaries or totals: row(s) {_lines(self._skipped)}")
        if inside := [row for row in self._blank if self.edge[0].number - 1 <= row.number < self.edge[-1].number]:
            self._notes.append(f"skipped as blank: row(s) {_lines(inside)}")

    def _keep_columns(self, count: int) -> None:
        self.values, self.names = self.values[:, :count], self.names and self.names[: count + 1]

    def _drop_last_columns(self) -> None:
        """The empty columns that trailing separators make, and totals that really add up."""
        while self.values.shape[1] and np.isnan(self.values[:, -1]).all() and not (self.names and self.names[-1]):
            self._keep_columns(self.values.shape[1] - 1)
            self._notes.append("dropped an empty, unnamed last column")
        if self.names and (count := count_summaries(self.names)):
            total, others = self.values[:, -count], self.values[:, :-count]
            first = self._cells.values([row.cells[0] for row in self.edge])
            with_first = others if isinstance(first, int) else np.column_stack([first, others])
            if sums_up(total, others) or sums_up(total, with_first):
                self._notes.append(f"skipped as totals: column(s) {', '.join(map(repr, self.names[-count:]))}")
                self._keep_columns(others.shape[1])

    def find_numeric_header(self) -> None:
        corner, below = self.edge[0].cells[0], [row.cells[0] for row in self.edge[1:]]
        top, rest = self.values[0], self.values[1:]
        column = self._cells.values(below)
        distinct = len(np.unique(top)) == len(top) and not np.isnan(top).any()
        if isinstance(column, int):
            found = (distinct and is_id_name(clean(corner))) or looks_like_names(top, rest)
        elif (number := self._cells.value(corner)) is None or number != number:
            labelled = distinct and is_id_name(clean(corner)) and (number is None or looks_like_names(column, rest.T))
            found = labelled or looks_like_names(top, rest)
        else:
            found = looks_like_names(np.append(number, top), np.column_stack([column, rest]))
        line = self.edge[0].number
        if found and len(rest):
            self.names = [clean(cell) for cell in (self.edge.pop(0).cells[0], *top)]
            self.values, self._whole = rest, self._whole[1:]
            self._notes.append(f"assumed that the numbers on row {line} are a header (--no-header if they are data)")
        else:
            self._notes.append(f"no header: assumed that row {line} is data (--header if it holds names)")

    def _is_index(self, first: list[Cell], column: np.ndarray | int) -> bool:
        if self.values.shape[1] == 0:
            return False
        name = self.names[0] if self.names else None
        if name == "" or any(is_tool_row(clean(row.cells[0])) for row in self._skipped):
            return True
        if name and not (isinstance(column, int) or all_whole(column) or _AXIS_NAME.match(name)):
            return False  # a measurement, even if the table is sorted by it
        if name is not None and is_id_name(name):
            return isinstance(column, int) or all_whole(column)
        if self._mostly_text(first[:1000]) if isinstance(column, int) else looks_like_names(column, self.values.T):
            return True
        return (name is None or isinstance(column, int)) and look_like_identifiers(
            first[:1000], self.values, self._cells
        )

    def frame(self, index: bool | None) -> pd.DataFrame:
        first = [row.cells[0] for row in self.edge]
        column, names, values, row_names = self._cells.values(first), self.names, self.values, None
        places = self._data
        if self._is_index(first, column) if index is None else index:
            guess = "assumed that " if index is None and not isinstance(column, int) else ""
            self._notes.append(f"{guess}the first column holds row names (--no-index if it is data)")
            row_names, names = [clean(cell) for cell in first], names and names[1:]
        elif isinstance(column, int):
            hint = "; if the column holds names, pass --index"
            raise text_error(self.edge[column].number, self._first, first[column], self._file_names, hint)
        else:
            self._notes.append("assumed that the first column is data (--index if it holds names)")
            values, places = self._whole[: len(values), : 1 + values.shape[1]], [self._first, *places]
            values[:, 0] = column
        if self._labels and index is not False and (row_names is None or not isinstance(column, int)):
            words = [clean(row.cells[1]) for row in self.edge]
            if len(set(words)) == len(words) and all(words):
                row_names = words
                self._notes.append(f"column {self._labels[0] + 1} names the rows")
        if values.size == 0:
            raise ValueError("no columns of numbers were found; see --delimiter and --no-index")
        if names and may_be_second_header(values):
            line = self.edge[0].number
            self._notes.append(f"assumed that row {line} is data (--skip-rows {line} if it is a second header)")
        frame = pd.DataFrame(self._cells.blank_codes(values), row_names, names, copy=False)
        point_out(frame, [row.number for row in self.edge], places, self._file_names, self._notes)
        return frame


def build_table(rows: Iterable[Row], cells: Cells, choices: Choices, notes: list[str]) -> pd.DataFrame:
    table = _Table(rows, cells, choices, notes)
    if table.names is None and choices.header is None:
        table.find_numeric_header()
    return table.frame(choices.index)

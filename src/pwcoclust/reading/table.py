"""From rows of cells to a DataFrame of floats."""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
import pandas as pd

from ..limits import MAX_TABLE_CELLS, check_cells
from .cells import Cell, Cells, Row, clean
from .layout import is_id_name, is_note, looks_like_names, split_top, table_width

_SAMPLE_CELLS = 100_000
_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average"}


def _text_error(line: int, column: int, cell: Cell, names: list[str] | None, hint: str = "") -> ValueError:
    name = f" ({names[column]!r})" if names and column < len(names) else ""
    return ValueError(
        f"row {line}, column {column + 1}{name} holds the text {clean(cell)[:40]!r} among numbers; "
        f"if it means missing, pass it to --missing{hint}"
    )


def _lines(rows: list[Row]) -> str:
    return ", ".join(str(row.number) for row in rows[:8]) + (", ..." if len(rows) > 8 else "")


class _Table:
    """Reads in one pass. The leading columns stay as cells until the whole column shows what they are."""

    def __init__(self, rows: Iterator[Row], cells: Cells, header: bool | None, notes: list[str]) -> None:
        self._cells, self._notes = cells, notes
        rows = (row for row in rows if any(map(clean, row.cells)))
        sample = list(islice(rows, 12))
        if not sample:
            raise ValueError("it is empty")
        sample += islice(rows, _SAMPLE_CELLS // len(sample[-1].cells))
        self._width = table_width(sample, cells)
        head, self._skipped, start = split_top(sample, cells, self._width)
        if header is False and head is not None:
            head, start = None, [row is head for row in sample].index(True)
        elif head is None and (header or self._is_short_header(sample[start:])):
            head, start = sample[start], start + 1
        body = [row for row in sample[start:] if len(row.cells) >= self._width and not is_note(row, cells, self._width)]
        if not body:
            raise ValueError("there are no full rows of numbers below the header")
        self._margin = min(
            next(k for k, cell in enumerate(row.cells) if clean(cell)) for row in [*body, head or body[0]]
        )
        self._lead = self._margin + 1
        self._words = self._find_word_columns(body)
        self._kept = [k for k in range(self._lead, self._width) if k not in self._words]
        cells.settle_decimal((row.cells[k] for row in body for k in [self._margin, *self._kept]), notes)
        self.names = None if head is None else self._names(head, body)
        self._read(chain(sample[start:], rows))

    def _mostly_text(self, column: list[Cell]) -> bool:
        values = [self._cells.value(cell) for cell in column]
        return values.count(None) > sum(value is not None and value == value for value in values)

    def _find_word_columns(self, body: list[Row]) -> list[int]:
        """Columns after the first with words and no number: more names, classes or remarks."""

        def holds_words(k: int) -> bool:
            values = (self._cells.value(row.cells[k]) for row in body)
            if any(value is not None and value == value for value in values):
                return False
            return any(self._cells.value(row.cells[k]) is None and clean(row.cells[k])[0].isalpha() for row in body)

        return [k for k in range(self._lead, self._width) if len(body) > 1 and holds_words(k)]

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

    def _read(self, rows: Iterator[Row]) -> None:
        self.edge: list[Row] = []
        body: list[np.ndarray] = []
        for row in rows:
            if is_note(row, self._cells, self._width):
                self._skipped.append(row)
                continue
            cells = row.cells
            unnamed_end = self.names is not None and not any(self.names[len(cells) :])
            if any(map(clean, cells[self._width :])) or (len(cells) < self._width and not unnamed_end):
                raise ValueError(f"row {row.number} has {len(cells)} fields, but the others have {self._width}")
            cells = cells + [""] * (self._width - len(cells))
            values = self._cells.values([cells[k] for k in self._kept])
            if isinstance(values, int):
                hint = "" if body or self.names else ", or if that row holds names, pass --header"
                raise _text_error(row.number, self._kept[values], cells[self._kept[values]], self.names, hint)
            if any(map(clean, cells[: self._margin])):
                raise ValueError(f"row {row.number} has a cell to the left of the table")
            body.append(values)
            self.edge.append(Row(row.number, [cells[k] for k in (self._margin, *self._words)]))
            check_cells(len(body) * self._width, "the table", MAX_TABLE_CELLS)
        self.values = np.array(body)
        for k in self._words:
            name = f" ({self.names[k]!r})" if self.names else ""
            self._notes.append(f"column {k + 1}{name} holds text and is not used as data")
        self.names = self.names and [self.names[k] for k in (self._margin, *self._kept)]
        self._drop_decoration()

    def _drop_decoration(self) -> None:
        """Footnotes, a row of totals, and the empty columns that trailing separators make."""
        named = self._mostly_text([row.cells[0] for row in self.edge])
        while len(self.edge) > 1:
            name, blank = self.edge[-1].cells[0], self.values.shape[1] > 0 and np.isnan(self.values[-1]).all()
            footnote = blank and self._cells.value(name) is None and (not named or " " in clean(name))
            if not footnote and clean(name).lower() not in _TOTALS:
                break
            self._skipped.append(self.edge.pop())
            self.values = self.values[:-1]
        while self.values.shape[1] and np.isnan(self.values[:, -1]).all() and not (self.names and self.names[-1]):
            self.values, self.names = self.values[:, :-1], self.names and self.names[:-1]
            self._notes.append("dropped an empty, unnamed last column")
        if self._skipped:
            self._notes.append(f"skipped as titles, comments or totals: row(s) {_lines(self._skipped)}")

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
            self.values = rest
            self._notes.append(f"assumed that the numbers on row {line} are a header (--no-header if they are data)")
        else:
            self._notes.append(f"no header: assumed that row {line} is data (--header if it holds names)")

    def _is_index(self, first: list[Cell], column: np.ndarray | int) -> bool:
        if self.values.shape[1] == 0:
            return False
        name = self.names[0] if self.names else None
        if name == "":
            return True
        if name is not None and is_id_name(name):
            return isinstance(column, int) or bool((np.nan_to_num(column) % 1 == 0).all())
        return self._mostly_text(first) if isinstance(column, int) else looks_like_names(column, self.values.T)

    def frame(self, index: bool | None) -> pd.DataFrame:
        first = [row.cells[0] for row in self.edge]
        column, names, values, row_names = self._cells.values(first), self.names, self.values, None
        if self._is_index(first, column) if index is None else index:
            guess = "assumed that " if index is None and not isinstance(column, int) else ""
            self._notes.append(f"{guess}the first column holds row names (--no-index if it is data)")
            row_names, names = [clean(cell) for cell in first], names and names[1:]
        elif isinstance(column, int):
            hint = ", or if that column holds names, pass --index"
            padded = names and [""] * self._margin + names
            raise _text_error(self.edge[column].number, self._margin, first[column], padded, hint)
        else:
            self._notes.append("assumed that the first column is data (--index if it holds names)")
            values = np.column_stack([column, values])
        if self._words and index is not False and (row_names is None or not isinstance(column, int)):
            words = [clean(row.cells[1]) for row in self.edge]
            if len(set(words)) == len(words) and all(words):
                row_names = words
                self._notes.append(f"column {self._words[0] + 1} names the rows")
        if values.size == 0:
            raise ValueError("no columns of numbers were found; see --delimiter and --no-index")
        for name in (name for name in names or [] if name and is_id_name(name)):
            self._notes.append(f"column {name!r} is used as data, though its name suggests an identifier")
        return pd.DataFrame(self._cells.blank_codes(values), row_names, names, copy=False)


def build_table(
    rows: Iterator[Row], cells: Cells, header: bool | None, index: bool | None, notes: list[str]
) -> pd.DataFrame:
    table = _Table(rows, cells, header, notes)
    if table.names is None and header is None:
        table.find_numeric_header()
    return table.frame(index)

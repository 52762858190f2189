"""From the rows of a text file or a sheet to a Table, without the titles, comments and footnotes around it."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from ...codebook import Entry
from ..cells import Block, Cells, Row, clean, clean_all
from ..columns.identifiers import is_id_name, looks_like_names
from ..columns.recoding import has_word_levels
from ..request import Request, listed, position
from ..table import Table
from .body import read_body
from .header import Top, digest, filled, find_top, is_note, known_top, table_width
from .second_header import without_second_header
from .splitting import TextRows

_SAMPLE_CELLS = 20_000  # the layout is judged on about so many cells,
_PLAIN_SAMPLE_CELLS = 2000  # or on so many if nearly all rows hold numbers,
_SAMPLE_ROWS = 12  # and on at least so many rows, to get past the titles of a wide table
_MOST_LISTED = 8  # row numbers in a note
_GEO_METADATA = re.compile(r"![A-Za-z]+_\S+")


class _Grid:
    """Reads the rows in one pass, and keeps the numbers of those that it sets aside."""

    def __init__(self, source: Iterable[Row | Block], request: Request) -> None:
        self.source, self.request, self.cells = source, request, request.layout_cells()
        self.width = 0
        self.names: list[str] | None = None
        self.given: dict[int, Entry] = {}
        self.is_geo = False
        self.skipped: list[int] = []
        self.blank: list[int] = []
        self.bare: set[int] = set()  # rows with only one cell filled
        self.ragged: list[Row] = []

    def read(self) -> Table:
        rows = self._rows_with_content()
        sample = _take_sample(rows, self.cells)
        start = self._read_top(sample)
        body = [row for row in sample[start:] if len(row.cells) >= self.width]
        body = [row for row in body if not is_note(row, self.cells, self.width)]
        if not body:
            raise self._no_table()
        if not (self.request.long or self.request.transpose):
            self.given = self.request.codebook.entries(self.names, self.width)
        wanted = self._wanted_columns()
        delimiter = None
        if isinstance(self.source, TextRows):
            delimiter = self.source.delimiter
            self.source.width = self.width
        deciding = wanted[-1:] if self.request.long else wanted
        top_cells = islice((row.cells[k] for row in body for k in deciding), _SAMPLE_CELLS)
        self.request.cells.settle_decimal(top_cells, delimiter == ";", self.request.notes)
        first = next((k for k in wanted if any(clean(row.cells[k]) for row in body)), 0)
        as_written = self._possible_names(first, wanted, body)

        rows = self._full_rows(chain(sample[start:], rows))
        table = read_body(rows, self.width, delimiter, self.request, as_written, deciding)
        table.column_names = self.names
        if len(table.lines) and not self.request.long:
            table = self._without_footnotes(table, first)
            if self.names is None and self.request.header is None and not self._lacks_header(sample[start]):
                table = _with_numeric_header(table, [k for k in wanted if k >= first], self.request.notes)
            elif self.request.answers and not (self.request.codebook.of_model or self.request.transpose):
                n_rows, table = len(table.lines), without_second_header(table, self.request)
                if len(table.lines) < n_rows:
                    self.request.layout["lower_headers"].append(digest(sample[start]))
                    self.request.layout["upper_header"] = self.names
        self._report(table)
        return table

    def _lacks_header(self, first: Row) -> bool:
        """Whether the fitted file had none, so that this row is data unless it numbers the columns from 0."""
        if self.request.codebook.layout.get("header") is not False:
            return False
        numbered = [clean(cell) for cell in first.cells[1:]]
        return len(numbered) < 2 or numbered not in ([str(k + shift) for k in range(len(numbered))] for shift in (0, 1))

    def _find_top(self, sample: list[Row]) -> Top:
        if self.request.long:
            return self._long_top(sample)
        of_model = self.request.codebook.of_model
        top = find_top(sample, self.cells, self.width)
        if self.request.transpose and self.request.answers and top.header is not None:
            below = range(sample.index(top.header) + 1, top.start)  # answers then recur along the rows
            start = next((k for k in below if 2 < len(set(sample[k].cells)) < len(sample[k].cells) / 2), top.start)
            return Top(top.header, start)
        if of_model is None or self.request.header is False:
            return top
        return known_top(sample, of_model, top, self.cells, self.request.answers) or top

    def _rows_with_content(self) -> Iterator[Row | Block]:
        for row in self.source:
            if isinstance(row, Block):
                yield row
            elif not any(map(clean, row.cells)):
                if len(row.cells) > 1:
                    self.blank.append(row.number)
            elif _GEO_METADATA.fullmatch(clean(row.cells[0])):
                self.is_geo = True
                self.skipped.append(row.number)
            elif self.request.long and (len(filled(row)) == 1 or clean(row.cells[0]).startswith("# ")):
                self.skipped.append(row.number)
            else:
                yield row

    def _no_table(self) -> ValueError:
        if self.is_geo:
            return ValueError("this GEO series matrix has no table of values; they are in the series' other files")
        if not self.width:
            return ValueError("it is empty")
        return ValueError("no rows of numbers were found; see --delimiter, --header and --sheet")

    def _read_top(self, sample: list[Row]) -> int:
        """Set the width and the names, and return the position in the sample at which the data start."""
        if not sample:
            raise self._no_table()
        self.width = table_width(sample, self.cells)
        header, start = self._find_top(sample)
        assume_none = self.request.header is None and self.request.answers and self._lacks_header(header or sample[0])
        if (self.request.header is False or assume_none) and self.request.answers:  # any full row of words is data
            header = None
            start = next((k for k, row in enumerate(sample) if len(filled(row)) > self.width / 2), start)
        elif self.request.header is False and header is not None:
            start = sample.index(header)
            header = None
        elif header is None and start < len(sample) and self._is_header(sample[start:]):
            header, start = sample[start], start + 1
        self.skipped += [row.number for row in sample[:start] if row is not header]
        if header is not None and start < len(sample):
            self.names = self._names(header, sample[start:])
            self.request.layout["lower_headers"] = [digest(row) for row in sample[:start] if row.number > header.number]
        return start

    def _long_top(self, sample: list[Row]) -> Top:
        """The header of a long table holds the names that --long gives, or a word above the values."""
        names = {key for key in self.request.long if not key.isdecimal()}
        for k, row in enumerate(sample):
            if names & set(map(clean, row.cells)):
                return Top(row, k + 1)
        start = next((k for k, row in enumerate(sample) if not clean(row.cells[0]).startswith("#")), 0)
        from_end = position("--long", self.request.long[2], None, self.width) - self.width  # R's header is short
        if -from_end <= len(sample[start].cells) and self.cells.is_word(sample[start].cells[from_end]):
            return Top(sample[start], start + 1)
        return Top(None, start)

    def _is_header(self, rows: list[Row]) -> bool:
        """Whether the first of these rows is one, though it looks like data."""
        names = clean_all(filled(rows[0]))
        return bool(self.request.header or self.request.codebook.knows(names) or self._is_short_header(rows))

    def _is_short_header(self, rows: list[Row]) -> bool:
        """R writes no header field above the row names."""
        if len(rows) < 2 or len(rows[0].cells) != self.width - 1:
            return False
        firsts = [row.cells[0] for row in rows[1:]]
        counted = [clean(cell) for cell in firsts] == [str(k + 1) for k in range(len(firsts))]
        return counted or sum(map(self.cells.is_word, firsts)) > sum(map(self.cells.is_number, firsts))

    def _names(self, header: Row, below: list[Row]) -> list[str]:
        names = clean_all(header.cells)
        if names[0] == "#" and len(names) > self.width:
            names = names[1:]
        elif names[0].startswith("# "):
            names[0] = names[0][2:]
        last_is_used = any(clean(row.cells[self.width - 1]) for row in below if len(row.cells) >= self.width)
        if len(names) == self.width - 1 and (names[-1] == "" or last_is_used):
            names.insert(0, "")
        if any(names[self.width :]):
            raise ValueError(
                f"the header on row {header.number} has {len(names)} fields, but rows have {self.width}; "
                f"see --header and --delimiter, or pass --skip-rows {header.number} if that row is no header"
            )
        self.request.notes.append(f"row {header.number} is the header (--no-header if it is data)")
        names = (names + [""] * self.width)[: self.width]
        of_model = self.request.codebook.of_model
        return of_model.names if of_model and of_model.names and names == of_model.layout.get("upper_header") else names

    def _wanted_columns(self) -> list[int]:
        if self.request.long:
            return [position("--long", key, self.names, self.width) for key in self.request.long]
        # Until a header of numbers has been found, its names cannot be looked up.
        keys = [key for key in self.request.skip_columns if self.names or (key.isdecimal() and int(key) <= self.width)]
        unwanted = {position("--skip-column", key, self.names, self.width) for key in keys}
        return [k for k in range(self.width) if k not in unwanted]

    def _possible_names(self, first: int, wanted: list[int], body: list[Row]) -> set[int]:
        """The columns whose spelling matters: 007 as an identifier, or None as an answer."""
        if self.request.long:
            in_words = self.request.codebook or any(self.cells.is_word(row.cells[wanted[2]]) for row in body)
            return set(wanted if self.request.answers and in_words else wanted[:2])
        if self.request.answers and self.request.codebook and not self.given:  # its columns may be the matrix's rows
            return set(wanted)
        columns = {first}
        columns |= {k for k, own in self.given.items() if own.role in ("name", "describe") or has_word_levels(own)}
        if self.names:
            columns |= {k for k in wanted if self.names[k] and is_id_name(self.names[k])}
        if self.request.answers:
            columns |= {k for k in wanted if not any(self.cells.is_number(row.cells[k]) for row in body)}
            columns |= {k for k in wanted if any(clean(row.cells[k]).lower() == "none" for row in body)}
        return columns

    def _full_rows(self, rows: Iterator[Row | Block]) -> Iterator[Row | Block]:
        """The rows of the table itself, each of its full width."""
        needed = self.width  # the fields that a row must have; unnamed or unused ones at its end may be left off
        if self.request.long:
            needed = max(self._wanted_columns()) + 1
        elif self.names is not None:
            needed = max((k + 1 for k, name in enumerate(self.names) if name), default=0)
        for row in rows:
            if isinstance(row, Block):
                yield row
            elif is_note(row, self.cells, self.width):
                self.skipped.append(row.number)
            elif len(row.cells) < needed or any(map(clean, row.cells[self.width :])):
                self.ragged.append(row)
            else:
                if _has_one_cell(row):
                    self.bare.add(row.number)
                yield Row(row.number, [*row.cells[: self.width], *[""] * (self.width - len(row.cells))])

    def _without_footnotes(self, table: Table, first: int) -> Table:
        """Drop last rows such as `Source: census,,,`, but not a name like the others with every cell missing."""
        if self.width == 1 or not self.bare:
            return table
        names = table.written(first)
        named = table.count_words(first) > table.count_numbers(first)
        full = [name for name, line in zip(names, table.lines, strict=True) if line not in self.bare]
        most_spaces = max((name.count(" ") for name in full), default=0)
        end, entry = len(names), self.given.get(first, Entry())
        if self.request.codebook.of_model and entry.role == "name":  # a few new rows do not show what names look like
            named, most_spaces = True, max(most_spaces, self.request.codebook.layout.get("most_spaces", 0))
        self.request.layout["most_spaces"] = most_spaces
        while end > 1 and table.lines[end - 1] in self.bare and self.cells.is_word(last := names[end - 1]):
            if last in entry.levels or last in full:
                break
            if named and ": " not in last and last.count(" ") <= most_spaces:
                break
            end -= 1
        self.skipped += table.lines[end:].tolist()
        return table.take(slice(end))

    def _report(self, table: Table) -> None:
        notes = self.request.notes
        if self.skipped:
            notes.append(f"skipped as titles, comments or notes: row(s) {listed(sorted(self.skipped), _MOST_LISTED)}")
        if len(table.lines) and (inside := [k for k in self.blank if table.lines[0] - 1 <= k < table.lines[-1]]):
            notes.append(f"skipped as blank: row(s) {listed(inside, _MOST_LISTED)}")
        if self.ragged:
            table.problems.append(ragged_problem(self.ragged, self.width))


def ragged_problem(rows: list[Row], width: int) -> str:
    """The message for rows of the wrong length."""
    problem = f"row {rows[0].number} has {len(rows[0].cells)} fields, but the others have {width}"
    numbers = [row.number for row in rows]
    if len(rows) > 1:
        problem += f", and the length is also wrong on row(s) {listed(numbers[1:], _MOST_LISTED)}"
    if len(rows) > 3 * _MOST_LISTED:
        return f"{problem}; see --delimiter"
    return f"{problem}; mend the file, or pass --skip-rows {','.join(map(str, numbers))}"


def _has_one_cell(row: Row) -> bool:
    present = filter(clean, row.cells)
    return next(present, None) is not None and next(present, None) is None


def _take_sample(rows: Iterator[Row | Block], cells: Cells) -> list[Row]:
    sample, n_cells, n_with_numbers = [], 0, 0
    for row in rows:
        assert isinstance(row, Row)  # blocks come only once the width is known
        sample.append(row)
        n_cells += len(row.cells)
        n_with_numbers += len(row.cells) > 2 and cells.is_number(row.cells[-1])
        is_plain = n_with_numbers > 0.8 * len(sample)
        if len(sample) >= _SAMPLE_ROWS and n_cells > (_PLAIN_SAMPLE_CELLS if is_plain else _SAMPLE_CELLS):
            break
    return sample


def _with_numeric_header(table: Table, wanted: list[int], notes: list[str]) -> Table:
    """Take the first row for a header if its numbers count or label the columns, as years and doses do."""
    line, below = table.lines[0], table.take(slice(1, None))
    numeric = [k for k in wanted[1:] if not table.count_words(k) or table.count_numbers(k)]
    numeric = [k for k in numeric if not (table.count_words(k) and table.texts[k].is_word[0])]  # named by a word
    if not (wanted and len(below.lines) and _first_row_is_names(table, below, wanted[0], numeric)):
        notes.append(f"no header: assumed that row {line} is data (--header if it holds names)")
        return table
    notes.append(f"assumed that the numbers on row {line} are a header (--no-header if they are data)")
    below.column_names = [
        table.written(k, 1)[0] if np.isnan(number) and k in table.texts else clean(number)
        for k, number in enumerate(table.numbers[0].tolist())
    ]
    below.header_is_numbers = True
    return below


def _first_row_is_names(table: Table, below: Table, first: int, numeric: list[int]) -> bool:
    while numeric and np.isnan(table.column(numeric[-1])).all():  # left by trailing separators
        numeric = numeric[:-1]
    top, rest = table.dense_columns(numeric)[0], below.dense_columns(numeric)
    corner, corner_number = table.written(first, 1)[0], table.column(first)[0]
    if not below.count_words(first) and not np.isnan(corner_number):
        whole = table.dense_columns([first, *numeric])
        return looks_like_names(whole[0], whole[1:])
    distinct = len(np.unique(top)) == len(top) > 0 and not np.isnan(top).any()
    above_names = bool(corner or below.count_words(first)) or looks_like_names(below.column(first), rest.T)
    return (distinct and is_id_name(corner) and above_names) or looks_like_names(top, rest)


def read_grid(source: Iterable[Row | Block], request: Request) -> Table:
    return _Grid(source, request).read()

"""Split lines of text into cells, but only those lines that need a closer look than the compiled parser takes."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from itertools import count, islice, takewhile

import numpy as np

from ..cells import PADDING, Block, Row

_WORD = re.compile(r'"((?:[^"]|"")*)"|([^ \t\r\n]+)')
_BLOCK_CELLS = 2**17  # are checked at a time: enough for NumPy to pay off, and few enough to stay in the cache


def _count_per_line(is_counted: np.ndarray, line_starts: np.ndarray) -> np.ndarray:
    return np.add.reduceat(is_counted.view(np.uint8), line_starts, dtype=np.uint32)


def _is_one_of(characters: str) -> np.ndarray:
    """For each value of a byte, whether it occurs in these characters."""
    return np.bincount(list(characters.encode()), minlength=256) > 0


class TextRows:
    """Iterates over rows. Once the table's `width` has been set, runs of ordinary lines come as blocks."""

    def __init__(self, lines: Iterable[str], delimiter: str, skip_rows: Collection[int] = ()) -> None:
        self.delimiter = delimiter
        self.width: int | None = None
        self._skip_rows = skip_rows
        self._lines = iter(lines)
        self._buffer: list[str] = []  # the lines that have been taken but not passed on

    def __iter__(self) -> Iterator[Row | Block]:
        first = 1  # the number of the buffer's first line
        while self._line(0) is not None:
            odd = [0]
            n_lines = 1
            if self.width is not None:
                self._buffer += islice(self._lines, _BLOCK_CELLS // self.width)
                n_lines = len(self._buffer)
                odd = self._odd_lines(first)
            done = 0
            for k in [*odd, n_lines]:
                if done < k:
                    yield Block(range(first + done, first + k), "".join(self._buffer[done:k]))
                    done = k
                if done == k < n_lines:  # else a quoted cell has taken this line with it
                    cells, n_taken = self._split(k)
                    if first + k not in self._skip_rows:
                        yield Row(first + k, cells)
                    done += n_taken
            first += done
            del self._buffer[:done]

    def _line(self, k: int) -> str | None:
        """Line k of the buffer, or None past the end of the file."""
        if k == len(self._buffer):
            self._buffer += islice(self._lines, 1)
        return self._buffer[k] if k < len(self._buffer) else None

    def _odd_lines(self, first: int) -> list[int]:
        """The buffer's lines that have the wrong width or hard quoting, or may be comments, footnotes or blank."""
        lines, mark = self._buffer, self.delimiter
        if not lines[-1].endswith("\n"):
            lines[-1] += "\n"
        outline = "".join(lines)
        if '"' in outline:  # a cell that is simply quoted counts as one character
            edge = re.escape(mark) + r"\n"
            outline = re.sub(rf'"(?<![^{edge}]")[^"\n]*"(?![^{edge}])', " " if mark != " " else "x", outline)
        codes = np.frombuffer(outline.encode(), np.uint8)
        ends = np.flatnonzero(codes == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)
        if mark == " ":
            is_gap = (codes == ord(" ")) | (codes == ord("\t")) | (codes == ord("\n"))
            n_fields = _count_per_line(~is_gap & np.roll(is_gap, 1), starts)
        else:
            n_fields = _count_per_line(codes == ord(mark), starts) + 1
        odd = (n_fields != self.width) | _is_one_of("#/!")[codes[starts]]
        if '"' in outline:
            odd |= _count_per_line(codes == ord('"'), starts) > 0

        margin = mark + PADDING + '"\n'
        is_margin = _is_one_of(margin)
        for k in np.flatnonzero(is_margin[codes[starts]] | is_margin[codes[ends - 1]]).tolist():
            if mark not in lines[k].strip(margin):  # at most one cell is filled
                odd[k] = True
        if len(self._skip_rows):
            odd |= [first + k in self._skip_rows for k in range(len(lines))]
        return np.flatnonzero(odd).tolist()

    def _split(self, k: int) -> tuple[list[str], int]:
        """The cells of the row that starts on line k of the buffer, and how many lines it takes."""
        line = self._buffer[k]
        if self.delimiter == " ":
            if '"' not in line and line.isascii():
                return line.split(), 1
            return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)], 1
        plain = line.rstrip("\n").split(self.delimiter)
        if '"' not in line:
            return plain, 1
        onward = takewhile(bool, (self._line(later) or "" for later in count(k)))  # a quoted cell may span lines
        reader = csv.reader(onward, delimiter=self.delimiter, skipinitialspace=True)
        try:
            cells = next(reader)
        except csv.Error:  # the cell never ends
            return plain, 1
        if reader.line_num > 1 and self._buffer[k + 1].count(self.delimiter) + 1 == len(plain) >= max(len(cells), 2):
            return plain, 1  # the next line is a whole row, so the quotation mark was a stray one
        return cells, reader.line_num


def split_lines(lines: Iterable[str], delimiter: str) -> list[Row]:
    """Every line as a row of cells."""
    return [row for row in TextRows(lines, delimiter) if isinstance(row, Row)]

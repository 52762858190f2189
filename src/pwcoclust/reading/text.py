"""Rows of cells from delimited text: the encoding, the delimiter, and lines that are split no further than needed."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import IO

import numpy as np

from ..limits import MAX_TABLE_CELLS, check_cells
from .cells import Cells, Row
from .containers import check_bytes, head

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "whitespace"}
_WORD = re.compile(r'"((?:[^"]|"")*)"|([^ \t\r\n]+)')
_CHUNK, _SAMPLE_LINES, _SAMPLE_CHARACTERS = 2**18, 100, 400


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, _CHUNK), b"")


def _check_size(file: IO[bytes]) -> None:
    """Every cell ends in a separator or in a run of spaces, so those are counted before anything is built."""
    check_bytes(size := file.seek(0, io.SEEK_END))
    counts: Counter[int] = Counter()
    for chunk in _chunks(file) if size > MAX_TABLE_CELLS else ():
        codes = np.frombuffer(chunk, np.uint8)
        counts.update({mark: np.count_nonzero(codes == mark) for mark in b",;\t|\n"})
        counts[32] += int(np.count_nonzero((codes[1:] == 32) & (codes[:-1] != 32)))
        check_cells(max(counts.values()), "the table so far", MAX_TABLE_CELLS)


def _find_encoding(file: IO[bytes], encoding: str | None, notes: list[str]) -> str:
    start = head(file, 2000)
    encoding = encoding or next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        b"a\0\0\0".decode(encoding or "utf-8", "ignore")  # refuses codecs that are not for text
        for _ in codecs.iterdecode(_chunks(file), encoding or "utf-8"):
            pass
    except LookupError:
        raise ValueError(f"--encoding: {encoding!r} is not a known encoding") from None
    except UnicodeError as error:
        if encoding:
            raise ValueError(f"it is not text in {encoding} ({error}); see --encoding") from None
        texts = codecs.iterdecode(_chunks(file), "utf-8", "replace")
        damaged = sum(len(re.findall("[^\0-\x7f\ufffd]", text)) - text.count("\ufffd") for text in texts) > 0
        guess = "UTF-8 with stray bytes" if damaged else "cp1252"
        notes.append(f"text that is not valid UTF-8: assumed {guess}, which matters only for names (see --encoding)")
        return "utf-8" if damaged else "cp1252"
    notes.append(f"text in {encoding or 'utf-8'}")
    return encoding or "utf-8"


def text_lines(file: IO[bytes], encoding: str | None, notes: list[str]) -> Iterator[str]:
    _check_size(file)
    encoding = _find_encoding(file, encoding, notes)
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, "replace")
    for line in chain([text.readline().lstrip("\ufeff")], text):
        if "\0" in (line := line.rstrip("\0\x1a")):
            raise ValueError("it is not text, nor in any format that pwcoclust knows")
        yield line


class TextRows:
    """Iterates over rows. Once `pack` has said where the data lie, plain lines keep those cells as one string."""

    def __init__(self, lines: Iterable[str], delimiter: str) -> None:
        self._lines, self._delimiter = enumerate(lines, 1), delimiter
        self._span: tuple[int, int, int] | None = None

    def pack(self, before: int, count: int, after: int) -> None:
        self._span = before, count, after

    def _split(self, number: int, line: str) -> Row:
        if self._delimiter == " ":
            if '"' not in line and line.isascii():
                return Row(number, [*line.split()])
            return Row(number, [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)])
        if '"' not in line:
            return Row(number, [*line.rstrip("\n").split(self._delimiter)])
        more = (later for _, later in self._lines)  # a quoted cell may span lines
        reader = csv.reader(chain([line], more), delimiter=self._delimiter, skipinitialspace=True)
        try:
            return Row(number, [*next(reader)])
        except csv.Error as error:
            raise ValueError(f"line {number}: {error}; is a quote left open?") from None

    def _packed(self, number: int, line: str, before: int, count: int, after: int) -> Row | None:
        mark = self._delimiter
        *front, data = line.rstrip("\n").split(mark, before)
        data, *back = data.rsplit(mark, after)
        if '"' in data or data.count(mark) != count - 1 or len(front) + len(back) != before + after:
            return None
        edges = front + back
        if '"' in line:
            edges = [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in edges]
            if any('"' in cell for cell in edges):
                return None
        if line[0] in "#/!" or not data.strip(mark + " \t"):  # perhaps a comment, or a blank row
            return None
        return Row(number, [*edges], data.replace(mark, "\n"))

    def __iter__(self) -> Iterator[Row]:
        for number, line in self._lines:
            packed = self._span and self._delimiter != " " and self._packed(number, line, *self._span)
            yield packed or self._split(number, line)


def _plausibility(sample: list[str], delimiter: str, cells: Cells) -> float:
    """How well the delimiter turns the lines into a rectangle of numbers; the first field may be a name."""
    rows = [row.cells for line in sample for row in TextRows([line], delimiter)]
    shares = [sum(cells.value(cell) is not None for cell in row[1:]) / (len(row) - 1) for row in rows if len(row) > 1]
    if not shares or len(shares) < len(rows) / 4:
        return 0.0
    regular = Counter(map(len, rows)).most_common(1)[0][1] / len(rows)
    whole = sum(cells.value(row[0]) is not None for row in rows if row) / len(rows)
    return sum(shares) / len(rows) + 0.05 * regular + 0.01 * whole


def _find_delimiter(sample: list[str], cells: Cells) -> str:
    scores = {delimiter: _plausibility(sample, delimiter, cells) for delimiter in _DELIMITERS}
    best = max(scores.values())
    # Whitespace also splits what tabs or padded delimiters separate, but loses empty cells, so it must win clearly.
    return next(delimiter for delimiter, score in scores.items() if score >= best - 0.1 * (scores[" "] == best))


def _sample(lines: Iterator[str], skip_rows: Container[int]) -> tuple[list[str], list[str]]:
    """The lines that were taken, and of them the starts of those that are not comments."""
    taken: list[str] = []
    sample: list[str] = []
    room = 4 * _CHUNK
    for line in islice(lines, 100 * _SAMPLE_LINES):
        taken.append(line)
        if line.strip() and len(taken) not in skip_rows and not line.startswith(("#", "!")):
            sample.append(line if len(line) < 5 * _SAMPLE_CHARACTERS else line[:_SAMPLE_CHARACTERS])
            room -= len(line) if len(line) >= 5 * _SAMPLE_CHARACTERS else 40 * len(line)
            if len(sample) == _SAMPLE_LINES or (room < 0 and len(sample) >= 12):
                break
    return taken, sample or [line[:_SAMPLE_CHARACTERS] for line in taken[:_SAMPLE_LINES] if line.strip()]


def text_rows(
    lines: Iterator[str], cells: Cells, delimiter: str | None, skip_rows: Container[int], notes: list[str]
) -> TextRows:
    taken, sample = _sample(lines, skip_rows)
    if taken and (declared := re.fullmatch(r'"?sep=(.)"?[ \t;,]*\n', taken[0])):  # Excel's hint
        delimiter, taken[0] = delimiter or declared[1], "\n"
    if delimiter == "::" or (not delimiter and sample and all(line.count("::") > 1 for line in sample)):  # MovieLens'
        notes.append("'::'-separated")
        return TextRows((line.replace("::", "\t") for line in chain(taken, lines)), "\t")
    delimiter = {"\\t": "\t", **{name: mark for mark, name in _DELIMITERS.items()}}.get(delimiter or "", delimiter)
    delimiter = delimiter or _find_delimiter(sample, cells)
    if len(delimiter) != 1:
        raise ValueError(f"--delimiter must be one character, 'tab' or 'whitespace', not {delimiter!r}")
    notes.append(f"{_DELIMITERS.get(delimiter, repr(delimiter))}-separated")
    cells.prefer_comma = delimiter == ";"
    return TextRows(chain(taken, lines), delimiter)

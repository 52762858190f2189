"""Rows of cells from delimited text: the encoding, the delimiter and the decimal mark."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from itertools import islice

from ..limits import MAX_TABLE_CELLS, check_cells
from .cells import Cells, Row

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "whitespace"}
_WORD = re.compile(r'"((?:[^"]|"")*)"|([^ \t\r\n]+)')
_SAMPLE_CHARACTERS = 200_000


def _decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    head = content[:2000]
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
        notes.append(f"text in {encoding or 'utf-8'}")
    except LookupError:
        raise ValueError(f"--encoding: {encoding!r} is not a known encoding") from None
    except UnicodeError as error:
        if encoding:
            raise ValueError(f"it is not text in {encoding} ({error}); see --encoding") from None
        lenient = content.decode("utf-8", errors="replace")
        damaged = len(re.findall("[^\0-\x7f\ufffd]", lenient)) > lenient.count("\ufffd")
        text = lenient if damaged else content.decode("cp1252", errors="replace")
        guess = "UTF-8 with stray bytes" if damaged else "cp1252"
        notes.append(f"text that is not valid UTF-8: assumed {guess}, which matters only for names (see --encoding)")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise ValueError("it is not text, a spreadsheet or a NumPy array")
    return text


def _split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for number, line in enumerate(lines, 1):
            yield Row(number, [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)])
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for fields in reader:
            yield Row(reader.line_num, list(fields))
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}; is a quote left open?") from None


def _sample(text: str, skip_rows: Container[int]) -> list[str]:
    """The first lines, less comments, cut short if they are very wide."""
    numbered = enumerate(io.StringIO(text[: 50 * _SAMPLE_CHARACTERS], newline=None), 1)
    lines = (line for number, line in numbered if line.strip() and number not in skip_rows)
    first = [line[: _SAMPLE_CHARACTERS // 100] for line in islice(lines, 200)]
    return [line for line in first if not line.startswith(("#", "!"))] or first


def _plausibility(sample: list[str], delimiter: str, cells: Cells) -> float:
    """How well the delimiter turns the lines into a rectangle of numbers; the first field may be a name."""
    rows = [row.cells for row in _split(sample, delimiter)]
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


def text_rows(
    content: bytes,
    cells: Cells,
    delimiter: str | None,
    encoding: str | None,
    skip_rows: Container[int],
    notes: list[str],
) -> Iterator[Row]:
    text = _decode(content, encoding, notes)
    if declared := re.match(r'"?sep=(.)"?[ \t;,]*(?=[\r\n])', text):  # Excel's hint
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    check_cells(max(map(text.count, ",;\t|\n")), "the table", MAX_TABLE_CELLS)
    delimiter = {"\\t": "\t", **{name: mark for mark, name in _DELIMITERS.items()}}.get(delimiter or "", delimiter)
    delimiter = delimiter or _find_delimiter(_sample(text, skip_rows), cells)
    if len(delimiter) != 1:
        raise ValueError(f"--delimiter must be one character, 'tab' or 'whitespace', not {delimiter!r}")
    notes.append(f"{_DELIMITERS.get(delimiter, repr(delimiter))}-separated")
    cells.prefer_comma = delimiter == ";"
    return _split(io.StringIO(text, newline=None), delimiter)

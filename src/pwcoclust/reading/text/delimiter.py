"""Find the delimiter of a text file, and split its lines there."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..cells import Cells, clean
from ..request import Request
from .splitting import TextRows, split_lines

_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "whitespace"}
_OPENING_QUOTE = re.compile(r'(^|[,;\t| ])"([^"]|"")*$')
_CLOSING_QUOTE = re.compile(r'^([^"]|"")*"([,;\t| ]|$)')
_SAMPLE_LINES = 100  # the delimiter is judged on at most so many lines,
_FEWEST_SAMPLE_LINES = 12  # on at least so many, to get past the titles,
_SAMPLE_CHARACTERS = 4000  # and between those bounds on about so much text
_LONGEST_SAMPLE_LINE = 2000  # the start of a longer line says enough
_SAMPLE_FIELDS = 50  # as do so many of its fields
_LONGEST_PREAMBLE = 10_000  # lines of comments that may stand above the table


class _Fit(NamedTuple):
    """How well a delimiter turns lines into a rectangle of numbers."""

    score: float
    regularity: float  # the share of lines that have the commonest number of fields


def _fit(sample: list[str], delimiter: str, cells: Cells) -> _Fit:
    rows = [row.cells for line in sample for row in split_lines([line], delimiter)]
    # The first field may be a name, so it only breaks ties.
    shares = [
        1 - sum(map(cells.is_word, row[1:_SAMPLE_FIELDS])) / len(row[1:_SAMPLE_FIELDS]) for row in rows if len(row) > 1
    ]
    if not shares or len(shares) < len(rows) / 4:
        return _Fit(0.0, 0.0)
    regularity = Counter(len(row) for row in rows if len(row) > 1).most_common(1)[0][1] / len(rows)
    first_share = sum(not cells.is_word(row[0]) for row in rows if row) / len(rows)
    return _Fit(sum(shares) / len(rows) + 0.05 * regularity + 0.01 * first_share, regularity)


def _has_decimal_commas(sample: list[str], delimiter: str, cells: Cells) -> bool:
    """Whether, between these delimiters, most lines with a comma have one inside a number."""
    rows = [row.cells for line in sample if "," in line for row in split_lines([line], delimiter)]
    return sum(any("," in str(cell) and cells.is_number(cell) for cell in row) for row in rows) > len(rows) / 2


def _find_delimiter(sample: list[str], cells: Cells) -> str:
    fits = {delimiter: _fit(sample, delimiter, cells) for delimiter in _DELIMITERS}
    spaces = fits.pop(" ")
    rivals = [mark for mark in fits if mark != "," and fits[mark].regularity >= fits[","].regularity > 0]
    if any(_has_decimal_commas(sample, mark, cells) for mark in rivals):  # cutting them would always yield numbers
        del fits[","]
    delimiter = max(fits, key=lambda mark: fits[mark].score)
    best = fits[delimiter]
    # In a table of words, a delimiter that cuts through answers such as "1 - Poor" finds the most numbers.
    steadiest = max(fits, key=lambda mark: fits[mark].regularity)
    winner = max(best, spaces)
    if winner.score < 0.7 and fits[steadiest].regularity > max(winner.regularity, 0.9):
        return steadiest
    # Whitespace also splits what tabs or padded delimiters separate, but loses empty cells, so it must win clearly.
    if spaces.score > best.score + 0.1 or (best.score == 0 and spaces.regularity > 0.9):
        return " "
    return delimiter


def _is_inside_cell(line: str, was_inside: bool) -> bool:
    """Whether a quoted cell goes on after this line."""
    if line.count('"') % 2 == 0:
        return was_inside
    return not was_inside and bool(_OPENING_QUOTE.search(line))


def _sample(lines: Iterator[str], skip_rows: Container[int]) -> tuple[list[str], list[str]]:
    """The lines that were taken, and the starts of the rows among them that are not comments."""
    taken: list[str] = []
    sample: list[str] = []
    row: list[str] = []  # the lines of a row whose quoted cell has line breaks
    for line in islice(lines, _LONGEST_PREAMBLE):
        taken.append(line)
        if _is_inside_cell(line, bool(row)):
            row.append(line)
            continue
        if row and _CLOSING_QUOTE.search(line):
            line = row[0].rstrip("\n") + line
        elif row:  # the quotation marks were stray ones
            sample += [own[:_LONGEST_SAMPLE_LINE] for own in row[:_SAMPLE_LINES]]
        row = []
        if line.strip() and len(taken) not in skip_rows and not line.startswith(("#", "!")):
            sample.append(line[:_LONGEST_SAMPLE_LINE])
            enough = len(sample) >= _FEWEST_SAMPLE_LINES and sum(map(len, sample)) > _SAMPLE_CHARACTERS
            if enough or len(sample) >= _SAMPLE_LINES:
                break
    sample += [own[:_LONGEST_SAMPLE_LINE] for own in row[:_SAMPLE_LINES]]
    return taken, sample or [line[:_LONGEST_SAMPLE_LINE] for line in taken[:_SAMPLE_LINES] if line.strip()]


def _fitted_delimiter(sample: list[str], request: Request) -> str | None:
    """The fitted file's delimiter if it suits this one, since a few new rows of words show too little."""
    of_model, delimiter = request.codebook.of_model, request.codebook.layout.get("delimiter")
    if of_model is None or not delimiter:
        return None
    rows = [row.cells for line in sample[:_FEWEST_SAMPLE_LINES] for row in split_lines([line], delimiter)]
    if of_model.names is None:
        return delimiter if rows and len(rows[-1]) == len(of_model.entries) else None
    names = set(of_model.names) - {""}
    return delimiter if any(len(names & set(map(clean, row))) > min(len(names), len(row)) / 2 for row in rows) else None


def text_rows(lines: Iterator[str], request: Request) -> TextRows:
    """The rows, split at the given delimiter or at the one that suits them best."""
    taken, sample = _sample(lines, request.skip_rows)
    delimiter = request.delimiter
    if taken and (declared := re.fullmatch(r'"?sep=(.)"?[ \t;,]*\n', taken[0])):  # Excel's hint
        delimiter, taken[0] = delimiter or declared[1], "\n"
    if delimiter == "::" or (not delimiter and sample and all(line.count("::") > 1 for line in sample)):  # MovieLens'
        request.notes.append("'::'-separated")
        return TextRows((line.replace("::", "\t") for line in chain(taken, lines)), "\t", request.skip_rows)
    spelled_out = {"\\t": "\t", **{name: mark for mark, name in _DELIMITERS.items()}}
    delimiter = delimiter or _fitted_delimiter(sample, request) or _find_delimiter(sample, request.layout_cells())
    request.layout["delimiter"] = delimiter = spelled_out.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise ValueError(f"--delimiter must be one character, 'tab' or 'whitespace', not {delimiter!r}")
    request.notes.append(f"{_DELIMITERS.get(delimiter, repr(delimiter))}-separated")
    lines = chain(taken, lines)
    if not delimiter.isascii():  # the compiled parser takes one byte
        return TextRows((line.replace(delimiter, "\x1f") for line in lines), "\x1f", request.skip_rows)
    return TextRows(lines, delimiter, request.skip_rows)

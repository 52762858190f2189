"""Find the header and the first row of data among the top rows of a text file or a sheet."""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...codebook import Codebook
from ..cells import PADDING, Cell, Cells, Row, clean
from ..columns.identifiers import is_id_name

_FACTOR = re.compile(r"(?i)(rep|replicate|time|day|hour|week|dose|batch|sample|run|trial|session|year|wave)s?")
_FULL_HEADER = 0.6  # a header fills at least this share of the cells that a row of data fills; a title fills fewer
_TYPICAL_ROWS = 9  # from the middle of the sample show how many cells a row of data fills
_JUDGED_WORDS = 100  # of one row are enough to tell names from answers
_KNOWN_ROWS = 30  # at the top, among which a known header is sought
_QUALTRICS_ROWS = 6  # its three header rows, with room for titles above them


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if not isinstance(cell, str) or cell.strip(PADDING)]


def _counts(row: Row, cells: Cells) -> tuple[int, int]:
    """How many of the cells after the first filled one are numbers or missing-value codes, and how many text."""
    values = [cells.value(cell) for cell in filled(row)[1:]]
    return len(values) - values.count(None), values.count(None)


def is_note(row: Row, cells: Cells, width: int) -> bool:
    """A comment, title or footnote: it begins with text and is not a row of the table."""
    first = next(filter(None, map(clean, row.cells)))
    if cells.value(first) is not None:
        return False
    if first.startswith(("#", "//")):
        numbers, texts = _counts(row, cells)
        return len(row.cells) != width or numbers <= texts
    return len(row.cells) == 1 < width


def table_width(sample: Sequence[Row], cells: Cells) -> int:
    """The usual length of the rows that end in a number, unless the table is plainly one of words."""
    lengths = Counter(len(row.cells) for row in reversed(sample))
    if len(lengths) == 1:
        return len(sample[0].cells)
    numeric = Counter(len(row.cells) for row in reversed(sample) if not cells.is_word(filled(row)[-1]))
    commonest, count = lengths.most_common(1)[0]
    if not numeric or (numeric.total() <= 2 < count and commonest > max(numeric)):
        return commonest
    return numeric.most_common(1)[0][0]


class Top(NamedTuple):
    header: Row | None  # if it is text; a header of numbers shows only against the whole table
    start: int  # the position in the sample of the first row of data, or the sample's length if there is none


def find_top(sample: list[Row], cells: Cells, width: int) -> Top:
    """Of several rows of text above the data, the header is the one with the most distinct names."""
    for k, row in enumerate(sample[:_QUALTRICS_ROWS]):
        if k > 0 and "ImportId" in clean(row.cells[-1]):  # Qualtrics writes names, questions, and then these codes
            return Top(sample[max(k - 2, 0)], k + 1)
    usual = float(np.median([len(filled(row)) for row in sample[len(sample) // 2 :][:_TYPICAL_ROWS]]))
    header = None
    for k, row in enumerate(sample):
        present, (numbers, texts) = filled(row), _counts(row, cells)
        named = cells.is_word(present[0])
        if header is not None:
            if _is_lower_header(sample, k, header, cells):
                header = row if len(set(present)) > len(set(filled(header))) else header
                continue
            if all(clean(cell) == "-" for cell in present):  # a row of units, none of which apply
                continue
            if _is_all_one_word(row, header, sample[k + 1 : k + 2], cells) or (not named and len(row.cells) >= width):
                return Top(header, k)
        if texts > numbers or (named and usual == 1) or "GWEIGHT" in row.cells[:5]:
            if len(row.cells) == width and _is_data_in_words(row, header, sample[k + 1 :], cells):
                return Top(header, k)
            wide = len(row.cells) >= width - 1 and len(present) >= max(_FULL_HEADER * usual, min(usual - 1, 2), 1)
            if wide and (header is None or _is_better_header(row, header, numbers)):
                header = row
            elif header is not None and len(row.cells) == width and numbers > 0:
                return Top(header, k)  # a row of data with several stray words, which must be reported
        elif not (is_note(row, cells, width) or (header is None and _is_caption(row, sample[k:], cells))):
            return Top(header, k)
    return Top(header, len(sample))


def digest(row: Row) -> int:
    """Enough to know a row again."""
    return zlib.crc32("\t".join(map(clean, filled(row))).encode(errors="replace"))


def known_top(sample: list[Row], of_model: Codebook, guess: Top, cells: Cells, answers: bool) -> Top | None:
    """For new rows: the header is the row that has the fitted file's names, and the data follow its lower headers."""
    names = set(of_model.layout.get("upper_header") or of_model.names or ()) - {""}
    if of_model.layout.get("transposed") and of_model.layout.get("header"):  # the fitted names then begin the rows
        start = next((k for k, row in enumerate(sample) if k and clean(row.cells[0]) in names), 0)
        if start and guess.header is None and clean(sample[start - 1].cells[0]) not in names:
            return Top(sample[start - 1], start)
    matches = [len(names.intersection(map(clean, row.cells))) for row in sample[:_KNOWN_ROWS]]
    header = sample[start := int(np.argmax(matches))]
    if matches[start] <= len(set(filled(header))) / 2 or len(header.cells) < len(sample[-1].cells) - 1:
        return None
    of_numbers = {} if answers else of_model.data_columns()
    data = [k for k, cell in enumerate(header.cells) if clean(cell) in of_numbers]
    for k, row in enumerate(sample[start + 1 :], start + 1):
        values = [row.cells[j] for j in data if j < len(row.cells)] if len(row.cells) == len(header.cells) else []
        holds_units = any(map(cells.is_word, values)) and not any(map(cells.is_number, values))
        is_coded = any("ImportId" in clean(own.cells[-1]) for own in sample[k : k + 2])
        if digest(row) not in of_model.layout.get("lower_headers", ()) and not (
            k < guess.start and (holds_units or is_coded)
        ):
            return Top(header, k)
    return Top(header, len(sample))


def _is_better_header(row: Row, header: Row, n_numbers: int) -> bool:
    margin = 2 if n_numbers else 0  # a row with numbers in it is more likely to be data
    return clean(header.cells[0]).startswith("#") or len(set(filled(row))) > len(set(filled(header))) + margin


def _holds_numbers(rows: Sequence[Row], k: int, cells: Cells) -> bool:
    column = [row.cells[k] for row in rows]
    return sum(map(cells.is_number, column)) > sum(map(cells.is_word, column))


def _is_data_in_words(row: Row, header: Row | None, below: Sequence[Row], cells: Cells) -> bool:
    """Whether a row that is mostly words is like the rows below it, as the rows of a survey are."""
    below = [later for later in below if len(later.cells) == len(row.cells)]
    if len(set(row.cells)) == len(row.cells) and any(later.cells == row.cells for later in below):
        return header is not None and row.cells != header.cells  # else a header that comes again
    places = [k for k, cell in enumerate(row.cells) if k > 0 and cell and cells.is_word(cell)][:_JUDGED_WORDS]
    # Names do not come again in their columns, and answers do.
    recurring = [k for k in places if any(later.cells[k] == row.cells[k] for later in below)]
    lower_half = below[len(below) // 2 :]
    if sum(not _holds_numbers(lower_half, k, cells) for k in recurring) > len(places) / 2:
        return True
    if header is None or _is_better_header(row, header, 0):
        return False
    # One word above numbers may be a stray, which must be reported. Several are units or further names.
    n_above_numbers = sum(_holds_numbers(lower_half, k, cells) for k in places)
    return n_above_numbers <= 1 and n_above_numbers < len(places)


def _is_lower_header(sample: list[Row], k: int, header: Row, cells: Cells) -> bool:
    """Under a header whose names repeat or have gaps: a row such as `dose,1,2,1,2`, or pandas' `gene,,,,`."""
    upper = next(
        row for row in sample if (len(row.cells) == len(header.cells) and _counts(row, cells)[1] > 0) or row is header
    )
    names, name = list(map(clean, upper.cells[1:])), clean(sample[k].cells[0])
    if len(filled(sample[k])) == 1 and name:
        return (sample[k - 1] is not upper and cells.value(name) is None) or (
            is_id_name(name) and not clean(upper.cells[0])
        )
    if len(set(names)) == len(names) or _counts(sample[k], cells)[1] > 0:
        return False
    above_index_name = k + 2 < len(sample) and len(filled(sample[k + 1])) == 1 < len(sample[k + 1].cells)
    return not name or bool(_FACTOR.fullmatch(name)) or above_index_name


def _is_all_one_word(row: Row, header: Row, below: Sequence[Row], cells: Cells) -> bool:
    """A named row such as `Ann,n.d.,n.d.` under a full header: data with an unknown code, which must be reported."""
    name, *rest = map(clean, row.cells)
    if len(set(rest)) != 1 or cells.value(rest[0]) is not None or len(filled(header)) < len(rest):
        return False
    if not name or is_id_name(name) or "unit" in name.lower() or clean(header.cells[0]).startswith("#"):
        return False
    return any(len(later.cells) == len(row.cells) and cells.value(later.cells[0]) is None for later in below)


def _is_caption(row: Row, rest: Sequence[Row], cells: Cells) -> bool:
    """A line such as `Title,,,`, or one such as `2024` or `Year,2024` with a fuller header below it."""
    if len(filled(row)) == 1 and cells.value(filled(row)[0]) is None:
        return True
    below = (later for later in rest[1:10] if len(filled(later)) > len(filled(row)))
    return len(filled(row)) <= 3 and any(_counts(later, cells)[0] == 0 for later in below)

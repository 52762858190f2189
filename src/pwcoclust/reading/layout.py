"""Decide which rows and columns are names and which are data."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from .cells import Cell, Cells, Row, clean
from .extras import all_whole, is_id_name

_FACTOR = re.compile(r"(?i)(rep|replicate|time|day|hour|week|dose|batch|sample|run|trial|session|year|wave)s?")


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if clean(cell)]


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
    numeric = [row for row in sample if cells.value(filled(row)[-1]) is not None]
    return Counter(len(row.cells) for row in reversed(numeric or sample)).most_common(1)[0][0]


def split_top(sample: list[Row], cells: Cells, width: int) -> tuple[Row | None, list[Row], int]:
    """The header if it is text, the other rows above the data, and where the data begin."""
    usual = float(np.median([len(filled(row)) for row in sample[len(sample) // 2 :]]))
    header, start = None, 0
    for start, row in enumerate(sample):
        present, (numbers, texts) = filled(row), _counts(row, cells)
        named = cells.value(present[0]) is None
        if header is not None and _is_lower_header(sample, start, header, cells):
            header = row if len(set(present)) > len(set(filled(header))) else header
            continue
        if header is not None and _is_all_one_word(row, header, sample[start + 1 : start + 2], cells):
            break
        if header is not None and not named and len(row.cells) >= width and set(map(clean, present)) != {"-"}:
            break
        if texts > numbers or (named and usual == 1) or "GWEIGHT" in row.cells[:5]:
            wide = len(row.cells) >= width - 1 and len(present) >= max(0.6 * usual, min(usual - 1, 2), 1)
            commented = header is not None and clean(header.cells[0]).startswith("#")
            if wide and (
                header is None or commented or len(set(present)) > len(set(filled(header))) + 2 * (numbers > 0)
            ):
                header = row
            elif header is not None and len(row.cells) == width and numbers > 0:
                break  # a data row with several text cells, which must be reported
        elif header is not None and {clean(cell) for cell in present} == {"-"}:
            continue  # a row of units, none of which apply
        elif not (is_note(row, cells, width) or (header is None and _is_caption(row, sample[start:], cells))):
            break
    else:
        raise ValueError(
            "no rows of numbers were found (the table is empty, or units or % signs make it text); see "
            "--delimiter, --decimal and --sheet"
        )
    return header, [row for row in sample[:start] if row is not header], start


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


def looks_like_names(line: np.ndarray, rest: np.ndarray) -> bool:
    """Whether numbers along an edge count or label the `rest`, whose rows run parallel to them."""
    if len(line) < 2 or rest.size == 0 or not np.isfinite(line).all() or len(np.unique(line)) < len(line):
        return False
    rest = rest[:200]
    steps = np.diff(line)
    if (np.diff(rest, axis=1) > 0).all(axis=1).mean() > 0.3 and len(line) > 3:
        return bool((steps == 1).all() and line[0] in (0, 1) and not all_whole(rest))  # rising is normal here
    rising, unlike = bool((steps > 0).all()), all_whole(line) and not all_whole(rest[np.isfinite(rest)])
    outside = line.min() > np.nanmax(rest, initial=-math.inf)
    if all_whole(line) and (steps == 1).all():
        return len(line) >= 6 or unlike or outside
    return (rising and len(line) >= 9) or (unlike and len(line) >= 4 and (rising or outside))


def look_like_identifiers(column: list[Cell], rest: np.ndarray, cells: Cells) -> bool:
    """Distinct whole numbers, with a few texts among them, beside values of another kind or size."""
    numbers = np.array([value for value in map(cells.value, column) if value is not None])
    rest = rest[:200][np.isfinite(rest[:200])]
    if len(numbers) < 4 or not rest.size or not all_whole(numbers) or len(set(column)) < 0.95 * len(column):
        return False
    return bool(
        np.median(numbers) > 10 * np.abs(rest).max()
        or (len(numbers) < len(column) and not all_whole(rest) and np.median(numbers) > np.abs(rest).max())
    )


def may_be_second_header(values: np.ndarray) -> bool:
    """Whether the first row counts, or is whole numbers above fractions."""
    below = values[1:20][np.isfinite(values[1:20])]
    unlike = values.shape[1] > 2 and below.size > 0 and all_whole(values[0]) and (below % 1 != 0).mean() > 0.8
    return bool(unlike) or looks_like_names(values[0], values[1:])

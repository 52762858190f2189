"""From rows of one width to typed columns. Text goes through pandas' compiled parser, a batch at a time."""

import csv
import io
import warnings
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pandas as pd

from ...utils.limits import MAX_TABLE_CELLS, check_cells
from ..cells import Block, Cell, Cells, Row
from ..columns.identifiers import all_whole
from ..request import Request
from ..table import Table, Texts

_BATCH_CELLS = 2**20  # a batch is small beside a large matrix, so that the matrix is never held twice,
_BATCH_ROWS = 2000  # but has at least so many rows, because the parser has a fixed cost for each column
_PADDING_SHOWS = 100_000  # within so many bytes; looking out for padding slows the parser by a third
_PANDAS_IS_EXACT = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)  # before, the last digit could be off


def _as_line(cells: Sequence[Cell], delimiter: str) -> str:
    line = io.StringIO()
    csv.writer(line, delimiter=delimiter, quoting=csv.QUOTE_ALL, lineterminator="\n").writerow(cells)
    return line.getvalue()


def _batches(rows: Iterator[Row | Block], size: int) -> Iterator[tuple[list[Row | Block], list[int]]]:
    """At least `size` rows at a time, with their numbers in the file."""
    batch: list[Row | Block] = []
    lines: list[int] = []
    for row in rows:
        batch.append(row)
        lines += row.numbers if isinstance(row, Block) else [row.number]
        if len(lines) >= size:
            yield batch, lines
            batch, lines = [], []
    if batch:
        yield batch, lines


def _parse(rows: list[Row | Block], delimiter: str, as_written: Collection[int], cells: Cells) -> pd.DataFrame:
    """A column with any cell that the parser does not know as a number is left as strings."""
    text = b"".join((row.text if isinstance(row, Block) else _as_line(row.cells, delimiter)).encode() for row in rows)
    gaps = {spell(word) for word in cells.missing_words for spell in (str.lower, str.upper, str.title)} | {"NaN"}
    # The parser blanks the gaps even in a converted column, where NA may be a name. A trailing space protects them.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)
        return pd.read_csv(
            io.BytesIO(text),
            sep=r"\s+" if delimiter == " " else delimiter,
            header=None,
            converters=dict.fromkeys(as_written, lambda cell: f"{cell} " if cell in gaps else cell),
            decimal=cells.decimal or ".",
            na_values=gaps,
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=f"{delimiter} ".encode() in text[:_PADDING_SHOWS],
            float_precision=None if _PANDAS_IS_EXACT else "round_trip",
        )


def _read_cells(column: pd.Series, cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """A column's numbers, and which of its cells are words. Each distinct cell is looked at once."""
    written = column.to_numpy(object)
    numbers, is_word = np.full(len(written), np.nan), cells.begin_as_words(written.tolist())
    unsure = np.flatnonzero(~is_word)
    codes, distinct = pd.factorize(written[unsure])
    # pandas takes TRUE for a Boolean, which here is a word. An absent cell has the code -1, so its NaN goes last.
    values = [None if isinstance(cell, bool) else cells.value(cell) for cell in distinct.tolist()] + [np.nan]
    numbers[unsure] = np.array(values, float)[codes]
    is_word[unsure] = np.array([value is None for value in values])[codes]
    return numbers, is_word


def _settle_decimal(texts: pd.DataFrame, numbers: np.ndarray, delimiter: str | None, request: Request) -> None:
    """The top of the file had only whole numbers, so a comma among the `texts` may yet be its decimal mark."""
    with_comma = [cell for cell in texts.to_numpy().ravel().tolist() if isinstance(cell, str) and "," in cell]
    if with_comma and delimiter is not None and not all_whole(numbers):
        request.cells.decimal = "."
    elif with_comma:
        request.cells.settle_decimal(with_comma, delimiter == ";", request.notes)


def read_body(
    rows: Iterator[Row | Block],
    width: int,
    delimiter: str | None,
    request: Request,
    as_written: Collection[int],
    wanted: Collection[int] = (),
) -> Table:
    """Type the columns. `delimiter` is None for a sheet.

    The columns `as_written` keep their text even if they hold only numbers. The `wanted` ones show the decimal mark.
    """
    cells = request.cells
    numbers = np.empty((0, width))
    lines: list[int] = []
    pieces = defaultdict(list)  # for each column of text, the batches in which it had any
    for batch, batch_lines in _batches(rows, max(_BATCH_ROWS, _BATCH_CELLS // width)):
        span = slice(len(lines), len(lines) + len(batch_lines))
        check_cells(span.stop * width, "the table", MAX_TABLE_CELLS)
        lines += batch_lines
        if delimiter is None:
            frame = pd.DataFrame([row.cells for row in batch if isinstance(row, Row)])
        else:
            frame = _parse(batch, delimiter, as_written, cells)
        batch.clear()  # this and each later form of the batch is freed as soon as it has served
        is_text = [dtype.kind not in "fiu" for dtype in frame.dtypes]
        texts = frame[sorted({*np.flatnonzero(is_text).tolist(), *as_written})]
        for k in texts:
            frame.isetitem(k, np.nan)
        texts = texts.astype(object)
        numbers.resize((span.stop, width), refcheck=False)
        numbers[span] = frame.to_numpy(float)
        del frame
        if cells.decimal is None:
            _settle_decimal(texts[texts.columns.intersection(list(wanted))], numbers, delimiter, request)
        for k, column in texts.items():
            numbers[span, k], is_word = _read_cells(column, cells)
            if k in as_written or is_word.any():
                pieces[k].append((span, column.to_numpy(object), is_word))

    table = Table(numbers, np.array(lines, int), free_form=True)
    for k, parts in pieces.items():
        written, is_word = numbers[:, k].astype(object), np.zeros(len(lines), bool)
        for span, part_written, part_is_word in parts:
            written[span], is_word[span] = part_written, part_is_word
        table.texts[k] = Texts(pd.Series(written, dtype=object), is_word, ~np.isnan(numbers[:, k]))
    return table

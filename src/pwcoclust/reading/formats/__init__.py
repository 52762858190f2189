"""Recognise a file's format by its content, and have it read into a Table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import IO

from ..request import Request
from ..table import Table
from ..text.decoding import text_lines
from ..text.delimiter import text_rows
from ..text.layout import read_grid
from ..text.splitting import TextRows
from ..unpacking import head, refuse_other_formats, unpacked
from .arff import read_arff
from .sheets import is_workbook, sheet_rows
from .signatures import read_binary


def _read_gct(lines: Iterator[str], sizes: list[int], request: Request) -> Table:
    """The second line counts the rows and columns of data, and in version 1.3 those of annotations."""
    n, p, n_row_fields, n_column_fields = sizes if len(sizes) == 4 else (*sizes, 1, 0)
    request.notes.append(f"a GCT file, less its {n_row_fields} column(s) and {n_column_fields} row(s) of annotations")
    blanked = ("\n" if k <= 2 or 3 < k <= 3 + n_column_fields else line for k, line in enumerate(lines, 1))
    table = read_grid(TextRows(blanked, "\t", request.skip_rows), replace(request, header=True))
    table.name_column, table.not_data = 0, set(range(1, 1 + n_row_fields))
    found = len(table.lines), sum(map(bool, (table.column_names or [])[1 + n_row_fields :]))
    if found != (n, p) and not (len(request.skip_rows) or request.skip_columns or table.problems):
        table.problems.append(f"it declares the shape {(n, p)}, but holds {found}: is it cut short?")
    return table


def _read_text(file: IO[bytes], request: Request) -> Table:
    if request.sheet is not None:
        raise ValueError("--sheet does not apply to a text file")
    lines = text_lines(file, request.encoding, request.notes, request.text_encoding)
    top = []  # as far as the second line that is neither blank nor one of ARFF's comments
    n_telling = 0
    for line in lines:
        top.append(line)
        n_telling += line.strip()[:1] not in ("%", "")
        if n_telling == 2:
            break
    lines = chain(top, lines)
    if len(top) > 1 and re.fullmatch(r"#1\.[23]\s*", top[0]) and re.fullmatch(r"\d+\t\d+(\t\d+\t\d+)?\s*", top[1]):
        return _read_gct(lines, list(map(int, top[1].split())), request)
    if any(line.lstrip().lower().startswith("@relation") for line in top):
        return read_arff(lines, request)
    return read_grid(text_rows(lines, request), request)


def read_table(request: Request) -> Table:
    """The typed table in a file of any format, plain or compressed."""
    with unpacked(request.path, request.notes) as file:
        if (table := read_binary(file, request)) is not None:
            return table
        refuse_other_formats(head(file))
        if not is_workbook(head(file)):
            return _read_text(file, request)
        rows, problems = sheet_rows(file, request)
        table = read_grid(rows, request)
        table.problems += problems
        return table

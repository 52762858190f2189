"""GCT and ARFF: text whose first lines say which rows and columns are data."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from .cells import Cell, Cells, Row
from .choices import Choices
from .text import text_rows

_ATTRIBUTE = re.compile(r"""(?i)@attribute\s+(?:'(.*?)'|"(.*?)"|([^\s{]+))\s*(.*)""")


class Source(NamedTuple):
    rows: Iterable[Row]
    choices: Choices
    shape: tuple[int, int] | None = None  # as the file declares it


def _gct(lines: Iterator[str], sizes: list[int], cells: Cells, choices: Choices, notes: list[str]) -> Source:
    n, p, n_row_fields, n_column_fields = (*sizes, 1, 0)[:4] if len(sizes) == 2 else sizes[:4]
    notes.append(f"a GCT file, less its {n_row_fields} column(s) and {n_column_fields} row(s) of annotations")
    blanked = ("\n" if k <= 2 or 3 < k <= 3 + n_column_fields else line for k, line in enumerate(lines, 1))
    whole = not (choices.skip_rows or choices.skip_columns)
    choices = replace(choices, header=True, index=True, annotations=range(1, 1 + n_row_fields))
    return Source(text_rows(blanked, cells, "\t", (), []), choices, (n, p) if whole else None)


def _arff_cells(line: str, width: int) -> list[Cell]:
    line = re.sub(r"(,\s*\{[\d.]+\})?\s*(%[^'\"]*)?$", "", line)  # an instance's weight, and a comment
    quote = "'" if "'" in line else '"'
    fields = next(csv.reader([line.strip("{}")], quotechar=quote, escapechar="\\", skipinitialspace=True), [])
    if not line.startswith("{"):
        return [*fields] if len(fields) > 1 else [*line.split()]
    given = dict(field.partition(" ")[::2] for field in fields)  # a sparse row leaves out its zeros
    return [given.get(str(k), "0") for k in range(width)]


def _arff(lines: Iterator[str], choices: Choices, notes: list[str]) -> Source:
    numbered, names, kinds = enumerate(map(str.strip, lines), 1), [], []
    for start, line in numbered:  # noqa: B007
        if line.lower().startswith("@data"):
            break
        if match := _ATTRIBUTE.match(line):
            names.append(match[1] or match[2] or match[3] or "")
            kinds.append(match[4].lower())
    nominal = [k for k, kind in enumerate(kinds) if not kind.startswith(("numeric", "real", "integer", "string"))]
    if len(nominal) == len(kinds):
        raise ValueError("the ARFF file has no numeric attribute; nominal ones are not data")
    left_out = ", ".join(repr(names[k]) for k in nominal[:8]) + ", ..." * (len(nominal) > 8)
    notes.append("an ARFF file" + f", less its nominal or date attribute(s) {left_out}" * bool(nominal))
    body = (Row(number, _arff_cells(line, len(names))) for number, line in numbered if line and line[0] != "%")
    return Source(chain([Row(start, [*names])], body), replace(choices, header=True, annotations=nominal))


def text_source(lines: Iterator[str], cells: Cells, choices: Choices, notes: list[str]) -> Source:
    top = list(islice(lines, 2))
    while top and top[-1].strip()[:1] in ("%", "") and len(top) < 10_000 and (line := next(lines, None)) is not None:
        top.append(line)
    lines = chain(top, lines)
    if len(top) > 1 and re.fullmatch(r"#1\.[23]\s*", top[0]) and re.fullmatch(r"\d+\t\d+(\t\d+\t\d+)?\s*", top[1]):
        return _gct(lines, list(map(int, top[1].split())), cells, choices, notes)
    if any(line.lstrip().lower().startswith("@relation") for line in top):
        cells.decimal = "."
        return _arff(lines, choices, notes)
    return Source(text_rows(lines, cells, choices.delimiter, choices.skip_rows, notes), choices)

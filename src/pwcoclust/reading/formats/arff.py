"""Weka's ARFF, dense or sparse. SciPy's reader takes neither sparse rows nor string attributes."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ...utils.limits import MAX_TABLE_CELLS
from ..cells import Row
from ..columns.problems import FAMILIES_OF_ANSWERS
from ..request import Request, listed
from ..table import Table, Texts
from ..text.body import read_body
from ..text.layout import ragged_problem

_ATTRIBUTE = re.compile(r"""(?i)@attribute\s+(?:'(.*?)'|"(.*?)"|([^\s{]+))\s*(.*)""")
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_FIELD = re.compile(rf"(?:^|,)((?:\s*(?:\d+\s+)?(?:{_QUOTED}))?[^,]*)")
_WEIGHT_AND_COMMENT = re.compile(r"""(,\s*\{[\d.]+\})?\s*(%[^'"]*)?$""")

Line = tuple[int, str]


class _Attribute(NamedTuple):
    name: str
    kind: str  # "numeric", "string", "nominal" or "date"
    levels: list[str]


def _unquote(field: str) -> str:
    field = field.strip()
    if len(field) > 1 and field[0] == field[-1] and field[0] in "'\"":
        return re.sub(r"\\(.)", r"\1", field[1:-1])
    return field


def _fields(text: str) -> list[str]:
    if "'" in text or '"' in text:
        return _FIELD.findall(text)
    return text.split(",")


def _values(text: str) -> list[str]:
    """Commas separate the values, or else whitespace does."""
    fields = _fields(text)
    return [_unquote(field) for field in (fields if len(fields) > 1 else re.findall(rf"{_QUOTED}|\S+", text))]


def _attribute(match: re.Match[str]) -> _Attribute:
    name, declared = match[1] or match[2] or match[3] or "", match[4]
    if declared.startswith("{"):
        return _Attribute(name, "nominal", list(dict.fromkeys(_values(declared[1:].rpartition("}")[0]))))
    if declared.lower().startswith(("numeric", "real", "integer")):
        return _Attribute(name, "numeric", [])
    return _Attribute(name, "string" if declared.lower().startswith("string") else "date", [])


def _dense_table(lines: list[Line], width: int, texts: list[int], request: Request) -> Table:
    rows = [Row(number, _values(line)) for number, line in lines]
    table = read_body((row for row in rows if len(row.cells) == width), width, ",", request, texts)
    if ragged := [row for row in rows if len(row.cells) != width]:
        table.problems.append(ragged_problem(ragged, width))
    return table


def _sparse_entries(number: int, line: str, width: int) -> Iterator[tuple[int, str]]:
    """The positions and values of a row such as `{0 1.5, 7 yes}`, or of a dense row among such rows."""
    if not line.startswith("{"):
        if len(values := _values(line)) != width:
            raise ValueError(f"row {number} has {len(values)} fields, but the others have {width}")
        yield from enumerate(values)
        return
    for field in filter(str.strip, _fields(line.strip("{}"))):
        place, *value = field.split(maxsplit=1)
        if not (value and place.isdecimal() and int(place) < width):
            raise ValueError(f"row {number}: {field.strip()!r} is not an attribute's number and a value")
        yield int(place), _unquote(value[0])


def _sparse_table(lines: list[Line], attributes: list[_Attribute], texts: list[int], request: Request) -> Table:
    """An absent number is 0, and an absent nominal value is the attribute's first level."""
    shape = len(lines), len(attributes)
    request.check_sparse_size(shape, sum(line.count(",") + 1 for _, line in lines), MAX_TABLE_CELLS)
    written = {k: np.full(len(lines), (attributes[k].levels or [""])[0], object) for k in texts}
    values, columns, ends = [], [], [0]
    strays: dict[int, dict[int, str]] = {}
    for i, (number, line) in enumerate(lines):
        for k, text in _sparse_entries(number, line, len(attributes)):
            if k in written:
                written[k][i] = text
            elif attributes[k].kind == "numeric":
                if (value := request.cells.value(text)) is None:
                    strays.setdefault(k, {})[i] = text
                values.append(value)
                columns.append(k)
        ends.append(len(values))
    numbers = sparse.csr_array((np.array(values, float), np.array(columns, int), ends), shape)
    numbers.sum_duplicates()
    table = Table(numbers, np.array([number for number, _ in lines]))
    table.texts = {k: Texts.declared(pd.Series(cells)) for k, cells in written.items()}
    for k, words in strays.items():
        cells = pd.Series(words, dtype=object).reindex(range(len(lines)))
        table.texts[k] = Texts(cells, cells.notna().to_numpy(), ~np.isnan(table.column(k)))
    return table


def _declared_texts(table: Table, k: int, attribute: _Attribute) -> Texts:
    cells = pd.Series(table.written(k), dtype=object)
    cells = cells.where(cells != "?")
    if attribute.kind != "nominal":
        return Texts.declared(cells)
    levels = dict.fromkeys([*attribute.levels, *cells.dropna().unique()])  # a value that was not declared is kept
    return Texts.declared(cells.astype(pd.CategoricalDtype(list(levels))))


def read_arff(text: Iterator[str], request: Request) -> Table:
    numbered = enumerate(map(str.strip, text), 1)
    attributes = []
    for _, line in numbered:
        if line.lower().startswith("@data"):
            break
        if match := _ATTRIBUTE.match(line):
            attributes.append(_attribute(match))
    lines = [
        (number, _WEIGHT_AND_COMMENT.sub("", line) if "%" in line or line.rfind("{") > 0 else line)
        for number, line in numbered
        if line and line[0] != "%" and number not in request.skip_rows
    ]
    if not attributes or not lines:
        raise ValueError("the ARFF file has no attributes or no data")

    request.notes.append("an ARFF file")
    request.cells.decimal = "."
    all_wanted = request.answers or request.long
    unused = [k for k, each in enumerate(attributes) if each.kind in ("nominal", "date") and not all_wanted]
    if not (all_wanted or request.codebook) and not any(each.kind == "numeric" for each in attributes):
        raise ValueError(f"the ARFF file has no numeric attribute; nominal ones need {FAMILIES_OF_ANSWERS}")
    if unused:
        names = listed((attributes[k].name for k in unused), 8)
        request.notes.append(f"left out the nominal or date attribute(s) {names} (--family mixed reads nominal ones)")
    unread = set() if request.codebook or request.describe else set(unused)  # the user may yet ask for them
    texts = sorted({k for k, each in enumerate(attributes) if each.kind != "numeric"} - unread)

    if any(line.startswith("{") for _, line in lines):
        table = _sparse_table(lines, attributes, texts, request)
    else:
        table = _dense_table(lines, len(attributes), texts, request)
    table.column_names, table.not_data = [each.name for each in attributes], set(unused)
    for k in texts if len(table.lines) else ():
        if attributes[k].kind != "string" or not table.count_numbers(k):  # strings may all be numbers
            table.texts[k] = _declared_texts(table, k, attributes[k])
    return table

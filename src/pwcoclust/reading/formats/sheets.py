"""Rows of cells from a spreadsheet."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from posixpath import join, normpath
from typing import IO, Any
from xml.etree.ElementTree import ParseError, fromstring

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from ...utils.limits import MAX_TABLE_CELLS, check_cells
from ..cells import Row
from ..request import Request, listed
from ..unpacking import check_bytes, head

_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)["']""")
_FILLED_CELL = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)["'][^>]*(?<!/)>(?!\s*</)""")  # not one with only a format
_FORMULA = re.compile(rb"<c ([^>]*)>\s*<f(?:\s[^>]*)?(?:/>|>[^<]*</f>)\s*(?:<v>([^<]*))?")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _check_extent(xml: bytes) -> None:
    """The parser allocates a sheet's whole rectangle, which one stray cell can make enormous."""
    letters, height = {b"A"}, 0
    for match in _FILLED_CELL.finditer(xml):
        letters.add(match[1])
        height = max(height, int(match[2]))
    check_cells(max(map(_column_number, letters)) * height, "the used range of a sheet", MAX_TABLE_CELLS)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_files(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where an xlsx file keeps each sheet."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    book, links = (fromstring(archive.read(f"xl/{name}")) for name in ("workbook.xml", "_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: normpath(join("/xl", link.attrib["Target"]))[1:] for link in links}
    sheets = book.iterfind(".//{*}sheet")
    return {s.attrib["name"]: targets[next(v for key, v in s.attrib.items() if key.endswith("}id"))] for s in sheets}


def _unsaved_formulas(xml: bytes, grid: list[list[Any]], request: Request) -> list[str]:
    """Programs that write formulas without calculating them leave each value empty, or make all of them 0."""
    formulas = list(_FORMULA.finditer(xml)) if b"<f" in xml else []
    all_zero = len(formulas) > 1 and all(formula[2] == b"0" for formula in formulas)
    names, rows, columns = [], set(), set()
    for formula in formulas:
        if (all_zero or not (formula[2] or b't="str"' in formula[1])) and (place := _REFERENCE.search(formula[1])):
            row, column = int(place[2]), _column_number(place[1])
            keys = {str(column), *(str(cells[column - 1]) for cells in grid[:20] if len(cells) >= column)}
            if row not in request.skip_rows and not keys & {
                *request.skip_columns,
                *request.codebook.columns_with("skip"),
            }:
                names.append(f"{place[1].decode()}{row}")
                rows.add(row)
                columns.add(column)
    if not names:
        return []
    if len(rows) < len(columns):
        flags = "--skip-rows " + ",".join(map(str, sorted(rows)))
    else:
        flags = " ".join(f"--skip-column {column}" for column in sorted(columns))
    return [
        f"cell(s) {listed(names, 5)} hold a formula without a saved value: open the workbook in a spreadsheet "
        f"program and save it, or pass {flags}"
    ]


def _as_cell(value: Any) -> str | float:
    return value if isinstance(value, str | float) else float(value) if type(value) is int else str(value)


def sheet_rows(file: IO[bytes], request: Request) -> tuple[Iterator[Row], list[str]]:
    """The rows and the problems of the named or numbered sheet, or else of the visible one with the most cells."""
    check_bytes(file.seek(0, io.SEEK_END))
    content, xml = head(file, -1), {}
    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                xml = {name: archive.read(member) for name, member in _sheet_files(archive).items()}
        for text in xml.values():
            _check_extent(text)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        hidden = [each.name for each in workbook.sheets_metadata if each.visible != SheetVisibleEnum.Visible]
        sizes = dict.fromkeys(workbook.sheet_names, -1)
        for name in sizes.keys() - hidden if request.sheet is None else ():
            sizes[name] = (sheet := workbook.get_sheet_by_name(name)).height * sheet.width
        name = request.pick(sizes, "sheet")
        grid = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, KeyError) as error:
        raise ValueError(f"the spreadsheet is damaged or protected by a password ({error})") from None
    if hidden and request.sheet is None:
        request.notes.append(f"left out the hidden sheet(s) {listed(hidden)}")
    rows = (
        Row(number, [_as_cell(value) for value in values])
        for number, values in enumerate(grid, 1)
        if number not in request.skip_rows
    )
    return rows, _unsaved_formulas(xml.get(name, b""), grid, request)

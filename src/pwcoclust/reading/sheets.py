"""Rows of cells from a spreadsheet."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from ..limits import MAX_TABLE_CELLS, check_cells
from .cells import Row

_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d+)["']""")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _check_extent(content: bytes) -> None:
    """The parser allocates a sheet's whole rectangle, which one stray cell can make enormous."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in (name for name in archive.namelist() if "worksheets/" in name and name.endswith(".xml")):
            letters, height = {b"A"}, 0
            for match in _REFERENCE.finditer(archive.read(name)):
                letters.add(match[1])
                height = max(height, int(match[2]))
            last = max(letters, key=lambda column: (len(column), column))
            width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
            check_cells(width * height, "the used range of a sheet", MAX_TABLE_CELLS)


def _as_cell(value: Any) -> str | float:
    return value if isinstance(value, str | float) else float(value) if type(value) is int else str(value)


def sheet_rows(content: bytes, sheet: str | int | None, notes: list[str]) -> Iterator[Row]:
    """The named or numbered sheet, or else the one with the most cells."""
    try:
        if content.startswith(b"PK"):
            _check_extent(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = workbook.sheet_names
        if sheet is None:
            chosen = max(map(workbook.get_sheet_by_name, names), key=lambda each: each.height * each.width)
        elif str(sheet) in names:
            chosen = workbook.get_sheet_by_name(str(sheet))
        elif str(sheet).isdigit() and 1 <= int(sheet) <= len(names):
            chosen = workbook.get_sheet_by_index(int(sheet) - 1)
        else:
            raise ValueError(f"there is no sheet {sheet!r}; the sheets are {', '.join(map(repr, names))}")
        grid = chosen.to_python(skip_empty_area=False)
    except (CalamineError, zipfile.BadZipFile) as error:
        raise ValueError(f"the spreadsheet is damaged or protected by a password ({error})") from None
    choice = f", the largest of {len(names)} (--sheet picks another)" if sheet is None and len(names) > 1 else ""
    notes.append(f"sheet {chosen.name!r}{choice}")
    return (Row(number, [_as_cell(value) for value in values]) for number, values in enumerate(grid, 1))

"""The numbers of a table, gathered by a compiled parser. Only a batch that it refuses is read cell by cell."""

import re
import shlex
from collections.abc import Sequence

import numpy as np

from ..limits import MAX_TABLE_CELLS, check_cells
from .cells import Cell, Cells, clean
from .choices import column_key
from .columns import describe

_BATCH = 2**19  # characters, at least: each call of the parser has a fixed cost
_CAUSES = {
    r".*%": "save percentages as plain numbers",
    r"\(\s*[\d.,]+\s*\)|[\d.,]+-": "save negative numbers with a leading minus sign",
    r"[<>≤≥]=?\s*-?[\d.,]+": "replace a limit of detection with a number or an empty cell",
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}.*|\d{1,2}:\d\d.*|\d{1,2}-[A-Z][a-z]{2}.*": "a date or time is not a number",
    r"[-+]?[\d.]*\d,[\d.,]+|[-+]?\d*\.\d+": "its decimal mark differs from the other cells' (see --decimal)",
    r"\D{0,3}[\d.,]*\d[\d.,]*\s*\D{0,6}": "save numbers without units, currencies or marks",
}


def text_error(line: int, column: int, cell: Cell, names: list[str] | None, hint: str = "") -> ValueError:
    text = clean(cell)
    cause = next((cause for pattern, cause in _CAUSES.items() if re.fullmatch(pattern, text[:60])), None)
    advice = f"{cause}, or leave the column out with" if cause else "if the column is not data, pass"
    code = "" if cause or text == "+" else f"; if the text means missing, pass --missing={shlex.quote(text[:40])}"
    return ValueError(
        f"row {line}, {describe(column, names)} holds the text {text[:40]!r} among numbers; "
        f"{advice} --skip-column {column_key(column, names)}{code}{hint}"
    )


class Body:
    """Grows in place, so the matrix is never held twice. Its first column is left free for the table's own first."""

    def __init__(self, cells: Cells, columns: list[int], names: list[str] | None) -> None:
        self._cells, self._columns, self._names = cells, columns, names
        self._values = np.empty((0, 1 + len(columns)))
        self._lines: list[int] = []
        self._batch: list[str] = []
        self._size = 0

    def _slowly(self, line: int, cells: Sequence[Cell], first: bool) -> np.ndarray:
        values = self._cells.values(cells)
        if isinstance(values, int):
            flag = f"--skip-rows {line}" if self._names else "--header"
            hint = (
                f"; if that row holds names, pass {flag}"
                if first or all(self._cells.value(cell) is None for cell in cells)
                else ""
            )
            raise text_error(line, self._columns[values], cells[values], self._names, hint)
        return values

    def _append(self, rows: np.ndarray) -> None:
        n, width = self._values.shape
        check_cells((n + len(rows)) * width, "the table", MAX_TABLE_CELLS)
        self._values.resize((n + len(rows), width), refcheck=False)
        self._values[n:, 1:] = rows

    def _flush(self) -> None:
        if self._batch:
            shape = len(self._batch), len(self._columns)
            parsed = self._cells.parse_lines("\n".join(self._batch), shape[0] * shape[1])
            if parsed is None:
                rows = enumerate(zip(self._lines, self._batch, strict=True), len(self._values))
                parsed = np.array([self._slowly(line, text.split("\n"), k == 0) for k, (line, text) in rows])
            self._append(parsed.reshape(shape))
            self._lines, self._batch, self._size = [], [], 0

    def add_packed(self, line: int, text: str) -> None:
        """A row whose cells are the lines of `text`."""
        self._lines.append(line)
        self._batch.append(text)
        self._size += len(text)
        if self._size > max(_BATCH, self._values.size // 8):
            self._flush()

    def add(self, line: int, cells: list[Cell]) -> None:
        try:
            text = "\n".join(cells)  # type: ignore[arg-type]
        except TypeError:  # a spreadsheet's cells are numbers already
            text = None
        if text is not None and text.count("\n") == len(cells) - 1:
            self.add_packed(line, text)
        else:
            self._flush()
            self._append(self._slowly(line, cells, len(self._values) == 0)[None])

    def finish(self) -> np.ndarray:
        self._flush()
        return self._values

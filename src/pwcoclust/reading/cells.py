"""What one cell means: a number, a missing value or text."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np
import pandas as pd

Cell = str | float

_MISSING = {"", "na", "n/a", "nan", "#n/a", "null", "none", "<na>", ".", "-", "?"}
_SPACES = " \u00a0\u202f'\u2019"  # all in use between groups of thousands


def _pattern(point: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}{_SPACES}]\d{{3}})+)"
    return re.compile(rf"[+-]?({whole}([{point}]\d*)?|[{point}]\d+)([eE][+-]?\d+)?|[+-]?(?i:inf|infinity)")


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_EXACT = {"float_precision": "round_trip"} if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1) else {}
_DECIDING_CELLS = 1000
_ROUGH_EDGES = " \t\u00a0\u202f\u200b\ufeff\x1a"


class Row(NamedTuple):
    number: int  # the line of the file, from 1
    cells: list[Cell]
    packed: str = ""  # the data cells, one a line; `cells` then holds only those around them


def clean(cell: Cell) -> str:
    """A cell as a name. Spreadsheets hand whole numbers over as floats."""
    return cell.strip(_ROUGH_EDGES) if isinstance(cell, str) else f"{cell:.15g}"


def _parse(text: str, decimal: str) -> float | None:
    text = text.replace("\u2212", "-")
    if not _NUMBER[decimal].fullmatch(text):
        return None
    if decimal == "." and text.replace(".", "").lstrip("-").isdigit():
        return float(text)
    return float(re.sub(f"[{',' if decimal == '.' else '.'}{_SPACES}]", "", text).replace(",", "."))


class Cells:
    """Turns cells into floats, given the missing-value codes and the decimal mark."""

    def __init__(self, missing: Iterable[str | float], decimal: str | None) -> None:
        if decimal not in (None, ".", ","):
            raise ValueError(f"--decimal must be '.' or ',', not {decimal!r}")
        codes = [str(code).strip() for code in missing]
        self._words = _MISSING | {code.lower() for code in codes}
        self._numbers = [number for code in codes if (number := _parse(code.replace(",", "."), ".")) is not None]
        self.decimal = decimal
        self.prefer_comma = False  # semicolons are what decimal-comma locales separate with

    @staticmethod
    def is_missing(text: str) -> bool:
        return text.lower() in _MISSING - {"none"}  # as a label, that may be a treatment

    def parse_lines(self, text: str, count: int) -> np.ndarray | None:
        """The number on each of `count` lines, by pandas' compiled parser, or None if some line needs a closer look.

        One long column is parsed several times faster than thousands of short ones.
        """
        spellings = {spell(word) for word in self._words for spell in (str.lower, str.upper, str.title)} | {"NaN"}
        try:
            values = pd.read_csv(
                io.BytesIO(f"0\n{text}\n".encode()),  # the first line sets the width and the type
                sep="\x1f",
                header=None,
                dtype=float,
                decimal=self.decimal or ".",
                na_values=spellings,
                keep_default_na=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                quoting=csv.QUOTE_NONE,
                **_EXACT,
            )[0].to_numpy()[1:]
        except ValueError:
            return None
        return values if len(values) == count else None

    def value(self, cell: Cell) -> float | None:
        """NaN if missing, None if text. Until the decimal mark is known, either will do."""
        if not isinstance(cell, str):
            return cell
        text = clean(cell)
        if text.lower() in self._words:
            return math.nan
        number = _parse(text, self.decimal or ".")
        return _parse(text, ",") if number is None and self.decimal is None else number

    def values(self, cells: Sequence[Cell]) -> np.ndarray | int:
        """A row's numbers, or the position of its first text cell."""
        try:
            # Python's float is far quicker, but also takes 1_000 and knows one decimal mark.
            if self.decimal != "," and not any(isinstance(cell, str) and "_" in cell for cell in cells):
                return np.array([cell if cell != "" else "nan" for cell in cells], dtype=object).astype(float)
        except ValueError:
            pass
        found = list(takewhile(lambda value: value is not None, map(self.value, cells)))
        return len(found) if len(found) < len(cells) else np.array(found, dtype=float)

    def blank_codes(self, values: np.ndarray) -> np.ndarray:
        """As float64. Codes are compared in the array's own precision: -999.9 differs in float32."""
        blanked = values.astype(float, copy=bool(self._numbers) and not values.flags.writeable)
        for code in self._numbers:
            blanked[values == code] = np.nan
        return blanked

    def settle_decimal(self, sample: Iterable[Cell], notes: list[str]) -> None:
        """Choose the decimal mark that more cells require. 1,234 and 1.234 suit both."""
        if self.decimal is None:
            texts = (clean(cell) for cell in sample if isinstance(cell, str) and ("," in cell or "." in cell))
            readings = [(text, _parse(text, "."), _parse(text, ",")) for text in islice(texts, _DECIDING_CELLS)]
            points = sum(point is not None and comma is None for _, point, comma in readings)
            commas = sum(point is None and comma is not None for _, point, comma in readings)
            unclear = [text for text, point, comma in readings if None not in (point, comma)]
            with_comma = [text for text in unclear if "," in text]
            if points == commas and with_comma and not self.prefer_comma:
                raise ValueError(f"{with_comma[0]!r} may have a decimal comma or a thousands comma; pass --decimal")
            self.decimal = "," if commas > points or (commas == points and with_comma) else "."
            if points == commas and unclear:
                notes.append(f"assumed that the {self.decimal!r} in {unclear[0]!r} is a decimal mark (see --decimal)")
        if self.decimal == ",":
            notes.append("decimal commas")

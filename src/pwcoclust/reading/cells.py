"""What one cell means: a number, a missing value or a word."""

import math
import re
import string
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice, repeat
from typing import Any, NamedTuple

import numpy as np

from ..utils.csv_output import unguarded

Cell = str | float

_MISSING = {"", "na", "n/a", "nan", "#n/a", "null", "none", "<na>", ".", "-", "?"}
_SPACES = " \u00a0\u202f'\u2019"  # all in use between groups of thousands
_PLAIN_MARKS = str.maketrans("\u2212\uff0d\uff0b\uff0e", "--+.")  # a typeset minus, and the full-width forms
_DECIDING_CELLS = 500  # so many cells with a point or a comma settle the decimal mark
PADDING = " \t\u00a0\u202f\u200b\ufeff\x1a\0"


def _pattern(point: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}{_SPACES}]\d{{3}})+)"
    exponent = r"([eE][+-]?\d+|[dD][+-]\d+)"  # Fortran's D needs its sign, since 1D2 may name a well of a plate
    return re.compile(rf"[+-]?({whole}([{point}]\d*)?|[{point}]\d+){exponent}?|[+-]?(?i:inf|infinity)")


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}


class Row(NamedTuple):
    """A line of a text file, or a row of a sheet."""

    number: int  # from 1
    cells: Sequence[Cell]


class Block(NamedTuple):
    """Ordinary lines of a text file, left whole for the compiled parser."""

    numbers: range
    text: str


def clean(cell: Cell) -> str:
    """A cell as a name, without the apostrophe that keeps a spreadsheet from running it as a formula."""
    if not isinstance(cell, str):
        return "" if math.isnan(cell) else f"{cell:.15g}"  # spreadsheets hand whole numbers over as floats
    return unguarded(cell.strip(PADDING))


def clean_answer(cell: Cell) -> str:
    """As `clean`, and in one form of what looks alike: a space that does not break, or a letter with its accent."""
    return unicodedata.normalize("NFC", clean(cell).replace("\u00a0", " "))


def clean_all(cells: Sequence[Any]) -> list[str]:
    """`clean` for many cells, which is much quicker if all are plain strings."""
    if set(map(type, cells)) == {str} and "'" not in "".join(cells):
        return list(map(str.strip, cells, repeat(PADDING)))
    return list(map(clean, cells))


def _parse(text: str, decimal: str) -> float | None:
    if decimal == "." and "_" not in text:  # Python's float is far quicker than the pattern, but takes 1_000
        try:
            return float(text)
        except ValueError:
            pass
    text = text.translate(_PLAIN_MARKS)
    if not _NUMBER[decimal].fullmatch(text):
        return None
    thousands = "," if decimal == "." else "."
    return float(re.sub(f"[{thousands}{_SPACES}]", "", text).replace(",", ".").lower().replace("d", "e"))


class Cells:
    """Turns cells into floats, given the codes for missing values and the decimal mark."""

    def __init__(
        self, missing: Iterable[str | float] = (), decimal: str | None = None, usual_decimal: str | None = None
    ) -> None:
        if decimal not in (None, ".", ","):
            raise ValueError(f"--decimal must be '.' or ',', not {decimal!r}")
        self.decimal = decimal
        self.usual_decimal = usual_decimal  # of the fitted file, for new rows that suit either mark
        self.given_words: set[str] = set()
        self.missing_numbers: list[float] = []  # blanked last, so that an identifier 99 survives --missing 99
        for code in missing:
            text = clean(str(code))
            number = _parse(text.replace(",", "."), ".")
            if number is not None:
                self.missing_numbers.append(number)
            if number is None or "," in text:
                self.given_words.add(text.lower())
        self.missing_words = _MISSING | self.given_words
        initials = {word[:1] for word in (*self.missing_words, "inf")}
        self._word_initials = {letter for letter in string.ascii_letters if letter.lower() not in initials}

    def is_missing_label(self, text: str) -> bool:
        """Among words, "none" is a treatment or an answer, not a gap."""
        text = text.lower()
        if text in self.given_words or (text in _MISSING and text != "none"):
            return True
        return bool(self.missing_numbers) and self.value(text) in self.missing_numbers

    def value(self, cell: Cell) -> float | None:
        """NaN if missing, None if a word. Until the decimal mark is known, either will do."""
        if not isinstance(cell, str):
            return cell
        text = cell.strip(PADDING).lower()
        if text in self.missing_words:
            return math.nan
        if text[0].isalpha() and not text.startswith("inf"):
            return None
        number = _parse(text, self.decimal or ".")
        return _parse(text, ",") if number is None and self.decimal is None else number

    def begin_as_words(self, cells: Sequence[Any]) -> np.ndarray:
        """Which cells show by their first letter that they are words. Most names do, and it is quick to check."""
        initials = self._word_initials
        return np.array([type(cell) is str and cell[:1] in initials for cell in cells], bool)

    def is_word(self, cell: Cell) -> bool:
        return self.value(cell) is None

    def is_number(self, cell: Cell) -> bool:
        value = self.value(cell)
        return value is not None and not math.isnan(value)

    def blank_codes(self, values: np.ndarray) -> np.ndarray:
        """As float64. Codes are compared in the array's own precision: -999.9 differs in float32."""
        with np.errstate(invalid="ignore"):  # R's NA is a signalling NaN
            blanked = values.astype(float, copy=bool(self.missing_numbers) and not values.flags.writeable)
        for code in self.missing_numbers:
            blanked[values == code] = np.nan
        return blanked

    def settle_decimal(self, sample: Iterable[Cell], prefer_comma: bool, notes: list[str]) -> None:
        """Choose the decimal mark that more cells require. 1,234 suits both, and whole numbers leave it open."""
        if self.decimal is None:
            texts = (clean(cell) for cell in sample if isinstance(cell, str) and ("," in cell or "." in cell))
            numbers = islice(filter(self.is_number, texts), _DECIDING_CELLS)
            readings = [(text, _parse(text, "."), _parse(text, ",")) for text in numbers]
            if not readings:
                return
            points = sum(comma is None for _, _, comma in readings)
            commas = sum(point is None for _, point, _ in readings)
            unclear = [text for text, point, comma in readings if None not in (point, comma)]
            with_comma = [text for text in unclear if "," in text]
            if points == commas and self.usual_decimal:
                self.decimal = self.usual_decimal
                return
            if points == commas and with_comma and not prefer_comma:
                raise ValueError(
                    f"{with_comma[0]!r} may have a decimal comma or a thousands comma; "
                    "pass --decimal , for the first or --decimal . for the second"
                )
            self.decimal = "," if commas > points or (commas == points and with_comma) else "."
            if points == commas and unclear:
                notes.append(f"assumed that the {self.decimal!r} in {unclear[0]!r} is a decimal mark (see --decimal)")
        if self.decimal == ",":
            notes.append("decimal commas")

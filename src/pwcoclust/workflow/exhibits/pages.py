"""Fit a table to the page of an ordinary article: break its long texts, and cut it into parts if need be.

Widths are counted in digits. At 10, 11 and 12 points, LaTeX's article holds at least 77 of them in \\footnotesize.
"""

import re
import textwrap
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

_PAGE_WIDTH, _PADDING = 76, 1.6
_PAGE_LINES = 36  # with room for the caption
_LONGEST_TEXT = 26  # characters on one line of a cell
_GROUPS = {  # in Computer Modern, rounded up
    0.57: ".,:;[]'il",
    0.68: " fj-",
    0.8: "()Irst_",
    0.9: "cez",
    1.0: "0123456789ago",
    1.12: "bdhknpquvxyS",
    1.68: "mw%&#+=<>",
    2.06: "MW≥≤≠≈±→∞—",
}
_WIDTHS = {character: width for width, characters in _GROUPS.items() for character in characters}

Cell = list[str]  # its lines
Column = list[Cell]  # its heading first


class Part(NamedTuple):
    head: list[Cell]
    rows: list[list[Cell]]


def _character_width(character: str) -> float:
    if character.isascii() or character in _WIDTHS:
        return _WIDTHS.get(character, 1.6)
    has_glyph = unicodedata.name(character, "").startswith(("LATIN", "GREEK"))
    return 1.7 if has_glyph else 10  # otherwise LaTeX may show its code point


def _width(cell: Cell) -> float:
    return max((sum(map(_character_width, text)) for text in cell), default=0)


def _broken(heading: str, cells: list[str], longest: int, is_stacked: bool = False) -> Column:
    """The heading is no wider than its longest word or the cells make it."""
    pieces = [re.split(r" (?=[(\[])", cell) if is_stacked else [cell] for cell in cells]
    body = [[text for piece in own for text in textwrap.wrap(piece, longest, break_on_hyphens=False)] for own in pieces]
    lengths = [len(text) for cell in body for text in cell] + [min(len(word), longest) for word in heading.split()]
    return [textwrap.wrap(heading, max([min(6, longest), *lengths]), break_on_hyphens=False), *body]


def _columns_width(columns: list[Column]) -> float:
    return sum(max(map(_width, column)) + _PADDING for column in columns)


def _side_by_side(keys: list[Column], values: list[Column]) -> Iterator[list[Column]]:
    """As many columns of values as fit beside the keys, and then the next ones."""
    taken: list[Column] = []
    for column in values:
        if taken and _columns_width([*keys, *taken, column]) > _PAGE_WIDTH:
            yield keys + taken
            taken = []
        taken.append(column)
    yield keys + taken


def _parts(keys: list[Column], values: list[Column]) -> Iterator[Part]:
    for columns in _side_by_side(keys, values):
        head, *rows = map(list, zip(*columns, strict=True))
        part, n_lines = Part(head, []), 0
        for row in rows:
            n_lines += max(map(len, row))
            if n_lines > _PAGE_LINES and part.rows:
                yield part
                part, n_lines = Part(head, []), max(map(len, row))
            part.rows.append(row)
        yield part


def _cost(keys: list[Column], values: list[Column], breakage: int) -> tuple[float, int, int, int]:
    """To be too wide is worst, then to break a value, and then a key's word. Fewer parts and lines come last."""
    widest = max((_columns_width([column]) for column in values), default=0)
    parts = list(_parts(keys, values))
    n_lines = sum(max(map(len, row)) for part in parts for row in part.rows)
    return max(0, _columns_width(keys) + widest - _PAGE_WIDTH), breakage, len(parts), n_lines


def split(table: pd.DataFrame, n_keys: int) -> Iterator[Part]:
    """The keys may be broken at any length, and what is in brackets may go below its value."""
    texts = [(str(name), list(map(str, column))) for name, column in table.items()]
    longest_word = max((len(word) for _, cells in texts[:n_keys] for cell in cells for word in cell.split()), default=0)
    in_line = [_broken(*column, _LONGEST_TEXT) for column in texts[n_keys:]]
    stacked = [_broken(*column, _LONGEST_TEXT, is_stacked=True) for column in texts[n_keys:]]
    narrow = [_broken(*column, 4, is_stacked=True) for column in texts[n_keys:]]  # the last resort
    layouts = [
        (
            [_broken(*column, longest) for column in texts[:n_keys]],
            values,
            (longest < longest_word) + 2 * (values is narrow),
        )
        for longest in (2 * _LONGEST_TEXT, *range(_LONGEST_TEXT, 1, -2))
        for values in (in_line, stacked, narrow)
    ]
    keys, values, _ = min(layouts, key=lambda layout: _cost(*layout))
    return _parts(keys, values)

"""Fit a table to the page of an ordinary article: break its long texts, and cut it into parts if need be.

Widths are counted in digits. At 10, 11 and 12 points, LaTeX's article holds at least 77 of them in \\footnotesize.
"""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

_PAGE_WIDTH, _PADDING = 76, 1.6
_PAGE_LINES = 36  # with room for the caption
_LONGEST_TEXT = 26  # characters on one line of a cell
_WIDTHS = dict.fromkeys(" .,:;()[]'ijlft-", 0.72) | dict.fromkeys("mwMW%@&#+=<>", 1.9)

Cell = list[str]  # its lines


class Part(NamedTuple):
    head: list[Cell]
    rows: list[list[Cell]]


def _width(cell: Cell) -> float:
    def of(character: str) -> float:
        if ord(character) > 0x52F:  # LaTeX shows its code point
            return 9
        return _WIDTHS.get(character, 1 if character.isdigit() else 1.1 if character.islower() else 1.55)

    return max((sum(map(of, text)) for text in cell), default=0)


def _broken(heading: str, cells: list[str], longest: int) -> list[Cell]:
    """A column, with its heading first. The heading is no wider than its longest word or the cells make it."""
    body = [textwrap.wrap(cell, longest, break_on_hyphens=False) for cell in cells]
    lengths = [len(text) for cell in body for text in cell] + [min(len(word), longest) for word in heading.split()]
    return [textwrap.wrap(heading, max([6, *lengths]), break_on_hyphens=False), *body]


def _columns_width(columns: list[list[Cell]]) -> float:
    return sum(max(map(_width, column)) + _PADDING for column in columns)


def _side_by_side(keys: list[list[Cell]], values: list[list[Cell]]) -> Iterator[list[list[Cell]]]:
    """As many columns of values as fit beside the keys, and then the next ones."""
    taken: list[list[Cell]] = []
    for column in values:
        if taken and _columns_width([*keys, *taken, column]) > _PAGE_WIDTH:
            yield keys + taken
            taken = []
        taken.append(column)
    yield keys + taken


def split(table: pd.DataFrame, n_keys: int) -> Iterator[Part]:
    texts = [(str(name), list(map(str, column))) for name, column in table.items()]
    values = [_broken(*column, _LONGEST_TEXT) for column in texts[n_keys:]]
    widest = max((_columns_width([column]) for column in values), default=0)
    for longest in (2 * _LONGEST_TEXT, *range(_LONGEST_TEXT, 3, -2)):
        keys = [_broken(*column, longest) for column in texts[:n_keys]]
        if _columns_width(keys) + (_columns_width(values) if longest > _LONGEST_TEXT else widest) <= _PAGE_WIDTH:
            break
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

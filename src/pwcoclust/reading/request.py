"""What the user asked of a file, and the notes on how that was met."""

import shlex
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..utils.limits import MAX_CELLS, MAX_STORED_CELLS, check_cells
from .cells import Cells
from .instructions import NO_HEADER, Instructions


@dataclass(frozen=True)
class Request:
    """The arguments of `read_matrix`. None leaves a matter to detection."""

    path: Path
    cells: Cells = field(default_factory=Cells)
    header: bool | None = None
    index: bool | None = None
    sheet: str | int | None = None
    delimiter: str | None = None
    encoding: str | None = None
    skip_rows: Collection[int] = ()
    skip_columns: Sequence[str] = ()
    long: Sequence[str] = ()
    sparse: bool = False
    answers: bool = False
    keep_columns: Collection[str] = ()
    missing: tuple[str, ...] = ()  # as the user spelt them; `cells` applies them
    transpose: bool = False
    describe: Sequence[str] = ()
    codebook: Instructions = field(default_factory=Instructions)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # those of the notes that the user should look into
    layout: dict[str, Any] = field(default_factory=dict)  # what was found, for the codebook to keep

    def doubt(self, sentence: str) -> None:
        self.notes.append(sentence)
        self.doubts.append(sentence)

    @property
    def text_encoding(self) -> str | None:
        """For a binary file: the given one, or else the one that was given for the fitted file."""
        return self.encoding or self.codebook.layout.get("given_encoding")

    def layout_cells(self) -> Cells:
        """For finding the table, to which a code of any one column is no word."""
        codes = self.codebook.codes()
        return Cells([*self.missing, *codes], self.cells.decimal) if codes else self.cells

    def pick(self, sizes: dict[str, int], noun: str, unreadable: Collection[str] = ()) -> str:
        """The named or numbered part of a file, or else the largest. The notes name every other part."""
        names, wanted = list(sizes), str(self.sheet)
        if not names:
            raise ValueError("it holds no matrix of numbers" + (f", only {listed(unreadable)}" if unreadable else ""))
        if self.sheet is None:
            fitted = self.codebook.layout.get("sheet")
            name = fitted if fitted in sizes else max(names, key=sizes.__getitem__)
        elif wanted in names or (wanted.isdecimal() and 1 <= int(wanted) <= len(names)):
            name = names[position("--sheet", wanted, names, len(names))]
        else:
            raise ValueError(f"there is no {noun} {self.sheet!r} that can be read; the {noun}s are {listed(names)}")
        self.layout["sheet"] = name
        others = [other for other in names if other != name]
        if others and self.sheet is None:
            self.notes.append(f"{noun} {name!r}, chosen over {listed(others)} (--sheet picks another)")
        else:
            self.notes.append(f"{noun} {name!r}")
        if unreadable:
            self.notes.append(f"not a numeric matrix, so not read: {listed(unreadable)}")
        return name

    def check_sparse_size(self, shape: Sequence[int], n_stored: int, dense_limit: int = MAX_CELLS) -> None:
        """Refuse a sparse matrix that is too large in the form in which it was asked for."""
        n, p = map(int, shape)
        check_cells(max(int(n_stored), n, p), "the stored part of the matrix", MAX_STORED_CELLS)
        if not self.sparse and n * p > dense_limit:
            raise ValueError(
                f"the {n:,} x {p:,} matrix has {n * p:,} cells, and the limit for a dense one is {dense_limit:,}; "
                "counts stay sparse with --family poisson or negative-binomial (in Python, sparse=True)"
            )


def position(flag: str, key: str, names: Sequence[str] | None, width: int) -> int:
    """The position of the column with this name, or else with this number from 1."""
    if names and key in names:
        return names.index(key)
    if not (key.isdecimal() and 1 <= int(key) <= width):
        problem = f"{flag}: {key!r} is neither a column's name nor a number from 1 to {width}"
        raise ValueError(problem if names else f"{problem}; {NO_HEADER}")
    return int(key) - 1


def column_key(k: int, names: Sequence[str] | None) -> str:
    """What to type for `position` to find column k."""
    if names and names[k] and names.index(names[k]) == k and not names[k].startswith("-"):
        return shlex.quote(names[k])
    number = str(k + 1)
    while names and number in names:  # a name would win over the number, but 03 is as good as 3
        number = "0" + number
    return number


def listed(items: Iterable[object], most: int | None = None) -> str:
    """Names or numbers for a message."""
    texts = [repr(str(item)) if isinstance(item, str) else str(item) for item in items]
    if most is None or len(texts) <= most:
        return ", ".join(texts)
    return ", ".join(texts[:most]) + f" and {len(texts) - most:,} more"

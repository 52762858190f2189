"""What the user settled about a file."""

import shlex
from collections.abc import Container, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Choices:
    """None leaves a matter to detection."""

    header: bool | None = None
    index: bool | None = None
    sheet: str | int | None = None
    delimiter: str | None = None
    encoding: str | None = None
    skip_rows: Container[int] = ()
    skip_columns: Sequence[str] = ()
    long: Sequence[str] = ()
    annotations: Sequence[int] = ()  # positions of columns that the file's format declares not to be data


def position(flag: str, key: str, names: Sequence[str] | None, width: int) -> int:
    """Of the column with this name, or else this number from 1."""
    if names and key in names:
        return names.index(key)
    if not (key.isdecimal() and 1 <= int(key) <= width):
        raise ValueError(f"{flag}: {key!r} is neither a column's name nor a number from 1 to {width}")
    return int(key) - 1


def column_key(k: int, names: Sequence[str] | None) -> str:
    """What to type for `position` to find column k."""
    named = names and k < len(names) and names[k] and names.index(names[k]) == k and not names[k].startswith("-")
    return shlex.quote(names[k]) if names and named else str(k + 1)


def pick(sizes: dict[str, int], wanted: str | int | None, noun: str, notes: list[str]) -> str:
    """The named or numbered part of a file, or else the largest."""
    names = list(sizes)
    if not names:
        raise ValueError("it holds no matrix of numbers")
    if wanted is None:
        name = max(names, key=sizes.__getitem__)
    elif str(wanted) in names or (str(wanted).isdecimal() and 1 <= int(wanted) <= len(names)):
        name = names[position("--sheet", str(wanted), names, len(names))]
    else:
        raise ValueError(f"there is no {noun} {wanted!r}; the {noun}s are {', '.join(map(repr, names))}")
    choice = f", chosen of {len(names)} (--sheet picks another)" if wanted is None and len(names) > 1 else ""
    notes.append(f"{noun} {name!r}{choice}")
    return name

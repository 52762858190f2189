"""What a codebook says of one column, and how that is written in the cells of a table."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

FIELDS = "column", "role", "type", "levels", "missing", "recode", "label", "why"
ROLES = "data", "name", "describe", "skip"
NUMBER_TYPES = "number", "count"
ANSWER_TYPES = "ordinal", "categorical"
VALUE_LABELS = "declared: value labels"  # begins the reason of a column whose categories follow its codes
UNUSED = "unused"  # the type, for new rows, of a column that was read but that the model left out
MOST_LEVELS = 50  # the families of answers take no more
ROUNDING = 1e-3  # of a step, by which a number may miss its level: thirds may have been written as 0.3333


class Entry(NamedTuple):
    """An empty field is undecided. Levels and codes are text, as a person types them."""

    role: str = ""
    type: str = ""
    levels: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    recode: tuple[tuple[str, str], ...] = ()
    label: str = ""
    why: str = ""
    guessed: bool = False  # whether the type and the levels rest on the values alone
    suspects: tuple[str, ...] = ()  # levels that may mean no answer

    def overruled_by(self, other: "Entry") -> "Entry":
        """This entry with each field that the other one fills."""
        merged = Entry._make(theirs or ours for ours, theirs in zip(self, other, strict=True))
        return merged._replace(levels=()) if other.type in NUMBER_TYPES else merged

    def cells(self) -> list[str]:
        """The fields from `role` to `why`, as text."""
        pairs = (old + " = " + new.replace("=", r"\=") for old, new in self.recode)
        lists = join_list(self.levels), join_list(self.missing), join_list(pairs)
        return [self.role, self.type, *lists, self.label, self.why]


def text_of(answer: Any) -> str:
    """An answer as a codebook spells it, in which 1.0 is 1."""
    if isinstance(answer, float | np.floating):
        return repr(float(answer) + 0.0).removesuffix(".0")
    return str(answer).strip()


def join_list(items: Iterable[str]) -> str:
    return " | ".join(item.replace("|", r"\|") for item in items)


def split_list(cell: str) -> tuple[str, ...]:
    if not cell:
        return ()
    items = (item.strip().replace(r"\|", "|") for item in re.split(r"(?<!\\)\|", cell))
    return tuple(filter(None, items))


def split_pair(item: str) -> tuple[str, str] | None:
    """The two sides of `old = new`, or None if it is no pair. The old answer may itself hold an equals sign."""
    match = re.fullmatch(r"(?s)(.+)\s=\s(.*)", item) or re.fullmatch(r"(?s)(.+)(?<!\\)=(.*)", item)
    return (match[1].strip(), match[2].strip().replace(r"\=", "=")) if match else None

"""How a codebook, or the flag --group, refers to columns: by name, by number or by a span."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cached_property

from .scales import fold

_NUMBERS = re.compile(r"(?i)(?:column )?([0-9]{1,9})(?:\s*[-:]\s*(?:column )?([0-9]{1,9}))?")
_MOST_COMPARED = 2000  # names, in search of one that was misspelt


def unique_names(names: Sequence[str]) -> list[str]:
    """The names, with a suffix such as " (2)" on each repeat."""
    taken = set(names)
    if len(taken) == len(names):
        return list(names)
    uses: Counter[str] = Counter()
    unique = []
    for name in names:
        uses[name] += 1
        while uses[name] > 1 and f"{name} ({uses[name]})" in taken:
            uses[name] += 1
        unique.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
    return unique


def column_keys(names: Sequence[str] | None, width: int) -> list[str]:
    """What a codebook calls each column. One that has no name goes by its number from 1."""
    return unique_names([name.strip() or f"column {k}" for k, name in enumerate(names or [""] * width, 1)])


class ColumnFinder:
    """Finds columns among distinct names. Letter case is ignored unless it tells two names apart."""

    def __init__(self, keys: Sequence[str]) -> None:
        self.keys = keys
        self._exact = {key: k for k, key in enumerate(keys)}

    @cached_property
    def _folded(self) -> dict[str, int]:
        folded = list(map(fold, self.keys))
        uses = Counter(folded)
        return {key: k for k, key in enumerate(folded) if uses[key] == 1}

    def named(self, name: str) -> int | None:
        return self._exact[name] if name in self._exact else self._folded.get(fold(name))

    def _span(self, item: str) -> range | None:
        if (k := self.named(item)) is not None:
            return range(k, k + 1)
        for colon in re.finditer(":", item):  # a name may hold colons too
            first, last = self.named(item[: colon.start()].strip()), self.named(item[colon.end() :].strip())
            if first is not None and last is not None:
                return range(min(first, last), max(first, last) + 1)
        if match := _NUMBERS.fullmatch(item):
            low, high = int(match[1]), int(match[2] or match[1])
            if 1 <= low <= high <= len(self.keys):
                return range(low - 1, high)
        return None

    def find(self, text: str) -> Sequence[int] | None:
        """The positions of a name, of `first:last`, of a number or `low-high`, or of several such between commas."""
        if (span := self._span(text)) is not None:
            return span
        spans = [self._span(item.strip()) for item in text.split(",")]
        return None if None in spans else [k for span in spans for k in span or ()]

    def not_found(self, text: str) -> str:
        problem = (
            f"{text!r} is not a column's name, a span of names such as {self.keys[0]}:{self.keys[-1]}, or of numbers "
            f"within 1-{len(self.keys)}"
        )
        close = get_close_matches(text, self.keys[:_MOST_COMPARED], 1)
        return f"{problem}; did you mean {close[0]!r}?" if close else problem

"""What the user's codebook, and the one that a model keeps, say of each column of a file."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..codebook import Codebook, Entry
from ..codebook.names import ColumnFinder, column_keys

NO_HEADER = "the columns have no names, since no header was found (--header if the first row holds them)"
_STATED = "role", "type", "levels", "missing", "recode", "label"


class Line(NamedTuple):
    number: int
    column: str  # a name or a span
    entry: Entry


@dataclass(frozen=True)
class Instructions:
    source: str = "the codebook"
    lines: Sequence[Line] = ()
    problems: Sequence[tuple[int, str]] = ()  # each with the number of its line
    kept: Codebook | None = None  # of a fitted model. The lines may then only add to its missing codes and recodes

    def __bool__(self) -> bool:
        return bool(self.lines or self.problems or self.kept)

    @property
    def layout(self) -> dict[str, Any]:
        """How the fitted file was laid out, if there is one."""
        return self.kept.layout if self.kept else {}

    def codes(self) -> set[str]:
        """All that may stand in some column for a gap or for a number."""
        entries = {line.entry for line in self.lines} | set(self.kept.entries if self.kept else ())
        missing = {code for entry in entries for code in entry.missing}
        return missing | {old for entry in entries for old, new in entry.recode if new[-1:].isdigit()}

    def knows(self, names: Sequence[str]) -> bool:
        """Whether the lines speak of all these columns by name, or as a span. Small numbers could be positions."""
        columns = {line.column for line in self.lines}
        are_positions = all(name.isdecimal() and int(name) <= len(names) for name in names)
        return not are_positions and (columns.issuperset(names) or f"{names[0]}:{names[-1]}" in columns)

    def columns_with(self, *roles: str) -> list[str]:
        return [line.column for line in self.lines if line.entry.role in roles]

    def without(self, columns: Collection[str]) -> "Instructions":
        return replace(self, lines=[line for line in self.lines if line.column not in columns])

    def entries(self, names: Sequence[str] | None, width: int) -> dict[int, Entry]:
        """By the positions of the columns that they speak of. A line for fewer columns overrules one for more."""
        if not self:
            return {}
        keys, given = column_keys(names, width), dict[int, Entry]()
        for columns, line in sorted(self._found(ColumnFinder(keys)), key=lambda found: -len(found[0])):
            for k in columns:
                given[k] = given[k].overruled_by(line.entry) if k in given else line.entry
        if self.kept is None:
            return given
        kept = _kept_entries(self.kept, keys, names is not None)
        return kept | {k: _added_to(kept[k], entry) if k in kept else entry for k, entry in given.items()}

    def _found(self, finder: ColumnFinder) -> Iterator[tuple[Sequence[int], Line]]:
        return ((columns, line) for line in self.lines if (columns := finder.find(line.column)) is not None)

    def check(self, names: Sequence[str] | None, width: int) -> None:
        """Raise one error that has every line at fault."""
        if not (self.lines or self.problems):
            return
        finder, problems = ColumnFinder(column_keys(names, width)), list(self.problems)
        fitted = ColumnFinder([*self.kept.keys(), *self.kept.others] if self.kept else [])
        earlier: dict[tuple[int, ...], Line] = {}
        naming: list[int] = []
        for line in self.lines:
            if (columns := finder.find(line.column)) is None:
                if fitted.find(line.column) is None:  # new rows need not have all that the fitted file had
                    problems.append((line.number, finder.not_found(line.column)))
                continue
            other = earlier.setdefault(tuple(columns), line)
            if clashes := [name for name in _STATED if _clash(getattr(other.entry, name), getattr(line.entry, name))]:
                problems.append((line.number, f"line {other.number} gives {line.column!r} another {clashes[0]}"))
            if line.entry.role == "name":
                naming += columns
                if len(set(naming)) > 1:
                    problems.append((line.number, "only one column can have the role 'name'"))
        if problems:
            faults = "".join(f"\n- line {number}: {problem}" for number, problem in sorted(problems))
            if names is None and any(finder.find(line.column) is None for line in self.lines):
                faults += f"\n{NO_HEADER}"
            raise ValueError(f"{self.source} has {len(problems)} mistake(s):{faults}")


def _clash(first: Any, second: Any) -> bool:
    return bool(first and second and first != second)


def _added_to(kept: Entry, entry: Entry) -> Entry:
    recode = tuple((dict(kept.recode) | dict(entry.recode)).items())
    role = kept.role if kept.role == "data" else entry.role if entry.role in ("name", "skip") else kept.role
    return kept._replace(role=role, missing=tuple(dict.fromkeys(kept.missing + entry.missing)), recode=recode)


def _kept_entries(kept: Codebook, keys: list[str], has_names: bool) -> dict[int, Entry]:
    """Columns are matched by name if both files have names, and otherwise by position."""
    data = {name: kept.entries[k] for name, k in kept.data_columns().items()}
    if has_names:
        named = data if kept.names is None else dict(zip(kept.keys(), kept.entries, strict=True))
        found = {k: named[key] for k, key in enumerate(keys) if key in named}
        if kept.names is not None or len(found) == len(data):
            return found
    if len(keys) == len(kept.entries):
        return dict(enumerate(kept.entries))
    return dict(enumerate(data.values())) if len(keys) == len(data) else {}

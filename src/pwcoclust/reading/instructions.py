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
    of_model: Codebook | None = None  # for new rows. The lines may then only add to its missing codes and recodes

    def __bool__(self) -> bool:
        return bool(self.lines or self.problems or self.of_model)

    @property
    def layout(self) -> dict[str, Any]:
        """How the fitted file was laid out, if there is one."""
        return self.of_model.layout if self.of_model else {}

    def codes(self) -> set[str]:
        """All that may stand in some column for a gap or for a number."""
        entries = {line.entry for line in self.lines} | set(self.of_model.entries if self.of_model else ())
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
        if self.of_model is None:
            return given
        of_model = _entries_of_model(self.of_model, keys, names is not None)
        return of_model | {k: _added_to(of_model[k], entry) if k in of_model else entry for k, entry in given.items()}

    def _found(self, finder: ColumnFinder) -> Iterator[tuple[Sequence[int], Line]]:
        return ((columns, line) for line in self.lines if (columns := finder.find(line.column)) is not None)

    def check(self, names: Sequence[str] | None, width: int) -> None:
        """Raise one error that has every line at fault."""
        if not (self.lines or self.problems):
            return
        finder, problems = ColumnFinder(column_keys(names, width)), list(self.problems)
        fitted = ColumnFinder([*self.of_model.keys(), *self.of_model.others] if self.of_model else [])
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


def _added_to(of_model: Entry, entry: Entry) -> Entry:
    recode = tuple((dict(of_model.recode) | dict(entry.recode)).items())
    role = of_model.role if of_model.role == "data" else entry.role if entry.role in ("name", "skip") else of_model.role
    return of_model._replace(role=role, missing=tuple(dict.fromkeys(of_model.missing + entry.missing)), recode=recode)


def _entries_of_model(of_model: Codebook, keys: list[str], has_names: bool) -> dict[int, Entry]:
    """Columns are matched by name if both files have names, and otherwise by position."""
    data = {name: of_model.entries[k] for name, k in of_model.data_columns().items()}
    if has_names:
        named = data if of_model.names is None else dict(zip(of_model.keys(), of_model.entries, strict=True))
        found = {k: named[key] for k, key in enumerate(keys) if key in named}
        if of_model.names is not None or len(found) == len(data):
            return found
    if len(keys) == len(of_model.entries):
        return dict(enumerate(of_model.entries))
    return dict(enumerate(data.values())) if len(keys) == len(data) else {}

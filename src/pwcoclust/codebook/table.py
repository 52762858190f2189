"""A whole codebook: the table that a run writes, and the text that a frame and a fitted model keep."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from .entries import FIELDS, Entry
from .names import column_keys, unique_names

_VERSION = 1
_MOST_LINES = 500  # a wider table gets one span and its exceptions


@dataclass(frozen=True)
class Codebook:
    """An entry for each column of the file, or of the matrix if the file was transposed or is a long table."""

    names: list[str] | None
    entries: list[Entry]
    labels: list[str] | None = None  # kept apart, so that 50,000 genes can share one entry
    others: dict[str, Entry] = field(default_factory=dict)  # columns beside the matrix, such as those of `obs`
    row_labels: dict[str, str] = field(default_factory=dict)  # which serve the columns if the frame is transposed
    layout: dict[str, Any] = field(default_factory=dict)  # such as the delimiter, which a few new rows may not show

    def to_text(self) -> str:
        numbers = {entry: number for number, entry in enumerate(dict.fromkeys(self.entries))}
        uses = list(map(numbers.__getitem__, self.entries))
        return json.dumps(vars(self) | {"version": _VERSION, "entries": list(numbers), "uses": uses})

    @classmethod
    def from_text(cls, text: Any) -> "Codebook | None":
        """None unless `to_text` wrote it: a frame's attrs may hold anything under the same key."""
        try:
            kept = json.loads(text)
            distinct = list(map(_as_entry, kept["entries"]))
            entries = [distinct[number] for number in kept["uses"]]
            others = {name: _as_entry(fields) for name, fields in kept["others"].items()}
            return cls(kept["names"], entries, kept["labels"], others, kept["row_labels"], kept["layout"])
        except (ValueError, TypeError, LookupError):
            return None

    @classmethod
    def of_frame(cls, frame: Any) -> "Codebook | None":
        return cls.from_text(getattr(frame, "attrs", {}).get("codebook"))

    def keys(self) -> list[str]:
        return column_keys(self.names, len(self.entries))

    def data_columns(self) -> dict[str, int]:
        """The position of each column of data, by its name in the frame."""
        positions = [k for k, entry in enumerate(self.entries) if entry.role == "data"]
        names = [str(j) if self.names is None else self.names[k] for j, k in enumerate(positions)]
        return dict(zip(unique_names(names), positions, strict=True))

    def entries_of(self, names: Sequence[Any]) -> list[Entry]:
        """The entries of a frame's columns. A column that the codebook lacks gets an empty one."""
        positions = self.data_columns()
        keys = unique_names(list(map(str, names)))
        return [self.entries[positions[key]] if key in positions else Entry() for key in keys]

    def with_entries(self, changed: Mapping[str, Entry]) -> "Codebook":
        """With other entries for some columns of data, which go by their names in the frame."""
        by_position = {k: changed[name] for name, k in self.data_columns().items() if name in changed}
        return replace(self, entries=[by_position.get(k, entry) for k, entry in enumerate(self.entries)])

    def _span_entry(self) -> Entry | None:
        """The commonest entry of a wide table, unless an exception would inherit a field that it must not have."""
        if len(self.entries) <= _MOST_LINES:
            return None
        uses = Counter(self.entries)
        usual = uses.most_common(1)[0][0]
        used = [entry for entry in uses if entry.role in ("data", "describe")]
        inherits = any((usual.missing and not own.missing) or (usual.recode and not own.recode) for own in used)
        return None if inherits or (usual.levels and any(not own.type for own in used)) else usual

    def to_table(self) -> pd.DataFrame:
        """The table of text that `codebook.csv` holds."""
        keys, usual = self.keys(), self._span_entry()
        lines = [[name, *entry.cells()] for name, entry in self.others.items()]
        if usual is not None:
            lines.append([f"{keys[0]}:{keys[-1]}", *usual.cells()])
        for key, entry, label in zip(keys, self.entries, self.labels or [""] * len(keys), strict=True):
            if entry != usual:
                lines.append([key, *entry._replace(label=label).cells()])
            elif label:
                lines.append([key, *Entry(label=label).cells()])
        return pd.DataFrame(lines, columns=list(FIELDS))


def _as_entry(fields: list[Any]) -> Entry:
    role, kind, levels, missing, recode, label, why, guessed, suspects = fields
    pairs = tuple((old, new) for old, new in recode)
    return Entry(role, kind, tuple(levels), tuple(missing), pairs, label, why, guessed, tuple(suspects))


def flagged_missing_codes(text: str | None) -> list[str]:
    """The codes that --missing gave when the frame or the model with this codebook was read."""
    codebook = Codebook.from_text(text)
    return list(codebook.layout.get("missing", ())) if codebook else []


def column_labels(text: str | None, names: Sequence[str]) -> list[str]:
    """The label of each named column, or its name where it has none. `text` is a frame's or a model's codebook."""
    plain = list(map(str, names))
    if (codebook := Codebook.from_text(text)) is None:
        return plain
    labels = dict(codebook.row_labels)
    if codebook.labels is not None:
        labels |= {name: codebook.labels[k] for name, k in codebook.data_columns().items()}
        aside = zip(codebook.keys(), codebook.entries, codebook.labels, strict=True)
        labels = {key: label for key, entry, label in aside if entry.role != "data"} | labels
    labels = {name: entry.label for name, entry in codebook.others.items()} | labels
    return [labels.get(key) or name for key, name in zip(unique_names(plain), plain, strict=True)]

"""Groups of columns for a mixed model: those with the same type and the same levels form one."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

import pandas as pd

from ..codebook import Codebook, Entry
from ..codebook.entries import MOST_LEVELS, NUMBER_TYPES, text_of
from ..codebook.guessing import Tally, fill_types, tally_columns
from ..codebook.scales import fold, known_scale
from ..codebook.text_columns import why_not_answers
from .levels import ordered_levels, unordered_levels


class Proposal(NamedTuple):
    name: str
    kind: str  # "measurements", "counts", "ordered" answers or "unordered" ones
    columns: list[int]
    reason: str
    levels: list[Any] | None = None  # unless they were guessed, and the columns alone would give them


def _spelt_numbers(column: pd.Series) -> pd.Series:
    """Text that is all numbers, as in an array of strings, as those numbers. Codes such as "01" stay text."""
    if isinstance(column.dtype, pd.CategoricalDtype) or pd.api.types.infer_dtype(column) != "string":
        return column
    texts = pd.Series(column.dropna().unique(), dtype=object)
    if pd.to_numeric(texts, errors="coerce").isna().any() or texts.str.match(r"\s*0\d").any():
        return column
    return pd.to_numeric(column.astype(object))


def _still_holds(entry: Entry, tally: Tally) -> bool:
    """Whether a type was given or declared, and the column has not been changed since it was read."""
    if entry.guessed or not entry.type:
        return False
    if entry.type in NUMBER_TYPES:
        return tally.holds_numbers
    if getattr(tally.dtype, "ordered", False) and tuple(tally.categories) != entry.levels:
        return False
    return set(map(fold, tally.texts)) <= set(map(fold, entry.levels))


def _why_left_out(column: pd.Series, tally: Tally, entry: Entry) -> str | None:
    if len(tally.answers) < 2:
        return "is constant" if len(tally.answers) else "is empty"
    if tally.holds_numbers or (entry.role == "data" and len(tally.answers) <= MOST_LEVELS):
        return None
    return f"holds {reason}" if (reason := why_not_answers(column)) else None


def _as_values(levels: tuple[str, ...], tallies: list[Tally]) -> list[Any]:
    """A codebook's levels as the frame holds them, which may be as numbers, as booleans or as other objects."""
    held = [value for tally in tallies for value in (*getattr(tally.dtype, "categories", ()), *tally.answers.tolist())]
    if pd.api.types.infer_dtype(held) in ("integer", "floating", "mixed-integer-float"):
        numbers = pd.to_numeric(pd.Series(levels), errors="coerce")
        if numbers.notna().all():
            return list(map(float, levels)) if (numbers % 1).any() else numbers.astype(int).tolist()
    by_text = {text_of(value): value for value in held}
    return [by_text.get(level, level) for level in levels]


def _name_of_scale(levels: list[Any], kind: str) -> str:
    if all(isinstance(level, bool) for level in levels):
        return "true_and_false"
    if all(isinstance(level, int) for level in levels) and (kind == "ordered" or len(levels) == 2):
        return f"scale_{min(levels)}_to_{max(levels)}"
    if scale := known_scale(levels):
        return scale[0].replace(" ", "_")
    return "ordered" if kind == "ordered" else "categories"


def _reason(entry: Entry) -> str:
    return f"given the type {entry.type} in the codebook" if entry.why == "given" else entry.why


def _proposal(frame: pd.DataFrame, columns: list[int], entry: Entry, tallies: list[Tally]) -> Proposal:
    if entry.type in NUMBER_TYPES:
        name, kind = ("counts", "counts") if entry.type == "count" else ("continuous", "measurements")
        return Proposal(name, kind, columns, _reason(entry))
    levels = _as_values(entry.levels, tallies)
    kind = "ordered" if entry.type == "ordinal" and len(levels) > 2 else "unordered"  # two levels need no order
    are_plain = False
    if entry.guessed and len({text for tally in tallies for text in tally.texts}) == len(levels):
        table = frame.iloc[:, columns]
        try:
            are_plain = (ordered_levels(table)[0] if kind == "ordered" else unordered_levels(table)).tolist() == levels
        except ValueError:  # as with numbers that are held as text
            are_plain = False
    return Proposal(_name_of_scale(levels, kind), kind, columns, _reason(entry), None if are_plain else levels)


def _with_distinct_names(proposals: list[Proposal]) -> list[Proposal]:
    uses, seen = Counter(proposal.name for proposal in proposals), Counter[str]()
    named = []
    for proposal in proposals:
        seen[name := proposal.name] += 1
        named.append(proposal._replace(name=f"{name}_{seen[name]}") if uses[name] > 1 else proposal)
    return named


def propose_groups(frame: pd.DataFrame) -> tuple[list[Proposal], dict[int, str]]:
    """The groups in the order of their first columns, and why each column that is in none was left out.

    A type that the frame's codebook states is believed, and the others are guessed from the values.
    """
    codebook = Codebook.of_frame(frame)
    kept = codebook.entries_of(frame.columns) if codebook else [Entry()] * frame.shape[1]
    parsed = frame.copy(deep=False)
    parsed.attrs = {}
    for j, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O" and not kept[j].levels:
            parsed.isetitem(j, _spelt_numbers(parsed.iloc[:, j]))
    tallies, left_out = tally_columns(parsed), {}
    for j, (_, column) in enumerate(parsed.items()):
        if reason := _why_left_out(column, tallies[j], kept[j]):
            left_out[j] = reason

    used = [j for j in range(frame.shape[1]) if j not in left_out]
    stated = [kept[j] if _still_holds(kept[j], tallies[j]) else Entry() for j in used]
    entries = dict(zip(used, fill_types([tallies[j] for j in used], stated), strict=True))
    groups = defaultdict(list)
    for j, entry in entries.items():
        groups[entry.type if len(entry.levels) != 2 else "categorical", entry.levels].append(j)
    proposals = [_proposal(frame, own, entries[own[0]], [tallies[j] for j in own]) for own in groups.values()]
    return _with_distinct_names(proposals), left_out

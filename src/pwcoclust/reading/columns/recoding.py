"""Apply missing codes, recodes and value labels to a table, whether the user or the file stated them."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...codebook.entries import ANSWER_TYPES, NUMBER_TYPES, UNUSED, Entry, text_of
from ...codebook.scales import fold
from ...utils.limits import check_cells
from ..cells import Cells, clean, clean_answer
from ..request import Request, listed
from ..table import Table, Texts
from .value_labels import Wording, label_wordings

_TRUTH = {"false": 0.0, "true": 1.0}
_ANY_MARK = Cells()  # a codebook may have been saved with another decimal mark than the data


def number_in(text: str) -> float | None:
    value = _ANY_MARK.value(text)
    return None if value is None or math.isnan(value) else value


class Lookup:
    """Finds an answer among a codebook's texts: as it is spelt, or else in another letter case or as a number."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._exact = {text: text for text in texts}
        self._folded = {fold(text): text for text in reversed(self._exact)}
        numbers = {text: _TRUTH.get(fold(text), number_in(text)) for text in reversed(self._exact)}
        self._numbers = {number: text for text, number in numbers.items() if number is not None}

    def find(self, text: str, number: float | None = None) -> str | None:
        if not self._exact or text in self._exact:
            return self._exact.get(text)
        return self._folded.get(fold(text)) or self._numbers.get(math.nan if number is None else number)

    def find_any(self, texts: Iterable[str], number: float | None = None) -> str | None:
        return next(filter(None, map(self.find, texts)), None) or self.find("", number)


def has_word_levels(entry: Entry) -> bool:
    """Whether the column is text even where it shows only numbers, as with the levels 01 and A3."""
    return any((number := number_in(level)) is None or text_of(number) != level for level in entry.levels)


class _Recoder:
    """Says what each distinct cell of one column stands for."""

    def __init__(self, table: Table, k: int, entry: Entry, wording: Wording | None, request: Request) -> None:
        self.entry, self.wording, self.cells = entry, wording, request.cells
        self.declared = table.declared.get(k)
        self.is_category = k in table.texts and isinstance(table.texts[k].cells.dtype, pd.CategoricalDtype)
        self.wants_words = entry.type not in NUMBER_TYPES and (request.answers or wants_words(entry))
        self.targets = dict(entry.recode)
        self.missing, self.sources, self.levels = Lookup(entry.missing), Lookup(self.targets), Lookup(entry.levels)

    def answer(self, cell: Any, has_plus: bool) -> str | None:
        """Its text, or None if it is missing."""
        text = clean_answer(cell) if isinstance(cell, str) else text_of(cell)
        number = self.cells.value(text) if isinstance(cell, str) else float(cell) if isinstance(cell, float) else None
        label = self.declared.value_labels.get(cell) if self.declared else None
        names = [text] if label is None else [label, f"{label} ({text})", text]
        is_flagged = number in self.cells.missing_numbers or any(n.lower() in self.cells.given_words for n in names)
        if not text or is_flagged or self.missing.find_any(names, number):
            return None
        if (source := self.sources.find_any(names, number)) is not None:
            return self._recoded(source, by_code=label is None or self.sources.find(label) is None)
        if self.wording is None and label is not None:  # the column stays in codes
            names = [text, label]
        if listed_as := next(filter(self.levels.find, names), None):
            return listed_as
        if self.levels.find(text, number):
            return text
        if self.declared and cell in self.declared.missing:
            return None
        if self.wording is not None:
            return self.wording.words.get(cell, text)
        return None if self._is_gap(text, number, has_plus) else text

    def _recoded(self, source: str, by_code: bool) -> str | None:
        target = self.targets[source]
        if not target or self.missing.find(target, number_in(target)):
            return None
        return self.wording.words.get(number_in(target), target) if self.wording and by_code else target

    def _is_gap(self, text: str, number: float | None, has_plus: bool) -> bool:
        if not self.wants_words:
            return number is not None and math.isnan(number)
        return not self.is_category and self.cells.is_missing_label(text) and not (text == "-" and has_plus)

    def number(self, answer: str) -> float | None:
        if answer in self.targets.values():
            return number_in(answer)
        if self.entry.type in NUMBER_TYPES and fold(answer) in _TRUTH:
            return _TRUTH[fold(answer)]
        value = self.cells.value(answer)
        return None if value is None or math.isnan(value) else value


def wants_words(entry: Entry) -> bool:
    """Whether the codebook asks for the column's words, even if the matrix is otherwise read as numbers."""
    return bool(entry.levels) or entry.type in ANSWER_TYPES or entry.role == "describe"


def _distinct_cells(table: Table, k: int, wording: Wording | None) -> tuple[np.ndarray, list[Any]]:
    """Each cell's position among the distinct ones, which keep any order that the file gives them."""
    cells = table.texts[k].cells if k in table.texts else pd.Series(table.column(k))
    if wording is not None:
        distinct = sorted({*wording.words, *cells.dropna().unique().tolist()})
        return pd.Index(distinct).get_indexer(cells), distinct
    if isinstance(cells.dtype, pd.CategoricalDtype):
        return cells.cat.codes.to_numpy(), cells.cat.categories.tolist()
    codes, found = pd.factorize(cells)
    return codes, found.tolist()


def _recode_words(table: Table, k: int, entry: Entry, wording: Wording | None, request: Request) -> None:
    recoder = _Recoder(table, k, entry, wording, request)
    codes, distinct = _distinct_cells(table, k, wording)
    has_plus = any(isinstance(cell, str) and clean(cell) == "+" for cell in distinct)
    answers = [recoder.answer(cell, has_plus) for cell in distinct]
    numbers = [
        math.nan
        if answer is None
        else cell
        if isinstance(cell, float) and answer == text_of(cell)
        else recoder.number(answer)
        for cell, answer in zip(distinct, answers, strict=True)
    ]
    is_declared_text = table.count_words(k) > 0 and not (table.free_form or table.is_matrix)
    in_words = wording is not None or recoder.is_category or is_declared_text
    stays_text = has_word_levels(entry) or (in_words and not (entry.recode or entry.type in NUMBER_TYPES))
    used = np.bincount(codes[codes >= 0], minlength=len(distinct)) > 0
    is_word = np.array([number is None for number in numbers], bool) & used
    if stays_text or (is_word.any() and in_words and entry.type not in NUMBER_TYPES and wording is not None):
        numbers, is_word = [math.nan] * len(numbers), np.array([answer is not None for answer in answers], bool)

    # An absent cell has the code -1, so its own value goes last.
    table.numbers[:, k] = values = np.array([*numbers, math.nan], float)[codes]
    if not (stays_text or is_word.any()):
        table.texts.pop(k, None)
        return
    cells = pd.Series(np.array([math.nan if a is None else a for a in [*answers, None]], object)[codes], dtype=object)
    if wording is not None or recoder.is_category:
        ordered = wording.ordered if wording else table.texts[k].cells.cat.ordered
        cells = cells.astype(pd.CategoricalDtype(list(dict.fromkeys(filter(None, answers))), ordered))
    table.texts[k] = Texts(cells, np.append(is_word, False)[codes], ~np.isnan(values), are_answers=True)


def _numeric_changes(table: Table, k: int, entry: Entry, request: Request) -> tuple[tuple[float, float], ...] | None:
    """The new value of each code of a column of numbers, or None if some become words."""
    recode = [(number_in(old), number_in(new) if new else math.nan) for old, new in entry.recode]
    if k in table.declared and table.declared[k].value_labels and (entry.missing or recode or entry.levels):
        return None  # its codes may be meant by their labels
    if any(new is None for _, new in recode) or has_word_levels(entry):
        return None
    changes: dict[Any, Any] = {}
    if declared := table.declared.get(k):
        flagged = [code for code, label in declared.value_labels.items() if label.lower() in request.cells.given_words]
        levels = set(map(number_in, entry.levels))
        changes = dict.fromkeys([*flagged, *(code for code in declared.missing if code not in levels)], math.nan)
    changes |= {old: new for old, new in recode if old not in request.cells.missing_numbers}
    changes |= dict.fromkeys(map(number_in, entry.missing), math.nan)
    return tuple((old, new) for old, new in changes.items() if isinstance(old, float | int))


def _changed(values: np.ndarray, changes: Iterable[tuple[float, float]]) -> np.ndarray:
    changed = values.copy()
    for old, new in changes:
        with np.errstate(over="ignore"):
            changed[(values == old) | (values == np.float32(old))] = new  # the file may have held single precision
    return changed


def _with_own_floats(table: Table, dense: bool) -> Table:
    numbers: Any = table.numbers
    if table.is_sparse and dense:
        check_cells(numbers.shape[0] * numbers.shape[1], "the matrix, with its zeros recoded,")
        numbers = numbers.toarray()
    is_own = isinstance(numbers, np.ndarray) and numbers.flags.writeable
    return replace(table, numbers=numbers.astype(float, copy=not is_own), texts=dict(table.texts))


def recode_table(table: Table, entries: dict[int, Entry], request: Request) -> tuple[Table, dict[int, Wording]]:
    """The table in the user's terms, and the columns whose codes were replaced by their labels."""
    entries = dict.fromkeys(table.declared, Entry()) | entries
    entries = {k: entry for k, entry in entries.items() if entry.role not in ("skip", "name")}
    wordings = label_wordings(table, _labelled_columns(table, entries, request), request)
    in_words, by_changes = [], defaultdict(list)
    changes_by_entry: dict[Entry, Any] = {}  # a span gives thousands of columns one entry
    unused = [k for k, entry in entries.items() if entry.type == UNUSED]
    for k, entry in entries.items():
        if entry.type == UNUSED:
            continue
        if k in table.texts or k in wordings:
            is_date = k in table.texts and table.texts[k].cells.dtype.kind in "mM"
            if entry.levels or (not is_date and (entry.type or entry.missing or entry.recode or k in table.declared)):
                in_words.append(k)
            continue
        if k in table.declared or entry not in changes_by_entry:
            changes = _numeric_changes(table, k, entry, request)
        else:
            changes = changes_by_entry[entry]
        if k not in table.declared:
            changes_by_entry[entry] = changes
        if changes is None:
            in_words.append(k)
        elif changes:
            by_changes[changes].append(k)
    if not (in_words or by_changes or unused):
        return table, wordings

    recodes_zero = any(old == 0 for changes in by_changes for old, _ in changes)
    table = _with_own_floats(table, dense=bool(in_words or unused) or recodes_zero)
    numbers: Any = table.numbers
    for k in unused:
        numbers[:, k] = np.nan
        table.texts.pop(k, None)
    for changes, columns in by_changes.items():
        if table.is_sparse:
            chosen = np.isin(numbers.indices, columns)
            numbers.data[chosen] = _changed(numbers.data[chosen], changes)
        else:
            numbers[:, columns] = _changed(numbers[:, columns], changes)
    for k in in_words:
        _recode_words(table, k, entries[k], wordings.get(k), request)
    return table, wordings


def _labelled_columns(table: Table, entries: dict[int, Entry], request: Request) -> dict[int, tuple[set[Any], bool]]:
    """For each column that may be read in its labels: the codes that it uses as answers, and whether it must be."""
    found, in_codes = {}, []
    for k, declared in table.declared.items():
        if k not in entries or not (labels := declared.value_labels):
            continue
        entry = entries[k]
        insists = has_word_levels(entry) or (bool(entry.levels) and set(entry.levels) <= set(labels.values()))
        if insists or (not entry.levels and entry.type not in NUMBER_TYPES and (request.answers or wants_words(entry))):
            recoder = _Recoder(table, k, entry, None, request)
            answers = {cell: recoder.answer(cell, False) for cell in _distinct_cells(table, k, None)[1]}
            recoded = {cell for cell in answers if cell not in labels and recoder.sources.find(text_of(cell))}
            found[k] = {cell for cell, answer in answers.items() if answer is not None} - recoded, insists
        elif not request.answers:
            in_codes.append(table.name(k))
    if in_codes:
        request.notes.append(f"read the codes, not the value labels, of column(s) {listed(in_codes, 8)}")
    return found

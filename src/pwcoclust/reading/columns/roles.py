"""What each column of a table is: numbers, answers, names of rows, or text to leave out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ...codebook.entries import ANSWER_TYPES, MOST_LEVELS, NUMBER_TYPES, Entry
from ...codebook.scales import WIDEST_SCALE, known_scale
from ...codebook.text_columns import DATES, why_not_answers
from ..cells import Cells, clean_answer
from ..request import Request, listed
from ..table import Table
from .identifiers import (
    all_whole,
    are_identifiers,
    are_large_codes,
    is_id_name,
    is_rank,
    looks_like_names,
    orders_the_table,
)
from .problems import remedy, words_of

_AXIS_NAME = re.compile(r"(?i)time|wave|freq|m/?z|ppm|depth|dose|[tx]$")  # these label rows even with fractions
_COMPARED_COLUMNS = 30  # of the data, evenly spread, against which identifiers are judged
_LEADING_COLUMNS = 5  # of numbers. A rank stands among them, or last
_MOST_NOTES = 20  # about columns of text; the rest share one
_LONGEST_NAME = 4  # words; longer texts are remarks, and do not replace a column of identifiers


@dataclass
class Roles:
    """Positions of the table's columns."""

    numbers: list[int] = field(default_factory=list)
    answers: dict[int, pd.Series] = field(default_factory=dict)
    identifiers: list[int] = field(default_factory=list)  # of numbers
    texts: dict[int, str] = field(default_factory=dict)  # left out, with what each holds
    broken: list[int] = field(default_factory=list)  # words among numbers
    names: int | None = None


def as_answers(table: Table, k: int, cells: Cells) -> pd.Series:
    """A column of text with NaN in its missing cells. Categories and dates keep their type."""
    column = table.texts[k].cells
    if column.dtype.kind in "mM" or table.texts[k].are_answers:
        return column
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = column.cat.categories
        gaps = [level for level in levels if not str(level).strip() or str(level).lower() in cells.given_words]
        gaps += [level for level in levels if cells.value(str(level)) in cells.missing_numbers]
        return column.cat.remove_categories(list(set(gaps)))
    try:
        codes, distinct = pd.factorize(column)
    except TypeError:  # its cells are lists or the like
        codes, distinct = pd.factorize(column.map(str, na_action="ignore"))
    words = [clean_answer(c if isinstance(c, float) else str(c)) for c in distinct.tolist()]
    # Beside a plus, a dash is an answer. So is a column of dashes beside columns that have pluses.
    has_plus = "+" in words or (set(words) - {""} == {"-"} and any("+" in table.written(j) for j in table.texts))
    signs = {"-"} - cells.given_words if has_plus else set()
    answers = [word if word in signs or not cells.is_missing_label(word) else np.nan for word in words]
    return pd.Series(np.array([*answers, np.nan], object)[codes], dtype=object)


def holds_answers(table: Table, k: int, cells: Cells) -> bool:
    """The word None is an answer, though to a reader of numbers it is a missing cell and no word."""
    if k not in table.texts:
        return False
    column = table.texts[k]
    if column.are_answers or column.is_word.any():
        return True
    return not column.is_number.all() and bool(as_answers(table, k, cells).count() > table.count_numbers(k))


def _could_be_fitted(table: Table, k: int, cells: Cells) -> bool:
    """Whether a model of answers takes this column of text. Its top rules out names, which are slow to clean."""
    is_varied = len(set(table.written(k, 4 * MOST_LEVELS))) > 2 * MOST_LEVELS
    return not is_varied and why_not_answers(as_answers(table, k, cells)) is None


def answers_left_out(table: Table, roles: Roles, cells: Cells) -> list[int]:
    """The columns of text that a model of answers could fit."""
    return [k for k in sorted(roles.texts) if k != roles.names and _could_be_fitted(table, k, cells)]


def _is_one_of_the_questions(table: Table, first: int, cells: Cells) -> bool:
    """Words that repeat may name the rows' classes, but not if they are a scale or the table has more like them."""

    def repeats(k: int) -> bool:
        return _could_be_fitted(table, k, cells) and 1 < len(words_of(table, k)) <= table.count_words(k) / 2

    if not repeats(first):
        return False
    return bool(known_scale(words_of(table, first))) or any(
        repeats(k) for k in table.texts if k != first and table.count_words(k) > table.count_numbers(k)
    )


def _is_text(table: Table, k: int) -> bool:
    """No numbers, or so few that they are words too, as 1984 is among titles."""
    n_numbers = table.count_numbers(k)
    if n_numbers == 0:
        return True
    words = words_of(table, k)
    return len(words) > 2 * n_numbers and sum(map(bool, map(remedy, words))) < len(words) / 2


def _other_numbers(table: Table, numeric: list[int], k: int) -> np.ndarray:
    others = [other for other in numeric if other != k]
    return table.dense_columns(others[:: len(others) // _COMPARED_COLUMNS + 1])


def _first_holds_names(table: Table, first: int, numeric: list[int], request: Request) -> bool:
    """In text and sheets, the first column names the rows unless it is like the data."""
    name = table.name(first)
    if name == "":
        return True
    if not (table.count_words(first) or table.count_numbers(first)):
        return False
    if table.count_words(first):
        if request.answers:
            return _holds_names(table, first, as_answers(table, first, request.cells))
        if name is not None and is_id_name(name):
            return True
        if table.count_words(first) > table.count_numbers(first):
            return not _is_one_of_the_questions(table, first, request.cells)
    column, others = table.column(first), _other_numbers(table, numeric, first)
    if table.count_words(first):
        return are_large_codes(column, others)
    if name and not all_whole(column) and not _AXIS_NAME.match(name):
        return False  # a measurement, even if the table is sorted by it
    if name and is_id_name(name) and are_identifiers(name, column, others, is_first=True):
        return True
    if not others.size:  # beside answers in words
        return len(column) > 2 and np.array_equal(column, np.arange(len(column)) + (column[0] == 1))
    return looks_like_names(column, others.T) or (name is None and are_large_codes(column, others))


def _holds_names(table: Table, k: int, answers: pd.Series) -> bool:
    """Whether a column of text names the rows, in a table whose other texts are answers."""
    name = table.name(k)
    if name is not None and is_id_name(name) and answers.dropna().is_unique:
        return True
    return why_not_answers(answers) not in (None, DATES) and answers.notna().all() and _is_text(table, k)


def _sort_text(table: Table, k: int, entry: Entry, roles: Roles, request: Request) -> None:
    """Give a column with words in it its role."""
    if table.is_matrix and not entry.role:
        entry = entry._replace(role="data")
    is_stated = not request.sparse and (entry.type in ANSWER_TYPES or bool(entry.levels))
    if is_stated or (request.answers and table.name(k) in request.keep_columns):
        roles.answers[k] = as_answers(table, k, request.cells)
        return
    if not request.answers or entry.type in NUMBER_TYPES:
        if entry.role != "data" and _is_text(table, k):
            roles.texts[k] = "text"
        else:
            roles.broken.append(k)
        return
    answers, is_number = as_answers(table, k, request.cells), table.texts[k].is_number
    is_labelled = k in table.declared and bool(table.declared[k].value_labels) and answers.nunique() <= MOST_LEVELS
    reason = None if entry.role == "data" or is_labelled else why_not_answers(answers)
    if reason is None and request.index is not False and len(answers) > 2 and entry.role != "data":
        name = table.name(k)
        reason = "identifiers" if name is not None and is_id_name(name) and answers.dropna().is_unique else None
    # With more distinct numbers than a scale has, a column is a measurement, even with words in it.
    if reason is None and (not is_number.any() or answers[is_number].nunique() <= WIDEST_SCALE):
        roles.answers[k] = answers
    elif entry.role != "data" and _is_text(table, k):
        roles.texts[k] = reason or "text"
    else:
        roles.broken.append(k)


def _identifiers(table: Table, numeric: list[int], first: int) -> Iterator[int]:
    """The columns of numbers that label the rows: by their name and their values, or as the rank of a sorted table."""
    may_be_rank = (
        [] if table.is_sparse else [k for k in numeric[:_LEADING_COLUMNS] + numeric[-1:] if is_rank(table.column(k))]
    )
    for k in numeric[:1] if table.is_sparse else numeric:
        if (name := table.name(k)) and is_id_name(name):
            is_first = k == first and not table.has_row_names
            if are_identifiers(name, table.column(k), _other_numbers(table, numeric, k), is_first):
                yield k
        elif k in may_be_rank and orders_the_table(table.column(k), _other_numbers(table, numeric, k)):
            yield k


def _tells_rows_apart(names: list[str]) -> bool:
    return len(set(names)) == len(names) and all(names)


def _better_names(table: Table, roles: Roles, request: Request) -> int | None:
    """A column that tells all rows apart, if the rows have no names yet, or only numbers or repeating ones."""
    candidates = sorted({*roles.texts, *roles.identifiers} - {roles.names})
    if not candidates or table.has_row_names:
        return None
    if roles.names is not None and table.count_words(roles.names):
        if _tells_rows_apart(table.written(roles.names)):
            return None
    elif roles.names is not None:  # identifiers give way only to the names that go with them
        candidates = candidates[:1]
    for k in candidates:
        names = table.written(k)
        if _tells_rows_apart(names):
            is_remark = np.median([len(name.split()) for name in names]) > _LONGEST_NAME
            are_dates = why_not_answers(pd.Series(names[:20])) == DATES
            if not (is_remark or are_dates) or (roles.names is None and not request.answers):
                return k
    return None


def _explain(table: Table, roles: Roles, first: int, given: dict[int, Entry], request: Request) -> None:
    notes = request.notes
    if roles.names == first and first not in given:
        guess = "" if request.index or table.count_words(first) else "assumed that "
        column = table.describe(first) if first else "the first column"
        notes.append(f"{guess}{column} holds row names (--no-index if it is data)")
    elif roles.names is not None:
        notes.append(f"{table.describe(roles.names)} names the rows")
    if table.free_form and roles.numbers[:1] == [first] and first not in given:
        notes.append("assumed that the first column is data (--index if it holds names)")
    for k in roles.identifiers:
        notes.append(f"assumed that {table.describe(k)} holds identifiers (--no-index if it is data)")
    texts = [k for k in sorted(roles.texts) if k != roles.names]
    for k in texts[:_MOST_NOTES]:
        notes.append(f"{table.describe(k)} holds {roles.texts[k]} and is not used as data")
    if rest := texts[_MOST_NOTES:]:
        notes.append(f"also text, and not used: column(s) {listed((table.name(k) or k + 1 for k in rest), 50)}")
    if with_numbers := [k for k in roles.answers if k not in given and table.count_numbers(k)]:
        words = dict.fromkeys(word for k in with_numbers for word in words_of(table, k))
        notes.append(
            f"assumed that the words {listed(words, 8)}, which stand among numbers in column(s) "
            f"{listed((table.name(k) or k + 1 for k in with_numbers), 8)}, are answers (see --missing)"
        )


def assign_roles(
    table: Table, wanted: list[int], first_is_names: bool, entries: dict[int, Entry], request: Request
) -> Roles:
    """`first_is_names` is true if the user or a tool's summary rows have settled that."""
    roles, first = Roles(names=table.name_column), wanted[0]
    given = {k: entry for k, entry in entries.items() if entry.role}
    if request.answers:
        in_words = {k for k in table.texts.keys() & wanted if holds_answers(table, k, request.cells)}
    else:
        in_words = {k for k in table.texts.keys() & wanted if table.count_words(k) or table.texts[k].are_answers}
    numeric = [k for k in wanted if k not in in_words]
    guess = request.index is None and table.name_column is None
    if guess and table.free_form and len(wanted) > 1 and not first_is_names and first not in given:
        is_beside_fitted = request.codebook.of_model is not None and bool(given) and first in in_words
        first_is_names = is_beside_fitted or _first_holds_names(table, first, numeric, request)
    if first_is_names and table.name_column is None and first not in given:
        roles.names = first
    numeric = [k for k in numeric if k != roles.names]

    for k in sorted(in_words - {roles.names}):
        _sort_text(table, k, entries.get(k, Entry()), roles, request)
    if request.index is not False and len(wanted) > 1:
        roles.identifiers = [k for k in _identifiers(table, numeric, first) if k not in given]
    roles.numbers = [k for k in numeric if k not in roles.identifiers]

    if guess and (better := _better_names(table, roles, request)) is not None:
        if roles.names is not None and roles.names in in_words:
            roles.texts[roles.names] = "text"
        elif roles.names is not None:
            roles.identifiers.insert(0, roles.names)
        roles.names = better
    _explain(table, roles, first, given, request)
    return roles

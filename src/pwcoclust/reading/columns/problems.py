"""The messages for cells that are not numbers, each with its place and a remedy."""

import io
import re
import shlex
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from ...codebook.entries import join_list
from ...utils.csv_output import write_table
from ..request import listed
from ..table import Table

FAMILIES_OF_ANSWERS = "--family ordinal, categorical or mixed (in Python, answers=True)"

_DATE = r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}.*|\d{1,2}:\d\d.*|\d{1,2}-[A-Z][a-z]{2}.*"
_REMEDIES = {
    r".*%": "save percentages as plain numbers",
    r"\(\s*[\d.,]+\s*\)|[\d.,]+-": "save negative numbers with a leading minus sign",
    r"[<>≤≥]=?\s*-?[\d.,]+": "replace a limit of detection with a number or an empty cell",
    _DATE: "a date or time is not a number, so give the cell a number's format",
    r"[-+]?[\d.]*\d,[\d.,]+|[-+]?\d*\.\d+": "its decimal mark differs from the other cells' (see --decimal)",
    r"[^\w\s]{0,3}\s*[\d.,]*\d[\d.,]*\s*\D{0,6}|[A-Z]{3} [\d.,]+": "save numbers without units, currencies or marks",
}
_NEARLY_A_NUMBER = re.compile(r"(?:[<>≤≥~$€£]=?|about)?\s*(-?\d+(\.\d+)?)([+*]|\s+\D+)?")  # such as <5 or 90 or older
_MOST_COLUMNS = 10  # get a message each, and the rest share one
_MOST_CODES = 5  # more distinct words than this in a column are not codes for a gap
_MOST_FLAGS = 30  # in one message


def remedy(text: str) -> str | None:
    """What to do about a text that is nearly a number, or None for any other."""
    return next((advice for pattern, advice in _REMEDIES.items() if re.fullmatch(pattern, text[:60])), None)


def words_of(table: Table, k: int) -> list[str]:
    """The distinct words of a column, in the order in which they first appear."""
    column = table.texts[k]
    return list(dict.fromkeys(str(cell).strip() for cell in column.cells[column.is_word].unique()))


def codebook_lines(*fields: str, rows: Sequence[Sequence[str]]) -> str:
    """Lines to paste into a codebook, for the end of a message."""
    write_table(pd.DataFrame(rows, columns=["column", *fields]), text := io.StringIO(), index=False)
    return "a codebook (--codebook FILE) with these lines:" + "".join(
        f"\n{line}" for line in text.getvalue().splitlines()
    )


def lines_for_stray_words(table: Table, columns: Sequence[int]) -> str:
    """A codebook with which the file can be read, for the user to correct."""
    rows = []
    for k in columns[:_MOST_FLAGS]:
        words = words_of(table, k)
        recodes = {word: match[1] for word in words if (match := _NEARLY_A_NUMBER.fullmatch(word))}
        missing = join_list(word for word in words if word not in recodes)
        cells = "data", missing, join_list(f"{word} = {number}" for word, number in recodes.items())
        rows.append((table.codebook_key(k), *(cells if len(words) <= _MOST_CODES else ("skip", "", ""))))
    return "Or check and correct " + codebook_lines("role", "missing", "recode", rows=rows)


def missing_flags(words: Iterable[str]) -> str:
    """To paste into a shell. A word with an apostrophe reads better in double quotation marks."""
    quoted = (f'"{word}"' if re.fullmatch(r"[\w ,.-]*'[\w ,.'-]*", word) else shlex.quote(word) for word in words)
    return " ".join(f"--missing={word}" for word in quoted)


def stray_word(table: Table, k: int, can_skip: bool = True) -> str:
    """The message for the first word in a column of numbers."""
    words, i = words_of(table, k), int(table.texts[k].is_word.argmax())
    advice = remedy(words[0])
    remedies = [advice] if advice else []
    one_bad_cell = advice == _REMEDIES[_DATE] and table.count_words(k) < table.count_numbers(k)
    if can_skip and not (one_bad_cell or table.is_matrix):
        remedies.append(f"if the column is not data, pass --skip-column {table.key(k)}")
    if (one_bad_cell or not advice) and len(words) <= _MOST_CODES:
        remedies.append(f"if the text means missing, pass {missing_flags(words)}")
    if table.free_form and i == 0 and table.column_names is None:
        remedies.insert(0, "if that row holds the names of the columns, pass --header")
    elif can_skip and table.free_form and np.isnan(table.numbers[i]).all():
        remedies.append(f"if that row holds names, pass --skip-rows {table.lines[i]}")
    problem = f"row {table.lines[i]}, {table.describe(k)} holds the text {words[0][:40]!r} among numbers"
    return "; ".join([problem, *remedies])


def stray_words(table: Table, columns: Sequence[int], first: int) -> list[str]:
    """The messages for all columns in which words stand among numbers."""
    problems = [stray_word(table, k) for k in columns[:_MOST_COLUMNS]]
    if columns and columns[0] == first and not table.is_matrix:
        problems[0] += "; if the column holds names, pass --index"
    if rest := columns[_MOST_COLUMNS:]:
        words = list(dict.fromkeys(word for k in rest for word in words_of(table, k)))
        problem = f"text also stands among the numbers of column(s) {listed((k + 1 for k in rest), _MOST_FLAGS)}"
        if len(words) <= _MOST_FLAGS and not any(map(remedy, words)):
            problem += f"; if it means missing, pass {missing_flags(words)}"
        elif len(rest) <= _MOST_FLAGS:
            problem += "; if they are not data, pass " + " ".join(f"--skip-column {table.key(k)}" for k in rest)
        problems.append(problem)
    return problems


def infinities(table: Table, columns: Sequence[int], values: np.ndarray | sparse.csr_array) -> list[str]:
    """The message for infinite cells, if there are any. `values` holds the numbers of `columns`."""
    cells = values if isinstance(values, np.ndarray) else values.data
    if not (infinite := np.isinf(cells)).any():
        return []
    if isinstance(values, np.ndarray):
        i, j = np.argwhere(infinite)[0]
    else:
        i, j = (axis[infinite.argmax()] for axis in values.tocoo().coords)
    flags = missing_flags(map(str, np.unique(cells[infinite])))
    return [f"row {table.lines[i]}, {table.describe(columns[j])} is infinite; if that means missing, pass {flags}"]


def raise_all(problems: Sequence[str], advice: str = "") -> None:
    """One error for everything that is wrong, so that one more run can succeed."""
    ending = f"\n{advice}" if advice else ""
    if len(problems) == 1:
        raise ValueError(problems[0] + ending)
    if problems:
        raise ValueError(f"{len(problems)} problems:" + "".join(f"\n- {problem}" for problem in problems) + ending)

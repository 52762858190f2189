"""A second row of headers above answers, which shows by having nothing in common with the rows below it."""

import numpy as np

from ...codebook.scales import is_non_answer, is_scale_word
from ..request import Request
from ..table import Table

_FEWEST_ROWS = 6  # below it, to show what the columns hold
_JUDGED_ROWS = 2000
_JUDGED_COLUMNS = 60
_NEARLY_ALL = 0.8
_LONG_TEXT = 4  # words, as in a question


def _strange_words(table: Table) -> list[str]:
    """The first row's words, if hardly any of them is an answer that another row gives."""
    columns = sorted(k for k in table.texts if table.texts[k].is_word[0])[:_JUDGED_COLUMNS]
    tops: list[str] = []
    answers: set[str] = set()
    n_recurring = 0
    for k in columns:
        top, *below = table.written(k, _JUDGED_ROWS)
        distinct = set(below) - {""}
        if distinct and (len(distinct) <= len(below) / 2 or table.count_words(k) == 1):  # names all differ anyway
            tops.append(top)
            answers |= distinct
            n_recurring += top in distinct
        if n_recurring > (1 - _NEARLY_ALL) * len(columns):
            return []
    strange = [top for top in tops if top not in answers and not (is_scale_word(top) or is_non_answer(top))]
    return strange if len(strange) >= max(2, _NEARLY_ALL * len(tops)) else []


def _judge(table: Table, names: list[str]) -> tuple[bool, bool]:
    """Whether the first row may be a header, and whether it surely is."""
    if np.isfinite(table.numbers[0]).any():
        return False, False
    in_words = {k for k, column in table.texts.items() if column.is_word[0]}
    always_numbers = set(np.flatnonzero(~np.isnan(table.numbers[1:_JUDGED_ROWS]).any(axis=0)).tolist())
    # The options of one question stand under blank names, and come again as the answers of those who ticked them.
    unnamed = {k for k, name in enumerate(names) if k and not name and table.count_words(k)}
    if unnamed and unnamed <= in_words and always_numbers:
        return True, True
    if not (strange := _strange_words(table)):
        return False, False
    are_questions = np.median([len(top.split()) for top in strange]) >= _LONG_TEXT
    return True, bool(always_numbers - in_words or are_questions or len(set(strange)) > (1 if always_numbers else 2))


def without_second_header(table: Table, request: Request) -> Table:
    """Its cells name the columns that the first header leaves blank."""
    if table.column_names is None or len(table.lines) <= _FEWEST_ROWS:
        return table
    may_be, surely = _judge(table, table.column_names)
    line = table.lines[0]
    if may_be and (request.header or not surely):
        request.doubt(f"assumed that row {line} is data, though no other row has its answers (--skip-rows {line})")
    if not surely or request.header:
        return table
    request.doubt(f"skipped row {line} as a second header, since no other row has its answers (--header keeps it)")
    below = table.take(slice(1, None))
    below.column_names = [name or table.written(k, 1)[0] for k, name in enumerate(table.column_names)]
    return below

"""A second row of headers above answers, which shows by having nothing in common with the rows below it."""

import numpy as np

from ..scales import is_non_answer, is_scale_word
from .request import Request
from .table import Table

_FEWEST_ROWS = 6  # below it, to show what the columns hold
_JUDGED_ROWS = 2000
_JUDGED_COLUMNS = 60
_NEARLY_ALL = 0.8
_LONG_TEXT = 4  # words, as in a question


def _judge(table: Table) -> tuple[bool, bool]:
    """Whether the first row may be a header, and whether it surely is."""
    strange, n_telling, above_other_kind = [], 0, False
    columns = sorted(k for k in table.texts if table.texts[k].is_word[0])[:_JUDGED_COLUMNS]
    answers: set[str] = set()
    for k in columns:
        top, *below = table.written(k, _JUDGED_ROWS)
        distinct = set(below) - {""}
        has_words = table.texts[k].is_word[1:].any()
        if distinct and (len(distinct) <= len(below) / 2 or not has_words):  # names and remarks all differ anyway
            n_telling += 1
            answers |= distinct
            above_other_kind |= not has_words
            if top not in distinct:
                strange.append(top)
            elif n_telling - len(strange) > _JUDGED_COLUMNS * (1 - _NEARLY_ALL):
                break
    strange = [top for top in strange if top not in answers and not (is_scale_word(top) or is_non_answer(top))]
    if len(strange) < max(2, _NEARLY_ALL * n_telling) or np.isfinite(table.numbers[0]).any():
        return False, False
    filled_below = ~np.isnan(table.numbers[1:_JUDGED_ROWS]).any(axis=0)
    lacks_a_number = any(k not in columns for k in np.flatnonzero(filled_below).tolist())
    are_questions = np.median([len(top.split()) for top in strange]) >= _LONG_TEXT
    return True, bool(lacks_a_number or are_questions or len(set(strange)) > 1 + (not above_other_kind))


def without_second_header(table: Table, request: Request) -> Table:
    """Its cells name the columns that the first header leaves blank."""
    if table.column_names is None or len(table.lines) <= _FEWEST_ROWS:
        return table
    may_be, surely = _judge(table)
    line = table.lines[0]
    if may_be and (request.header or not surely):
        request.doubt(f"assumed that row {line} is data, though no other row has its answers (--skip-rows {line})")
    if not surely or request.header:
        return table
    request.doubt(f"skipped row {line} as a second header, since no other row has its answers (--header keeps it)")
    below = table.take(slice(1, None))
    below.column_names = [name or table.written(k, 1)[0] for k, name in enumerate(table.column_names)]
    return below

"""Whether a column of text holds answers. The reader and the mixed model judge it alike."""

import re

import pandas as pd

from .entries import MOST_LEVELS

DATES = "dates or times"

_FEW_ANSWERS = 7  # so many may all differ by chance, in a small table
_DAY = r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[-. ]+[^\W\d]{3,9}[-., ]+\d{4}|[^\W\d]{3,9}\.? \d{1,2},? \d{4}"
_DATE = re.compile(rf"({_DAY})([T\s,].*)?|\d\d?:\d\d(:\d\d\S*)?(\s*[AaPp][Mm])?")


def why_not_answers(column: pd.Series) -> str | None:
    """What the column holds instead of answers, or None if it does hold answers. Missing cells are NaN."""
    if column.dtype.kind in "mM":
        return DATES
    codes, distinct = pd.factorize(column)
    n_answers, n_cells = len(distinct), int((codes >= 0).sum())
    texts = list(map(str, distinct[: MOST_LEVELS + 1].tolist()))
    if n_answers == 0:
        return "nothing"
    if all(map(_DATE.fullmatch, texts[:20])):
        return DATES
    if getattr(column.dtype, "ordered", False) and n_answers <= MOST_LEVELS:
        return None
    if MOST_LEVELS < n_answers <= n_cells / 2:
        return f"too many different answers ({n_answers:,}; a model takes {MOST_LEVELS})"
    all_differ = n_answers == n_cells > 2
    wordy = sum(len(text.split()) > 4 for text in texts) > n_answers / 2
    numbered = all(re.search(r"[\d@]", text) for text in texts)
    if n_answers > max(n_cells / 2, _FEW_ANSWERS) or (all_differ and (wordy or numbered)):
        return "free text or identifiers"
    return None

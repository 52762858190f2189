"""Numbers in a table that are not measurements: identifiers and summaries."""

import re
from collections.abc import Sequence

import numpy as np

_UNIT = "row|user|sample|subject|patient|gene|case|participant|respondent|student|customer|record|person"
_ID_NAME = re.compile(
    rf"(?i:|#|id|no\.?|nr\.?|index|key|rows|row.?names?|names?|unnamed: 0(\.\d+)?|.*[ _.-]id|id[ _.-].*"
    rf"|({_UNIT})[ _.-]?(id|no\.?|nr\.?|num|number|code|#)?)|.*[a-z]I[dD]"
)
_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average", "avg"}
# On their own these may be a person or a state, so they count only below a total.
_AFTER_TOTALS = {"sd", "std", "stdev", "std dev", "se", "sem", "variance", "median", "min", "max", "count", "n"}


def is_id_name(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(name))


def is_total_name(name: str) -> bool:
    return name.lower().rstrip(":.") in _TOTALS


def all_whole(values: np.ndarray) -> bool:
    with np.errstate(invalid="ignore"):
        return bool((np.nan_to_num(values) % 1 == 0).all())


def count_summaries(names: Sequence[str]) -> int:
    """How many of the last names are a total and the statistics that follow it. The first name never is."""
    count = 0
    for back, name in enumerate(reversed(names[1:]), 1):
        if is_total_name(name):
            count = back
        elif name.lower().rstrip(":.") not in _AFTER_TOTALS:
            break
    return count


def sums_up(column: np.ndarray, others: np.ndarray) -> bool:
    """Whether the column is each row's sum or mean, up to rounding."""
    if others.shape[1] < 2 or not np.isfinite(column).all() or np.isinf(others).any():
        return False
    sums = np.nansum(others, axis=1)
    means = sums / np.maximum(np.isfinite(others).sum(axis=1), 1)
    return any(np.allclose(column, each, rtol=0.01, atol=0.1 * each.std()) for each in (sums, means))

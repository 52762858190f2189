"""Whether a row or a column of numbers labels the data instead of being part of them."""

import re

import numpy as np
import pandas as pd

_UNITS = "user|sample|subject|patient|case|participant|respondent|student|customer|record|person|feature|protein"
_CATALOGUED = "rows?|genes?|probes?|probe.?set|clone|transcript|entrez|entrez.?gene|otu|uid|gid|accession"
_EXPLICIT_NAME = re.compile(
    r"(?i:|#|id|no\.?|nr\.?|index|key|row.?names?|names?|unnamed: 0(\.\d+)?|.*[ _.-]id|id[ _.-].*"
    rf"|{_CATALOGUED}|({_CATALOGUED}|{_UNITS})[ _.-]?(id|no\.?|nr\.?|num|number|code|#))|.*[a-z]I[dD]"
)
_UNIT_NAME = re.compile(f"(?i){_UNITS}")  # such a word may well name a real variable
_NEARLY_ALL = 0.9  # identifiers of rows may have a few repeats
_NO_CHANCE = 6  # so many values do not count 1, 2, 3 and on by chance
_NO_CHANCE_RISING = 9  # nor do so many rise throughout
_FAR_LARGER = 10  # identifiers of this many times the size of the data are of another kind
_FAR_MORE_VALUES = 3  # as are those with this many times as many distinct values
_COMPARED_LINES = 200  # of the data, against which an edge is judged


def is_id_name(name: str) -> bool:
    if name[-1:].isdigit() and not name.lower().startswith(("id", "unnamed")):  # as most of a wide matrix's names do
        return False
    return bool(_EXPLICIT_NAME.fullmatch(name) or _UNIT_NAME.fullmatch(name))


def all_whole(values: np.ndarray) -> bool:
    return bool((values[np.isfinite(values)] % 1 == 0).all())


def looks_like_names(line: np.ndarray, rest: np.ndarray) -> bool:
    """Whether numbers along an edge count or label the `rest`, whose rows run parallel to them."""
    if len(line) < 2 or rest.size == 0 or not np.isfinite(line).all() or len(np.unique(line)) < len(line):
        return False
    steps = np.diff(line)
    counts = all_whole(line) and bool((steps == 1).all())
    rest = rest[:_COMPARED_LINES]
    if len(line) > 3 and (rest[:, 1:] > rest[:, :-1]).all(axis=1).mean() > 0.3:  # rising is normal in these data
        return counts and line[0] in (0, 1) and not all_whole(rest)
    if counts and len(line) >= _NO_CHANCE:
        return True
    rising, unlike = bool((steps > 0).all()), all_whole(line) and not all_whole(rest)
    outside = bool(line.min() > np.nanmax(rest, initial=-np.inf))
    if counts:
        return unlike or outside
    return (rising and len(line) >= _NO_CHANCE_RISING) or (unlike and len(line) >= 4 and (rising or outside))


def is_rank(column: np.ndarray) -> bool:
    """Places from 1 in any order, of which a few may be shared and then skipped, closed up or averaged."""
    if len(column) < _NO_CHANCE_RISING or not (1 <= column.min() <= 2 and column.max() <= len(column)):
        return False
    ranks = (pd.Series(column).rank(method=method) for method in ("min", "dense", "average", "max"))
    return len(np.unique(column)) > len(column) / 2 and any((own == column).all() for own in ranks)


def orders_the_table(rank: np.ndarray, others: np.ndarray) -> bool:
    """Whether the rows are sorted by this rank, in a table that is not itself one of ranks."""
    steps = np.diff(rank)
    return bool((steps >= 0).all() or (steps <= 0).all()) and sum(map(is_rank, others.T)) <= others.shape[1] / 2


def are_large_codes(column: np.ndarray, others: np.ndarray) -> bool:
    """Distinct whole numbers of another size than the data. `column` has NaN where a word stands among them."""
    numbers, others = column[np.isfinite(column)], others[np.isfinite(others)]
    if len(numbers) < 4 or not others.size or not all_whole(numbers):
        return False
    if len(np.unique(numbers)) < _NEARLY_ALL * len(numbers):
        return False
    with_words = len(numbers) < len(column) and not all_whole(others)
    return bool(np.median(numbers) > (1 if with_words else _FAR_LARGER) * np.abs(others).max())


def are_identifiers(name: str, column: np.ndarray, others: np.ndarray, is_first: bool) -> bool:
    """Whether the values under a name such as "id" bear that name out, and differ in kind from the other columns."""
    values = column[~np.isnan(column)]
    if not all_whole(values):
        return False
    if not len(values):  # as in a file that was made anonymous
        return is_first
    distinct, uses = np.unique(values, return_counts=True)
    explicit = bool(_EXPLICIT_NAME.fullmatch(name))
    nearly_distinct = len(distinct) > _NEARLY_ALL * len(values)
    if nearly_distinct and ((explicit and is_first) or not others.size):
        return True
    if len(distinct) < 2 or uses.max() > (len(values) + 1) / 2:  # as with the zeros of a count
        return False

    sorted_others = (others[1:] >= others[:-1]).all(axis=0)
    long_enough = len(values) >= _NO_CHANCE or (is_first and distinct[0] > 0) or (explicit and len(values) > 2)
    numbers_the_rows = len(distinct) == len(values) == distinct[-1] - distinct[0] + 1
    in_order = (np.diff(values) >= 0).all() and sorted_others.sum() <= others.shape[1] / 2
    if long_enough and (numbers_the_rows or in_order):
        return True
    if not others.size:
        return explicit

    beside_fractions = np.mean([not all_whole(other) for other in others.T]) >= 0.5
    far_larger = np.median(values) > _FAR_LARGER * np.abs(others[np.isfinite(others)]).max(initial=0)
    if (nearly_distinct or is_first) and (beside_fractions or far_larger):
        return True
    frame = pd.DataFrame(others)
    usual_distinct, usual_repeats = frame.nunique().median(), (frame.count() - frame.nunique()).median()
    if nearly_distinct:
        return bool(usual_repeats >= 2 * (len(values) - len(distinct)) + 3)
    # One subject on several rows, in any order: many values, of which none is common.
    return bool(explicit and len(distinct) >= _FAR_MORE_VALUES * usual_distinct and uses.max() <= len(values) / 5)

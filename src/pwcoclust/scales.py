"""What scale a set of answers is on: the order of well-known words, and which items share a scale."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

# Each scale lists its steps in order. The words within a step are alternatives, of which a survey uses one.
_WORD_SCALES = {
    "yes and no": "no | n | false < maybe < yes | y | true",
    "agreement": "strongly disagree | disagree strongly | completely disagree | totally disagree < disagree"
    " < moderately disagree < somewhat disagree | slightly disagree | mildly disagree | disagree a little"
    " < neutral | neither agree nor disagree | neither disagree nor agree | neither agree or disagree | neither"
    " | undecided < somewhat agree | slightly agree | mildly agree | agree a little < moderately agree < agree"
    " < strongly agree | agree strongly | completely agree | totally agree",
    "frequency": "never < almost never | very rarely | hardly ever < rarely | seldom < occasionally < sometimes"
    " < about half the time < fairly often < often | frequently < very often | very frequently"
    " < usually | most of the time < almost always < always | all the time",
    "satisfaction": "extremely dissatisfied < very dissatisfied < dissatisfied < somewhat dissatisfied"
    " < neutral | neither satisfied nor dissatisfied < somewhat satisfied < satisfied < very satisfied"
    " < extremely satisfied",
    "likelihood": "extremely unlikely < very unlikely < unlikely < somewhat unlikely"
    " < neutral | neither likely nor unlikely < somewhat likely < likely < very likely < extremely likely",
}
_RANKS = {
    name: {word: rank for rank, step in enumerate(scale.split(" < ")) for word in step.split(" | ")}
    for name, scale in _WORD_SCALES.items()
}

# A level is not on a column's scale if at least this many answers should have fallen on it. Seeing none is then a
# chance of 1 in 20,000.
_EXPECTED_UNSEEN = 10
# However lopsided they are, two answers are taken for part of a five-point scale at most, and not of a seven-point one.
_MOST_LEVELS_PER_SEEN = 2.5

# Answers that lie on no scale, though a file may list them after its last level.
NON_ANSWERS = {"don't know", "dont know", "do not know", "refused", "no answer", "not applicable", "n/a", "no opinion"}
NON_ANSWERS |= {"prefer not to say", "prefer not to answer", "not sure", "unsure", "missing", "can't choose"}


def fold(word: Any) -> str:
    """A word without its letter case and its extra spaces."""
    return " ".join(str(word).casefold().replace("\u2019", "'").split())


def known_scale(words: Iterable[Any]) -> tuple[str, list[Any]] | None:
    """The name of the well-known scale that holds all these words, and the first spelling of each, in order."""
    spellings: dict[str, Any] = {}
    for word in words:
        spellings.setdefault(fold(word), word)
    for name, ranks in _RANKS.items():
        if spellings.keys() <= ranks.keys() and len({ranks[word] for word in spellings}) == len(spellings):
            return name, [spellings[word] for word in sorted(spellings, key=ranks.__getitem__)]
    return None


def is_scale_word(word: Any) -> bool:
    """Whether its letter case can be ignored. Single letters may be codes, in which "n" and "N" differ."""
    return len(fold(word)) > 1 and any(fold(word) in ranks for ranks in _RANKS.values())


def _lacks_a_level(counts: np.ndarray) -> bool:
    """Whether counts by level have none where their neighbours would lead one to expect many."""
    seen = np.flatnonzero(counts)
    for below, above in pairwise(seen):
        if above - below > 1 and min(counts[below], counts[above]) >= 2 * _EXPECTED_UNSEEN:
            return True
    ends = [seen[::-1]] if seen[-1] < len(counts) - 1 else []
    ends += [seen] if seen[0] > 0 else []
    # Beyond an end, the counts are taken to go on falling at the same rate.
    return len(seen) > 1 and any(counts[end[0]] ** 2 >= _EXPECTED_UNSEEN * counts[end[:2]].max() for end in ends)


def _share_a_scale(first: np.ndarray, second: np.ndarray) -> bool:
    """From the counts by level of two sets of columns, of which the second has no more levels than the first."""
    first, second = (counts[(first + second) > 0] for counts in (first, second))
    if not (first * second).any() or len(first) > _MOST_LEVELS_PER_SEEN * max(int(np.count_nonzero(second)), 2):
        return False
    return not (_lacks_a_level(first) or _lacks_a_level(second))


def split_by_scale(positions: np.ndarray) -> list[list[int]]:
    """The columns on each scale, from whole numbers that put the answers in order. Empty columns are in none.

    The answers that a column has need not be all that its scale offers. So columns share a scale unless one of them
    lacks a level of the others where many answers were to be expected.
    """
    observed = positions == positions
    if not observed.any():
        return []
    levels = np.unique(positions[observed])
    by_levels: dict[tuple[bool, ...], tuple[np.ndarray, list[int]]] = {}
    for column in np.flatnonzero(observed.any(axis=0)).tolist():
        own = np.bincount(levels.searchsorted(positions[observed[:, column], column]), minlength=len(levels))
        counts, columns = by_levels.setdefault(tuple(own > 0), (np.zeros(len(levels)), []))
        counts += own
        columns.append(column)

    scales: list[tuple[np.ndarray, list[int]]] = []
    for key in sorted(by_levels, key=lambda key: (-sum(key), key)):  # the widest first
        counts, columns = by_levels[key]
        fitting = [scale for scale in scales if _share_a_scale(scale[0], counts)]
        if fitting:
            fitting[-1][0][:] += counts
            fitting[-1][1].extend(columns)
        else:
            scales.append((counts, columns))
    return [sorted(columns) for _, columns in scales]

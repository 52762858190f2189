"""What scale a set of answers is on: the order of well-known words, and which items share a scale."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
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
NON_ANSWERS |= {"not asked", "don't know/no answer", "dk", "decline to answer", "does not apply", "refusal"}

WIDEST_SCALE = 11  # levels, as from 0 to 10. Whole numbers over a wider range, such as ages, count as measurements

# An answer such as "4 - Very good", "(4) Very good" or "Very good (4)". A bare number may stand between such answers.
_NUMBER_FIRST = re.compile(r"[(\[]?([+-]?\d{1,2})(?:$|\+$|\s*[-\u2013\u2014:=.)\](]\s*(?=[^\d\s])(.+)| (\D+))")
_NUMBER_LAST = re.compile(r"(\D+)[(\[]([+-]?\d{1,2})[)\]]")
_CODE = re.compile(r"-[1-9]|-?(9+[6-9]|8+|77+|66+|9)")  # as surveys number the reasons for a gap
_MOST_CODES = 4
_OFTEN = 3  # a value that is given so often is no stray


def fold(word: Any) -> str:
    """A word without its letter case and its extra spaces, and with its accents in one Unicode form."""
    return " ".join(unicodedata.normalize("NFC", str(word).casefold()).replace("\u2019", "'").split())


def _own_number(word: str) -> tuple[int, str] | None:
    """The number that an answer carries, and its words."""
    if match := _NUMBER_FIRST.fullmatch(word):
        return int(match[1]), match[2] or match[3] or ""
    return (int(match[2]), match[1].strip()) if (match := _NUMBER_LAST.fullmatch(word)) else None


def is_non_answer(word: Any) -> bool:
    text = fold(word)
    text = numbered[1] if (numbered := _own_number(text)) else text
    return text.removeprefix("i ").rstrip(".") in NON_ANSWERS


def _ranks_by_own_numbers(words: Sequence[str]) -> dict[str, int] | None:
    ranks = {}
    for word in words:
        if (numbered := _own_number(word)) is None or is_non_answer(word):
            return None
        ranks[word] = numbered[0]
    numbers = np.array(sorted(set(ranks.values())), float)
    if len(numbers) < len(words) or all(word == str(rank) for word, rank in ranks.items()):
        return None
    # Without a mark after it, a number may be a quantity, as in "2 weeks" and "6 hours".
    are_quantities = any(re.match(r"\d+ [^\W\d]", word) for word in words) and (np.diff(numbers) > 1).any()
    return None if are_quantities or np.ptp(numbers) >= WIDEST_SCALE or len(codes_beyond_gap(numbers)) else ranks


def known_scale(words: Iterable[Any]) -> tuple[str, list[Any]] | None:
    """The name of the well-known scale that holds all these words, and the first spelling of each, in order.

    Words that carry their own numbers are a scale in any language.
    """
    spellings: dict[str, Any] = {}
    for word in words:
        spellings.setdefault(fold(word), word)
    for name, ranks in _RANKS.items():
        if spellings.keys() <= ranks.keys() and len({ranks[word] for word in spellings}) == len(spellings):
            return name, [spellings[word] for word in sorted(spellings, key=ranks.__getitem__)]
    if numbers := _ranks_by_own_numbers(list(spellings)):
        return "numbered words", [spellings[word] for word in sorted(spellings, key=numbers.__getitem__)]
    return None


def nearly_known_scale(words: Sequence[str]) -> tuple[str, list[str], list[str]] | None:
    """A well-known scale but for its non-answers and one other word: its name, its words in order, and the rest.

    The words come with the commonest first.
    """
    answers = [word for word in words if not is_non_answer(word)]
    if len(answers) > 2 * WIDEST_SCALE:
        return None
    for odd in (None, *reversed(answers)):
        scale = known_scale(word for word in answers if word != odd)
        off_scale = [word for word in words if word == odd or word not in answers]
        if scale and off_scale and len(scale[1]) >= (2 if odd is None else 3):
            return *scale, off_scale
    return None


def looks_like_code(value: float) -> bool:
    return bool(_CODE.fullmatch(f"{value:.0f}"))


def codes_beyond_gap(values: np.ndarray, counts: np.ndarray | None = None) -> np.ndarray:
    """Of whole numbers in rising order: the few that lie apart from a short scale, as 9 does from 1, 2 and 3.

    A rare value counts only if it looks like a code, and one that is near the scale only if the scale ends abruptly.
    """
    none, steps = values[:0], np.diff(values)
    if not (steps > 1).any() or np.array_equal(values, -values[::-1]):  # a scale about 0 need not offer it
        return none
    counts = np.full(len(values), _OFTEN**2) if counts is None else counts
    is_code = np.array(list(map(looks_like_code, values)))
    skips_zero = (values[:-1] == -1) & (counts[1:] >= _OFTEN)
    skips_eight = (values[1:] == 9) & (np.minimum(counts[1:], counts[:-1]) >= _OFTEN**2)
    is_gap = (steps > 2) | ((steps == 2) & (skips_zero | skips_eight))
    runs = np.split(np.arange(len(values)), np.flatnonzero(is_gap) + 1)
    scale = max(runs, key=lambda run: (np.count_nonzero(~is_code[run]), counts[run].sum()))
    apart = np.setdiff1d(np.arange(len(values)), scale)
    low, high = values[scale[[0, -1]]]
    if not 0 < len(apart) <= _MOST_CODES or len(scale) < 2 or not -5 <= low <= 3 or high - low >= WIDEST_SCALE:
        return none
    if (np.diff(values[scale]) > 1).sum() > 1 or (low < 0 and (values[apart] < 0).any() and values[0] > -9):
        return none
    edge_counts = np.where(values[apart] > high, counts[scale[-1]], counts[scale[0]])
    is_far = np.abs(values[apart]) > 5 * WIDEST_SCALE
    plain = (is_code[apart] & (is_far | (edge_counts >= _OFTEN))) | (
        np.minimum(counts[apart], edge_counts) >= _OFTEN**2
    )
    return values[apart] if plain.all() else none


def far_codes(values: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Of measurements in rising order: the repeated whole numbers at an end that cannot be measurements.

    They lie further from the rest than those spread, or are the one negative value and lie well below the next.
    """
    if len(values) < 3:
        return values[:0]
    ends = {*range(len(values))[:_MOST_CODES], *range(len(values))[-_MOST_CODES:]}
    ends = {k for k in ends if values[k] % 1 == 0 and counts[k] > 1}
    if 0 in ends and values[0] < 0 <= values[1] and values[1] - values[0] > 2 * max(np.median(np.diff(values[1:])), 1):
        return np.append(values[0], far_codes(values[1:], counts[1:]))
    common = [k for k in (0, len(values) - 1) if counts[k] >= _OFTEN and len(values) > WIDEST_SCALE]
    coded = sorted(k for k in ends if abs(values[k]) > WIDEST_SCALE and (k in common or looks_like_code(values[k])))
    rest, codes = np.delete(values, coded), values[coded]
    if len(rest) < 2:
        return values[:0]
    return codes[np.maximum(codes - rest[-1], rest[0] - codes) > np.ptp(rest)]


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
    """The columns on each scale, from whole numbers that put the answers in order."""
    levels = np.unique(positions[positions == positions])
    places = (levels.searchsorted(column[column == column]) for column in positions.T)
    return split_by_counts(np.array([np.bincount(own, minlength=len(levels)) for own in places]))


def split_by_counts(counts_by_column: np.ndarray) -> list[list[int]]:
    """The columns on each scale, from each one's counts of the levels in order. Empty columns are in none.

    The answers that a column has need not be all that its scale offers. So columns share a scale unless one of them
    lacks a level of the others where many answers were to be expected.
    """
    by_levels: dict[tuple[bool, ...], tuple[np.ndarray, list[int]]] = {}
    for column, own in enumerate(counts_by_column):
        if own.any():
            counts, columns = by_levels.setdefault(tuple((own > 0).tolist()), (np.zeros(len(own)), []))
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

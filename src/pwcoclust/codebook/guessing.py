"""Guess the type and the levels of columns from their values alone. Columns on one scale get the same levels."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .entries import MOST_LEVELS, NUMBER_TYPES, Entry, text_of
from .scales import (
    WIDEST_SCALE,
    codes_beyond_gap,
    fold,
    is_non_answer,
    is_scale_word,
    known_scale,
    nearly_known_scale,
    split_by_counts,
)

_NUMBERS = "integer", "floating", "mixed-integer-float", "decimal", "empty"  # as pandas infers them
_SAMPLE_CELLS = 2000

Guesses = Iterator[tuple[Sequence[int], Entry]]  # some columns, and the entry that they share


class Tally(NamedTuple):
    """The distinct answers of a column, and how often each was given."""

    answers: np.ndarray  # floats in rising order, or objects
    counts: np.ndarray
    dtype: Any

    @property
    def holds_numbers(self) -> bool:
        return self.answers.dtype != object

    @property
    def texts(self) -> list[str]:
        return list(map(text_of, self.answers.tolist()))

    @property
    def categories(self) -> list[str]:
        return list(dict.fromkeys(map(text_of, getattr(self.dtype, "categories", ()))))


def _tally_numbers(values: np.ndarray) -> Tally:
    """A long column that plainly has too many values to be answers is judged by a sample."""
    values = values[values == values]
    step = len(values) // _SAMPLE_CELLS + 1
    answers, counts = np.unique(values[::step], return_counts=True)
    if step > 1 and len(answers) <= 2 * MOST_LEVELS:
        answers, counts = np.unique(values, return_counts=True)
    return Tally(answers, counts, values.dtype)


def _tally(column: pd.Series) -> Tally:
    if column.dtype.kind in "iuf" or (column.dtype == object and pd.api.types.infer_dtype(column) in _NUMBERS):
        return _tally_numbers(column.to_numpy(float, na_value=np.nan))
    codes, answers = pd.factorize(column)
    return Tally(np.fromiter(answers, object, len(answers)), np.bincount(codes[codes >= 0]), column.dtype)


def tally_columns(frame: pd.DataFrame) -> list[Tally]:
    if set(frame.dtypes) == {np.dtype(float)}:  # a Series for each of many columns would take longer than the count
        return list(map(_tally_numbers, frame.to_numpy().T))
    return [_tally(column) for _, column in frame.items()]


def _guess(kind: str, levels: Iterable[Any], why: str, suspects: Iterable[Any] = ()) -> Entry:
    texts = tuple(dict.fromkeys(map(text_of, levels)))
    kind = "categorical" if kind == "ordinal" and len(texts) <= 2 else kind
    return Entry(type=kind, levels=texts, why=why, guessed=True, suspects=tuple(map(text_of, suspects)))


def _count_matrix(places: Sequence[np.ndarray], tallies: Sequence[Tally], n_levels: int) -> np.ndarray:
    """(column, level), from the level of each distinct answer."""
    return np.array([np.bincount(own, tally.counts, n_levels) for own, tally in zip(places, tallies, strict=True)])


def _with_codes(values: np.ndarray, codes: np.ndarray) -> Entry:
    why = f"whole numbers, with {', '.join(map(text_of, codes))} beyond a gap"
    return _guess("categorical", values, why, codes)


def _guess_items(tallies: dict[int, Tally]) -> Guesses:
    """For whole numbers over a short range."""
    columns, own = list(tallies), list(tallies.values())
    values = np.unique(np.concatenate([tally.answers for tally in own]))
    counts = _count_matrix([values.searchsorted(tally.answers) for tally in own], own, len(values))
    ranges = set()
    for members in split_by_counts(counts):
        totals = counts[members].sum(axis=0)
        seen = values[totals > 0]
        low, high = int(seen[0]), int(seen[-1])
        if len(codes := codes_beyond_gap(seen, totals[totals > 0])):
            guess = _with_codes(seen, codes)
        else:  # a scale that shares only its ends with a fuller one has no levels between those that it uses
            levels = seen if (low, high) in ranges else range(low, high + 1)
            guess = _guess("ordinal", levels, f"whole numbers from {low} to {high}")
            ranges.add((low, high))
        yield [columns[member] for member in members], guess


def _guess_numbers(tallies: dict[int, Tally]) -> Guesses:
    items, coded, measurements = {}, {}, []
    for j, tally in tallies.items():
        values = tally.answers
        if len(values) > 2 * WIDEST_SCALE or not (values == values.round()).all() or np.isinf(values).any():
            measurements.append(j)
        elif values[-1] - values[0] < WIDEST_SCALE:
            items[j] = tally
        elif len(codes := codes_beyond_gap(values, tally.counts)):
            coded[j] = set(codes.tolist())
        else:
            measurements.append(j)
    yield measurements, _guess("number", (), f"fractions, or whole numbers over more than {WIDEST_SCALE} values")
    if items:
        yield from _guess_items(items)
    for pool in pool_by_overlap({j: set(tallies[j].answers.tolist()) for j in coded}):
        values = np.unique(np.concatenate([tallies[j].answers for j in pool]))
        yield pool, _with_codes(values, np.array(sorted(set().union(*(coded[j] for j in pool)))))


def _widest_first(answers: dict[int, set[Any]]) -> list[int]:
    return sorted(answers, key=lambda j: (-len(answers[j]), sorted(map(str, answers[j]))))


def pool_by_overlap(answers: dict[int, set[Any]]) -> list[list[int]]:
    """Columns belong together if most of the answers of one are among those of the others."""
    pools: list[tuple[set[Any], list[int]]] = []
    for j in _widest_first(answers):
        own = answers[j]
        fitting = (pool for pool in pools if len(own & pool[0]) > len(own) / 2 and len(own | pool[0]) <= MOST_LEVELS)
        if (pool := next(fitting, None)) is None:
            pools.append((set(own), [j]))
        else:
            pool[0].update(own)
            pool[1].append(j)
    return [sorted(columns) for _, columns in pools]


def _commonest_first(tallies: Iterable[Tally]) -> list[str]:
    counts: Counter[str] = Counter()
    for tally in tallies:
        counts.update(dict(zip(tally.texts, tally.counts.tolist(), strict=True)))
    return sorted(counts, key=lambda text: (-counts[text], text))


def _guess_scale(name: str, tallies: dict[int, Tally]) -> Guesses:
    """For columns whose words all belong to one well-known scale. They may differ in its wording and its length."""
    answers = {j: set(tally.texts) for j, tally in tallies.items()}
    wordings: list[tuple[set[str], list[int]]] = []
    for j in _widest_first(answers):
        if (wording := next((own for own in wordings if known_scale(own[0] | answers[j])), None)) is None:
            wordings.append((set(answers[j]), [j]))
        else:
            wording[0].update(answers[j])
            wording[1].append(j)
    for _, columns in wordings:
        own = [tallies[j] for j in sorted(columns)]
        _, words = known_scale(_commonest_first(own)) or ("", [])
        ranks = {fold(word): rank for rank, word in enumerate(words)}
        places = [np.array([ranks[fold(text)] for text in tally.texts]) for tally in own]
        counts = _count_matrix(places, own, len(words))
        for members in split_by_counts(counts):
            levels = [word for word, count in zip(words, counts[members].sum(axis=0), strict=True) if count]
            guess = _guess("ordinal", levels, f"{len(levels)} words of the scale of {name}")
            yield [sorted(columns)[member] for member in members], guess


def _guess_categories(tallies: list[Tally]) -> Entry:
    answers = _commonest_first(tallies)
    if near := nearly_known_scale(answers):
        name, words, odd = near
        why = f"words of the scale of {name}, but also {', '.join(map(repr, odd))}"
        return _guess("categorical", [*words, *odd], why, odd)
    declared = [level for tally in tallies for level in tally.categories]
    spellings: dict[str, str] = {}
    for answer in [*declared, *answers]:  # "Yes" and "yes" are one answer, where "A" and "a" may be two
        spellings.setdefault(fold(answer) if is_scale_word(answer) else answer, answer)
    levels = [answer for answer in dict.fromkeys([*declared, *sorted(answers)]) if answer in spellings.values()]
    return _guess("categorical", levels if len(levels) <= MOST_LEVELS else sorted(answers), "answers in no known order")


def _guess_words(tallies: dict[int, Tally]) -> Guesses:
    well_known: dict[str, dict[int, Tally]] = defaultdict(dict)
    others = {}
    for j, tally in tallies.items():
        if pd.api.types.infer_dtype(tally.answers) == "boolean":
            yield [j], _guess("categorical", [False, True], "true and false")
        elif getattr(tally.dtype, "ordered", False) and len(levels := tally.categories) > 2:
            yield [j], _guess("ordinal", levels, "declared as ordered", filter(is_non_answer, tally.texts))
        elif scale := known_scale(tally.texts):
            well_known[scale[0]][j] = tally
        else:
            others[j] = set(tally.texts)
    for name, own in well_known.items():
        yield from _guess_scale(name, own)
    for pool in pool_by_overlap(others):
        yield pool, _guess_categories([tallies[j] for j in pool])


def _levels_for(kind: str, tally: Tally, guess: Entry) -> tuple[str, ...]:
    """The levels of a column whose type was stated and was not the guess. There are none if their order is unknown."""
    if tally.holds_numbers and (kind == "categorical" or not guess.levels):
        return tuple(tally.texts)
    if kind == "categorical" or tally.holds_numbers or len(guess.levels) <= 2 or known_scale(guess.levels):
        return guess.levels
    return tuple(tally.categories)


def _completed(entry: Entry, guess: Entry, tally: Tally) -> Entry:
    if not entry.type:
        return entry._replace(
            **{name: getattr(guess, name) for name in ("type", "levels", "why", "guessed", "suspects")}
        )
    levels = guess.levels if entry.type == guess.type else _levels_for(entry.type, tally, guess)
    return entry._replace(levels=levels, suspects=guess.suspects if entry.type == "ordinal" else ())


def fill_types(tallies: Sequence[Tally], entries: Sequence[Entry]) -> list[Entry]:
    """The entries of some columns, with a guess for each type and each set of levels that they leave open."""
    filled, numbers, words = list(entries), {}, {}
    for j, (tally, entry) in enumerate(zip(tallies, entries, strict=True)):
        if entry.levels and not entry.type:
            filled[j] = entry._replace(type="ordinal" if len(entry.levels) > 2 else "categorical")
        elif entry.levels or entry.type in NUMBER_TYPES:
            continue
        elif len(tally.answers) < 2:
            kind = entry.type or ("number" if tally.holds_numbers else "categorical")
            why = "constant" if len(tally.answers) else "empty"
            filled[j] = entry._replace(type=kind, why=entry.why if entry.type else why, guessed=not entry.type)
        elif tally.holds_numbers:
            numbers[j] = tally
        else:
            words[j] = tally
    for columns, guess in (*_guess_numbers(numbers), *_guess_words(words)):
        for j in columns:
            filled[j] = _completed(entries[j], guess, tallies[j])
    return filled

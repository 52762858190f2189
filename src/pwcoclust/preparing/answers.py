"""Answers, ordered or not. The family sees each cell as its position among the levels."""

from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from ..codebook.scales import split_by_scale
from ..families.family import Observations
from ..families.levels import MAX_LEVELS, LevelFamily
from ..fitting.block_model import BlockModel
from . import containers
from .levels import declared_levels, encode, ordered_levels, unordered_levels
from .preparation import Picture


def seen_levels(positions: np.ndarray, n_levels: int) -> np.ndarray:
    """(column, level): whether any row gave that answer."""
    places = (positions + n_levels * np.arange(positions.shape[1]))[positions == positions].astype(np.intp)
    return np.bincount(places, minlength=n_levels * positions.shape[1]).reshape(-1, n_levels) > 0


def _offered_on_scales(positions: np.ndarray, n_levels: int) -> np.ndarray:
    """Columns on one scale offer all its levels, and those on several scales the levels of their own."""
    offered, scales = np.ones((positions.shape[1], n_levels), bool), split_by_scale(positions)
    for columns in scales if len(scales) > 1 else ():
        offered[columns] = seen_levels(positions[:, columns], n_levels).any(axis=0)
    return offered


class Answers(NamedTuple):
    levels: np.ndarray
    origin: str | None  # of the levels and their order, in words
    ordered: bool
    offered: np.ndarray | None = None  # (column, level): whether it is one of that question's own answers

    @classmethod
    def fit(cls, X: Any, declared: Any, ordered: bool) -> tuple[Self, Observations]:
        X = containers.plain(X)
        if declared is not None:
            levels, origin = declared_levels(declared), "as given"
        else:
            levels, origin = ordered_levels(X) if ordered else (unordered_levels(X), "as they occur")
        if not 2 <= len(levels) <= MAX_LEVELS:
            raise ValueError(
                f"the {'ordinal' if ordered else 'categorical'} model needs 2 to {MAX_LEVELS} levels, not "
                f"{len(levels)} (n_samples={np.shape(X)[0]}); continuous columns need another family, or the mixed one"
            )
        positions, offered = encode(X, levels), None
        if not ordered:
            offered = seen_levels(positions, len(levels))
            offered[~offered.any(axis=1)] = True
        elif declared is None:
            offered = _offered_on_scales(positions, len(levels))
        fitted = cls(levels, origin, ordered, offered)
        return fitted, fitted.observe_rows(positions)

    def to_numbers(self, X: Any) -> np.ndarray:
        return encode(containers.plain(X), self.levels)

    def observe_rows(self, values: np.ndarray) -> Observations:
        return Observations(values, int((values == values).sum()))

    def observe_columns(self, values: np.ndarray) -> Observations:
        return self.observe_rows(values)

    def row_log_densities(self, values: np.ndarray, blocks: BlockModel) -> np.ndarray:
        return blocks.row_log_densities(self.observe_rows(values))

    def _level_probabilities(self, blocks: BlockModel) -> np.ndarray:
        """(row cluster, column, level). A block pools its columns, but each column keeps to its own answers."""
        assert isinstance(blocks.family, LevelFamily)
        chances = blocks.family.probabilities(*blocks.by_column())
        if self.offered is None or self.offered.all():
            return chances
        chances = (chances + 1e-300) * self.offered
        return chances / chances.sum(axis=-1, keepdims=True)

    def fill(self, X: Any, probabilities: np.ndarray, blocks: BlockModel) -> Any:
        """An ordered answer becomes the median level, and an unordered one the most probable."""
        positions = self.to_numbers(X)
        for column, by_cluster in enumerate(self._level_probabilities(blocks).transpose(1, 0, 2)):
            missing = np.isnan(positions[:, column])
            chances = probabilities[missing] @ by_cluster
            typical = (chances.cumsum(axis=1)[:, :-1] < 0.5).sum(axis=1) if self.ordered else chances.argmax(axis=1)
            positions[missing, column] = typical
        filled = containers.like(X, self.levels[positions.astype(int)])
        if isinstance(filled, pd.DataFrame) and self.levels.dtype == object:
            return filled.astype(pd.CategoricalDtype(self.levels, ordered=self.ordered))
        return filled

    def draw(self, labels: np.ndarray, blocks: BlockModel, rng: np.random.Generator) -> np.ndarray:
        return self.levels[LevelFamily.draw_positions(rng, self._level_probabilities(blocks)[labels])]

    def picture(self, X: Any) -> Picture:
        return Picture(self.to_numbers(X), "answer", self.levels, ordered=self.ordered)

    def guesses(self) -> list[str]:
        origin = f", {self.origin}" if self.origin else ""
        return [f"Levels{origin} (see levels): {(' < ' if self.ordered else ', ').join(map(str, self.levels))}"]

    def after_fit(self, observations: Observations, blocks: BlockModel) -> Self:
        return self

    def check(self, n_rows: int, n_columns: int) -> None:
        if self.offered is not None and self.offered.shape != (n_columns, len(self.levels)):
            raise ValueError("the columns' own answers do not fit the levels")

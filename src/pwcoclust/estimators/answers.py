"""What the estimators for answers share, whether they are ordered or not."""

from dataclasses import dataclass
from typing import Any, ClassVar

from sklearn.utils import Tags

from ..describing import matrix_warnings
from ..families.family import Observations
from ..families.levels import LevelFamily
from ..families.moments import find_moments
from ..preparing.answers import Answers
from ..preparing.containers import Names
from .attributes import Learnt
from .single import FamilyCoclustering


@dataclass(repr=False, eq=False)
class LevelCoclustering(FamilyCoclustering):
    """A subclass has the argument `levels`, and its levels are ordered unless an argument `ordered` denies it."""

    levels_ = Learnt("levels")
    levels_origin_ = Learnt("origin")

    FAMILY: ClassVar[type[LevelFamily]]
    READS = "answers"

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.categorical = tags.input_tags.string = True
        return tags

    def _family(self) -> LevelFamily:
        return self.FAMILY(len(self.levels_))

    def _learn(self, X: Any, names: Names, alone: bool) -> tuple[Answers, Observations]:
        arguments = self.get_params()
        answers, observations = Answers.fit(X, arguments["levels"], bool(arguments.get("ordered", True)))
        moments = find_moments(observations.values, allow_constant=not alone)
        matrix_warnings.warn_about_lines(names, observations.values, moments, alone)
        if not answers.ordered:
            matrix_warnings.warn_about_unshared_answers(names, answers, moments.counts)
        elif arguments["levels"] is None:
            matrix_warnings.warn_about_scale(names, observations.values, answers.levels, alone)
        return answers, observations

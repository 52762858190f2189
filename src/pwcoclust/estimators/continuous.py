"""The arguments that the estimators for real numbers share."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from ..describing import fit_warnings, matrix_warnings
from ..families.continuous import ContinuousFamily
from ..families.family import Observations
from ..families.moments import find_moments
from ..fitting.model import Fit
from ..fitting.problem import Problem
from ..preparing.containers import Names
from ..preparing.measurements import Measurements
from .attributes import Learnt
from .single import FamilyCoclustering


@dataclass(repr=False, eq=False)
class ContinuousCoclustering(FamilyCoclustering):
    """The matrix is normalised, standardised and centred, in that order and as far as the arguments ask."""

    _: KW_ONLY
    standardize: bool = False
    normalize: str | None = None
    center: str | None = None
    min_variance: float | str = "auto"

    normalization_ = Learnt("normaliser.sentence")
    column_centres_ = Learnt("standardiser.centres")
    column_scales_ = Learnt("standardiser.scales")
    row_levels_ = Learnt("centring.row_levels")
    column_levels_ = Learnt("centring.column_levels")
    min_variance_ = Learnt("floors.variances")

    def _learn(self, X: Any, names: Names, alone: bool) -> tuple[Measurements, Observations]:
        values, family = Measurements().to_numbers(X), self._family()
        assert isinstance(family, ContinuousFamily)
        moments = find_moments(values)
        matrix_warnings.warn_about_lines(names, values, moments, alone)
        if not (matrix_warnings.warn_about_stray_code(names, values, moments) or self.standardize or self.normalize):
            matrix_warnings.warn_about_scales(names, family.column_spreads(values, moments), moments.counts)
        return Measurements.fit(values, moments, family, self.get_params())

    def _review(self, problem: Problem, fit: Fit, alone: bool) -> list[str]:
        fit_warnings.warn_about_floors(self, fit.groups[0].prepared)
        fit_warnings.warn_about_gene_levels(self, fit.groups[0].prepared.observations.values)
        return []

"""Real numbers: normalised, standardised and centred, in that order and as far as the user asks."""

from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np

from ..families.checks import check_mean
from ..families.continuous import ContinuousFamily
from ..families.family import Observations
from ..families.moments import Moments, find_moments, reject_infinities
from ..fitting.block_model import BlockModel
from ..validation import check_choice
from . import containers
from .centring import CENTERS, Centring
from .normalising import KINDS, Normaliser, SampleEffects
from .preparation import Picture, like_own_cluster, typical_of_clusters
from .rounding import rounding_steps
from .standardising import Standardiser


class Floors(NamedTuple):
    """The least variance of each column."""

    variances: np.ndarray
    given: bool  # by the user, and not guessed from the rounding

    @classmethod
    def fit(cls, values: np.ndarray, scales: np.ndarray | float, min_variance: Any, rounding_variance: float) -> Self:
        """From the values before they are divided by `scales`, since whole numbers do not stay whole."""
        if isinstance(min_variance, str) and min_variance == "auto":
            return cls((rounding_steps(values) / scales) ** 2 * rounding_variance, False)
        if isinstance(min_variance, Real) and not isinstance(min_variance, bool) and 0 <= float(min_variance) < np.inf:
            return cls(np.full(values.shape[1], float(min_variance)), True)
        raise ValueError(f"min_variance must be 'auto' or a number of at least 0, not {min_variance!r}")

    def sentence(self) -> str:
        floors = self.variances[self.variances > 0]
        if self.given:
            return f"Variance floor (min_variance): {self.variances[0]:g}, as given"
        if len(floors) == 0:
            return "Variance floor (min_variance): none, since no column looks rounded"
        low, high = f"{floors.min():.3g}", f"{floors.max():.3g}"
        span = low if low == high else f"{low} to {high}"
        return f"Variance floor (min_variance): {span}, in the {len(floors):,} column(s) that look rounded"


class Transformed(NamedTuple):
    """Rows in the model's units, and what was taken out of each."""

    values: np.ndarray
    effects: SampleEffects | None
    row_levels: np.ndarray | float


def _means_over_observed(observed: np.ndarray, table: np.ndarray) -> np.ndarray:
    """(row, row cluster): the mean of a (row cluster, column) table over each row's observed columns."""
    return np.einsum("ij,gj->ig", observed, table) / observed.sum(axis=1, keepdims=True).clip(1)


class Measurements(NamedTuple):
    """A step that is None is left out. Without any, the numbers are read as they are."""

    normaliser: Normaliser | None = None
    standardiser: Standardiser | None = None
    centring: Centring | None = None
    floors: Floors | None = None

    @classmethod
    def fit(
        cls, values: np.ndarray, moments: Moments, family: ContinuousFamily, arguments: dict[str, Any]
    ) -> tuple[Self, Observations]:
        """`arguments` has the estimator's `normalize`, `standardize`, `center` and `min_variance`."""
        normaliser = standardiser = centring = None
        n_observed, center = int(moments.counts.sum()), arguments["center"]
        if arguments["normalize"] is not None:
            kind = check_choice("normalize", arguments["normalize"], ("expression", *KINDS, None))
            normaliser, values = Normaliser.fit(values, kind)
            moments = find_moments(values)
        if check_choice("standardize", arguments["standardize"], (False, True)):
            standardiser = Standardiser.fit(moments)
        scales = standardiser.scales if standardiser else 1.0
        floors = Floors.fit(values, scales, arguments["min_variance"], family.rounding_variance)
        if standardiser:
            values = standardiser.transform(values)
        if center is not None:
            check_choice("center", center, (*CENTERS, None))
        if normaliser and n_observed < values.size:  # normalising takes out both kinds of level, which gaps distort
            center = "both"
        if center is not None:
            centring = Centring.fit(values, center)
            values = values - centring.column_levels - centring.row_levels[:, None]
        if standardiser or centring:
            moments = find_moments(values)
        fitted, (centre, scale) = cls(normaliser, standardiser, centring, floors), family.working_units(values, moments)
        return fitted, fitted._observations(values, n_observed)._replace(centre=centre, scale=scale)

    @property
    def rows_have_levels(self) -> bool:
        return bool(self.normaliser or (self.centring and self.centring.of_rows))

    def _observations(self, values: np.ndarray, n_observed: int) -> Observations:
        return Observations(
            values,
            n_observed,
            floors=self.floors.variances if self.floors else None,
            free_rows=self.rows_have_levels,
            free_columns=bool(self.normaliser or (self.centring and self.centring.of_columns)),
            free_spreads=bool(self.normaliser),
        )

    def to_numbers(self, X: Any) -> np.ndarray:
        return containers.to_floats(containers.plain(X))

    def transform(self, values: np.ndarray) -> Transformed:
        effects, row_levels = None, 0.0
        if self.normaliser:
            values, effects = self.normaliser.transform(values)
        if self.standardiser:
            values = self.standardiser.transform(values)
        if self.centring:
            values, row_levels = self.centring.transform(values)  # type: ignore[assignment]
        return Transformed(values, effects, row_levels)

    def _to_normalised_units(self, values: np.ndarray, row_levels: np.ndarray | float) -> np.ndarray:
        """Undo the centring and the standardising."""
        if self.centring:
            values = self.centring.inverse_transform(values, row_levels)
        return self.standardiser.inverse_transform(values) if self.standardiser else values

    def observe_rows(self, values: np.ndarray) -> Observations:
        reject_infinities(values)
        return self._observations(self.transform(values).values, int((values == values).sum()))

    def observe_columns(self, values: np.ndarray) -> Observations:
        """A new column gets its own level and scale, and the fitted rows keep theirs."""
        reject_infinities(values)
        if self.normaliser:
            values = self.normaliser.transform_new_genes(values)
        if self.standardiser:
            values = Standardiser.fit(find_moments(values, allow_constant=True)).transform(values)
        if self.centring:
            values = self.centring.transform_columns(values)
        return self._observations(values, int((values == values).sum()))._replace(floors=None)

    def _stretches(self, observed: np.ndarray, blocks: BlockModel) -> np.ndarray:
        """(row, row cluster): the spread that the cluster has on the row's columns, over its spread on all of them.

        Normalising gives a row's observed cells a spread of 1, so this is what they must be multiplied by.
        """
        stretches, gappy = np.ones((len(observed), blocks.counts[0])), ~observed.all(axis=1) & observed.any(axis=1)
        if self.normaliser and gappy.any():
            assert isinstance(blocks.family, ContinuousFamily)
            means, noise = blocks.means(), blocks.family.scales(*blocks.by_column()) ** 2
            squares, centres = (_means_over_observed(observed[gappy], table) for table in (means**2 + noise, means))
            stretches[gappy] = np.sqrt((squares - centres**2) / (means.var(axis=1) + noise.mean(axis=1)))
        return stretches

    def row_log_densities(self, values: np.ndarray, blocks: BlockModel) -> np.ndarray:
        observations, observed = self.observe_rows(values), values == values
        densities = blocks.row_log_densities(observations)
        slopes = [-np.log(self.standardiser.scales)] if self.standardiser else []
        if self.normaliser:
            slopes.append(self.normaliser.log_slopes(values))
            for g, stretches in enumerate(self._stretches(observed, blocks).T if not observed.all() else ()):
                own = blocks.row_log_densities(observations._replace(values=observations.values * stretches[:, None]))
                densities[:, g] = own[:, g] + observed.sum(axis=1) * np.log(stretches)
        return densities + np.where(observed, sum(slopes), 0).sum(axis=1, keepdims=True) if slopes else densities

    def fill(self, X: Any, probabilities: np.ndarray, blocks: BlockModel) -> Any:
        check_mean(blocks.family, blocks.tables)
        values = self.to_numbers(X)
        observed, means = values == values, blocks.means()
        transformed, effects, row_levels = self.transform(values)

        # Under cluster g, a cell of row i is expected at means[g] / stretches[i, g] + shifts[i, g].
        stretches, shifts = self._stretches(observed, blocks), np.zeros(probabilities.shape)
        if self.rows_have_levels:
            own_means = np.nansum(transformed, axis=1, keepdims=True) / observed.sum(axis=1, keepdims=True).clip(1)
            shifts = own_means - _means_over_observed(observed, means) / stretches
        if self.centring:
            typical = typical_of_clusters(self.centring.row_levels, blocks.labels[0], len(means))
            shifts[~observed.any(axis=1)] = typical

        if self.normaliser and effects:  # undoing the logs is not linear, so each cluster's means are taken back apart
            expected = np.zeros(values.shape)
            for g, own in enumerate(means):
                normalised = self._to_normalised_units(own / stretches[:, [g]] + shifts[:, [g]], row_levels)
                expected += probabilities[:, [g]] * self.normaliser.inverse_transform(
                    normalised, effects, of_means=True
                )
        else:
            mixed = probabilities @ means + (probabilities * shifts).sum(axis=1, keepdims=True)
            expected = self._to_normalised_units(mixed, row_levels)
        return containers.like(X, np.where(observed, values, expected))

    def draw(self, labels: np.ndarray, blocks: BlockModel, rng: np.random.Generator) -> np.ndarray:
        """As for a typical sample, at the level of a fitted row of the same cluster."""
        values, row_levels = blocks.draw(labels, rng), np.zeros(len(labels))
        if self.centring:
            row_levels = like_own_cluster(self.centring.row_levels, blocks.labels[0], labels, rng)
        values = self._to_normalised_units(values, row_levels[:, None])
        if self.normaliser:
            return self.normaliser.inverse_transform(values, self.normaliser.typical_sample())
        return values

    @property
    def is_transformed(self) -> bool:
        return bool(self.normaliser or self.standardiser or self.centring)

    @property
    def units(self) -> str:
        """What to call a value in the model's units."""
        kinds = {"normalised ": self.normaliser, "standardised ": self.standardiser, "centred ": self.centring}
        return next((name for name, step in kinds.items() if step), "") + "value"

    def picture(self, X: Any) -> Picture:
        return Picture(self.observe_rows(self.to_numbers(X)).values, self.units, is_centred=self.is_transformed)

    def guesses(self) -> list[str]:
        lines = []
        if self.normaliser:
            lines.append(f"Normalised (see normalize): {self.normaliser.sentence}")
        if self.standardiser:
            lines.append("The columns are standardised")
        if self.centring:
            sides = [
                name for name, own in (("rows", self.centring.of_rows), ("columns", self.centring.of_columns)) if own
            ]
            lines.append(f"Centred: {' and '.join(sides)}")
        return [*lines, self.floors.sentence()] if self.floors else lines

    def after_fit(self, observations: Observations, blocks: BlockModel) -> Self:
        fitted, stretches = self, 1.0
        if self.centring and observations.adjustment:
            fitted = self._replace(centring=self.centring.adjusted(observations.adjustment))
            stretches = observations.adjustment.row_stretches[:, None]  # type: ignore[assignment]
        if not (self.normaliser and self.normaliser.log_offset):
            return fitted
        row_levels = fitted.centring.row_levels[:, None] if fitted.centring else 0.0
        actual, expected = (
            fitted._to_normalised_units(values / stretches, row_levels)
            for values in (observations.values, blocks.means()[blocks.labels[0]])
        )
        return fitted._replace(normaliser=self.normaliser.with_smearing(actual, expected))

    def check(self, n_rows: int, n_columns: int) -> None:
        if self.floors and self.floors.variances.shape != (n_columns,):
            raise ValueError("the floors of the variance do not fit the columns")

"""The built-in generators: the Gaussian model with its departures, and the other families."""

from typing import Any

import numpy as np

from ..catalogue import make_model
from ..simulation import Design, as_numbers
from ..utils.limits import check_cells
from .interface import PARTITIONS, TABLES, Truth


def gaussian(
    rng: np.random.Generator,
    n: int,
    p: int,
    means: np.ndarray,
    variances: np.ndarray,
    row_proportions: np.ndarray | None,
    mean_proportions: np.ndarray | None,
    variance_proportions: np.ndarray | None,
    mean_separation: float,
    variance_contrast: float,
    signal: float,
    cluster_sizes: str,
    column_partitions: str,
    noise: str,
    degrees_of_freedom: float,
    skewness: float,
    missing: float,
) -> Truth:
    """Separation scales the means about their average, contrast does so to the log variances, and signal is both."""
    proportions, shape = (row_proportions, mean_proportions, variance_proportions), (degrees_of_freedom, skewness)
    design = Design(n, p, means, variances, *proportions, cluster_sizes, column_partitions, noise, *shape, missing)
    if (separation := mean_separation * signal) != 1:
        design.means = design.means.mean() + separation * (design.means - design.means.mean())
    if (contrast := variance_contrast * signal) != 1:
        typical = np.exp(np.log(design.variances).mean())
        design.variances = typical * (design.variances / typical) ** contrast
    shares = design.row_proportions, design.mean_proportions, design.variance_proportions
    return Truth(
        *design.draw(rng),
        design.means,
        design.variances,
        proportions=dict(zip(PARTITIONS, shares, strict=False)),
        n_combined=design.means.shape[1] * (1 if design.coinciding else design.variances.shape[1]),
    )


class FamilyDesign:
    """Clusters of equal size, and an independent column partition for each parameter.

    Levels count from 1, and the rates of counts are their means.
    """

    def __init__(self, n: int, p: int, family: str, parameters: dict[str, Any], levels: int, missing: float) -> None:
        self.n, self.p, self.name, self.missing = n, p, family, missing
        estimator: Any = make_model(family)
        self.first_level = int(estimator.READS == "answers")
        self.family = estimator.FAMILY(levels) if self.first_level else estimator.FAMILY()
        names, shapes = [parameter.name for parameter in self.family.parameters], self.family.parameter_shapes
        if set(parameters) != set(names):
            raise ValueError(f"parameters: the family {family} takes {', '.join(names)}")
        self.tables = [
            as_numbers(f"parameters.{name}", parameters[name], 2 + len(shape))
            for name, shape in zip(names, shapes, strict=True)
        ]
        # The family counts levels from 0, and so a first parameter that is itself a level.
        self.own_tables = [self.tables[0] - self.first_level * (shapes[0] == ()), *self.tables[1:]]
        if len(set(map(len, self.tables))) > 1:
            raise ValueError("parameters: all must have the same number of rows, one for each row cluster")
        if len(self.tables[0]) > n or max(table.shape[1] for table in self.tables) > p:
            raise ValueError("parameters: there are more clusters than n or p has members")
        if not 0 <= missing < 1:
            raise ValueError(f"missing must be a share from 0 up to, but not, 1, not {missing}")
        check_cells(n * p * levels, "n x p, with its working memory,")
        self.family.check(*self.own_tables)

    def draw(self, rng: np.random.Generator) -> Truth:
        counts = [len(self.tables[0]), *(table.shape[1] for table in self.tables)]
        rows, *columns = labels = [rng.permutation(self.p if axis else self.n) % k for axis, k in enumerate(counts)]
        by_cell = (table[np.ix_(rows, own)] for table, own in zip(self.own_tables, columns, strict=True))
        x = self.family.draw(rng, *by_cell) + self.first_level
        x[rng.random(x.shape) < self.missing] = np.nan
        by_partition = dict(zip(PARTITIONS, labels, strict=False))
        fields: dict[str, Any] = {f"{name}_labels": own for name, own in by_partition.items()}
        fields |= dict(zip(TABLES.values(), self.tables, strict=False))
        proportions = {name: np.bincount(own) / len(own) for name, own in by_partition.items()}
        return Truth(x, **fields, proportions=proportions, family=self.name, n_combined=int(np.prod(counts[1:])))


def from_family(
    rng: np.random.Generator, n: int, p: int, family: str, parameters: dict[str, Any], levels: int, missing: float
) -> Truth:
    return FamilyDesign(n, p, family, parameters, levels, missing).draw(rng)

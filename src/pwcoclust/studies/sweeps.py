"""From a simulation setting to the data-generating design at each point of its sweep."""

import inspect
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from .. import catalogue
from ..families.levels import LevelFamily
from ..limits import check_cells
from ..simulation import Design, as_numbers

Setting = dict[str, Any]

# The column partitions of each family that a setting can draw from.
PARTITIONS = {name: entry.partitions for name, entry in catalogue.FAMILIES.items() if entry.partitions}

# The methods that are co-clustering models: the family, and whether one partition serves all its parameters.
MODELS = {"parameter_wise": ("gaussian", False), "traditional": ("gaussian", True)}
MODELS |= {name: (name, len(own) == 1) for name, own in PARTITIONS.items() if name != "gaussian"}
MODELS |= {f"{name}_shared": (name, True) for name, own in PARTITIONS.items() if name != "gaussian" and len(own) > 1}

BASELINE_NAMES = "kmeans", "kmeans_moments", "ward", "gaussian_mixture", "spectral_clustering", "spectral_biclustering"

_DESIGN_KEYS = tuple(inspect.signature(Design).parameters)


@cache
def kind_of_data(family: str) -> str:
    """Numbers, counts or answers. The criteria of two families are on one scale only if this is the same."""
    return catalogue.make_model(family).READS


class Truth(NamedTuple):
    x: np.ndarray
    labels: list[np.ndarray]  # of the rows, then of the columns for each parameter
    tables: list[np.ndarray]
    proportions: list[np.ndarray]


class GaussianDesign(Design):
    @property
    def tables(self) -> list[np.ndarray]:
        return [self.means, self.variances]

    def truth(self, seed: int) -> Truth:
        x, *labels = self.draw(seed)
        return Truth(x, labels, self.tables, [self.row_proportions, self.mean_proportions, self.variance_proportions])


class FamilyDesign:
    """Clusters of equal size, and an independent column partition for each parameter.

    Levels count from 1, and the rates of counts are their means.
    """

    coinciding = False

    def __init__(self, values: Setting) -> None:
        self.n, self.p, self._missing, given = values["n"], values["p"], values["missing"], values["parameters"]
        estimator: Any = catalogue.make_model(values["family"])
        self._family = estimator.FAMILY(values["levels"]) if estimator.READS == "answers" else estimator.FAMILY()
        names, shapes = [parameter.name for parameter in self._family.parameters], self._family.parameter_shapes
        if set(given) != set(names):
            raise ValueError(f"parameters: the family {values['family']} takes {', '.join(names)}")
        self.tables = [
            as_numbers(f"parameters.{name}", given[name], 2 + len(shape))
            for name, shape in zip(names, shapes, strict=True)
        ]
        self._first_level = int(isinstance(self._family, LevelFamily))
        # The family counts levels from 0, and so a first parameter that is itself a level.
        self._own_tables = [self.tables[0] - self._first_level * (shapes[0] == ()), *self.tables[1:]]
        if len(set(map(len, self.tables))) > 1:
            raise ValueError("parameters: all must have the same number of rows, one for each row cluster")
        if len(self.tables[0]) > self.n or max(table.shape[1] for table in self.tables) > self.p:
            raise ValueError("parameters: there are more clusters than n or p has members")
        if not 0 <= self._missing < 1:
            raise ValueError(f"missing must be a share from 0 up to, but not, 1, not {self._missing}")
        check_cells(self.n * self.p * values["levels"], "n x p, with its working memory,")
        self._family.check(*self._own_tables)

    def truth(self, seed: int) -> Truth:
        rng, counts = np.random.default_rng(seed), [len(self.tables[0]), *(table.shape[1] for table in self.tables)]
        rows, *columns = labels = [rng.permutation(self.p if axis else self.n) % k for axis, k in enumerate(counts)]
        by_cell = (table[np.ix_(rows, own)] for table, own in zip(self._own_tables, columns, strict=True))
        x = self._family.draw(rng, *by_cell) + self._first_level
        x[rng.random(x.shape) < self._missing] = np.nan
        return Truth(x, labels, self.tables, [np.bincount(own) / len(own) for own in labels])


def points(setting: Setting) -> list[dict[str, float]]:
    return [dict(zip(setting["sweep"], values, strict=True)) for values in product(*setting["sweep"].values())]


def protocols_of(setting: Setting, replicate: int) -> list[str]:
    """A slow protocol may run on the first few replicates only."""
    return [name for name in setting["protocols"] if replicate < setting["fewer_replicates"].get(name, np.inf)]


def design_at(setting: Setting, point: dict[str, float]) -> GaussianDesign | FamilyDesign:
    """Separation scales the means about their average, contrast does so to the log variances, and signal is both."""
    values: Setting = setting | point
    if values["family"] != "gaussian":
        return FamilyDesign(values)
    design = GaussianDesign(**{name: values[name] for name in _DESIGN_KEYS})
    if (separation := values["mean_separation"] * values["signal"]) != 1:
        design.means = design.means.mean() + separation * (design.means - design.means.mean())
    if (contrast := values["variance_contrast"] * values["signal"]) != 1:
        typical = np.exp(np.log(design.variances).mean())
        design.variances = typical * (design.variances / typical) ** contrast
    return design


def partitions(method: str) -> list[str]:
    """The keys of a setting's `search` that a model takes, by axis. Its first two parameters go by the Gaussian's."""
    family, shared = MODELS[method]
    names = ["column"] if shared else ["mean", "variance", "tail", "skewness"][: len(PARTITIONS[family])]
    return [f"n_{name}_clusters" for name in ("row", *names)]


def true_size(design: GaussianDesign | FamilyDesign, method: str) -> tuple[int, ...]:
    """A shared partition needs a cluster for each combination. A parameter that the truth lacks gets one cluster."""
    widths = [table.shape[1] for table in design.tables]
    if method not in MODELS or MODELS[method][1]:
        return len(design.tables[0]), widths[0] if design.coinciding else int(np.prod(widths))
    return (len(design.tables[0]), *widths, 1, 1)[: len(partitions(method))]

"""The names of a model's parts, for code that serves every family."""

from typing import Any, NamedTuple

import numpy as np
from sklearn.utils.validation import check_is_fitted

from ..families.family import Family, Parameter
from ..families.ordinal import Ordinal


class Structure(NamedTuple):
    parameters: tuple[Parameter, ...]
    partitions: tuple[str, ...]  # by axis: the prefixes of `*_labels_`, `*_proportions_` and `n_*_clusters`

    @property
    def tied(self) -> bool:
        return len(self.partitions) == 2

    @property
    def size_names(self) -> list[str]:
        return [f"n_{name}_clusters" for name in self.partitions]

    @property
    def axes(self) -> list[int]:
        """Of the partition that serves each parameter."""
        return [1 if self.tied else kind + 1 for kind in range(len(self.parameters))]


def structure(model: Any) -> Structure:
    parameters = model.FAMILY.parameters
    names = [parameter.partition for parameter in parameters]
    return Structure(parameters, ("row", *([model.SHARED_NAME or names[0]] if model.shared_partition else names)))


def fitted(model: Any) -> Any:
    """The model itself, or a search's best."""
    check_is_fitted(model)
    return getattr(model, "best_estimator_", model)


def family(model: Any) -> Family:
    return Ordinal(len(model.levels_)) if model.FAMILY is Ordinal else model.FAMILY()


def by_axis(model: Any, attribute: str) -> list[np.ndarray]:
    """The `labels`, `proportions` or `probabilities` of each partition."""
    check_is_fitted(model)
    return [getattr(model, f"{name}_{attribute}_") for name in structure(model).partitions]


def tables(model: Any) -> list[np.ndarray]:
    """The fitted parameters as the family takes them: ordinal modes become positions among the levels."""
    found = [getattr(model, f"{parameter.name}_") for parameter in structure(model).parameters]
    if hasattr(model, "levels_"):
        found[0] = (found[0][..., None] == model.levels_).argmax(axis=-1).astype(float)
    return found


def by_column(model: Any) -> list[np.ndarray]:
    """Each parameter as (row cluster, column)."""
    labels = by_axis(model, "labels")
    return [table[:, labels[axis]] for table, axis in zip(tables(model), structure(model).axes, strict=True)]

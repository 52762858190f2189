"""A model's sizes, partitions and parameters, whatever its family, from its public attributes."""

from itertools import cycle
from typing import Any

import numpy as np

Model = Any  # an estimator in which all columns have one family


def partition_names(model: Model) -> list[str]:
    """The rows and then each column partition, as they are named in `n_*_clusters` and `*_labels_`."""
    if hasattr(model, "n_column_clusters"):
        return ["row", "column"]
    names = [parameter.partition for parameter in model.FAMILY.parameters]
    return ["row", *(names[:1] if getattr(model, "shared_partition", False) else names)]


def size_names(model: Model) -> list[str]:
    return [f"n_{name}_clusters" for name in partition_names(model)]


def labels_of(model: Model) -> list[np.ndarray]:
    return [getattr(model, f"{name}_labels_") for name in partition_names(model)]


def proportions_of(model: Model) -> list[np.ndarray]:
    return [getattr(model, f"{name}_proportions_") for name in partition_names(model)]


def size_of(model: Model) -> tuple[int, ...]:
    return tuple(map(len, proportions_of(model)))


def family_of(model: Model) -> Any:
    """The distribution of a block, for its densities and means."""
    return model.FAMILY(len(model.levels_)) if model.READS == "answers" else model.FAMILY()


def parameters_by_column(model: Model) -> list[np.ndarray]:
    """Each parameter as (row cluster, column), as the family takes it: a mode is a position among the levels."""
    tables, partitions = [], cycle(labels_of(model)[1:])  # a shared partition serves every parameter
    for parameter, labels in zip(model.FAMILY.parameters, partitions, strict=False):
        table = getattr(model, f"{parameter.name}_")
        if parameter.name == "modes":
            table = (table[..., None] == model.levels_).argmax(axis=-1).astype(float)
        tables.append(table[:, labels])
    return tables


def row_proportion_terms(model: Model) -> float:
    return float(np.log(model.row_proportions_)[model.row_labels_].sum())

"""What the page says of the column clusters."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..describing.fitted import FittedModel, Part
from ..describing.names import cluster_names, short_names, shown_names
from ..describing.numbers import in_one_format
from ..fitting.resampling import Stability
from ..preparing.answers import Answers
from ..preparing.counts import Counts
from ..preparing.measurements import Measurements
from ..validation import are_positions

_MOST_MEMBERS = 40  # that are named in one cluster
_MOST_NAMED = 1500  # in one partition
_MOST_CLUSTERS = 200
_MOST_CROSSED = 12  # clusters along a side of the table that crosses two partitions
_NAME_WIDTH = 60

# What the columns of one cluster have in common within each row cluster, by the name of the partition.
_SHARED = {
    "mean": "mean",
    "variance": "spread around the mean",
    "location": "typical value",
    "scale": "spread",
    "tail": "tendency to outliers",
    "skewness": "lopsidedness",
    "mode": "most common answer",
    "precision": "degree of consensus on the answer",
    "rate": "rate, for their overall frequency",
    "dispersion": "tendency to come in bursts",
}


class ColumnCluster(NamedTuple):
    number: int
    size: int
    members: list[str]
    pattern: str  # where among the row clusters it is highest and lowest
    support: float | None


class ShownPartition(NamedTuple):
    name: str
    shared: str
    clusters: list[ColumnCluster]
    n_clusters: int


class ShownGroup(NamedTuple):
    name: str
    family: str
    n_columns: int
    units: str  # in brackets, of the parameters of measurements
    partitions: list[ShownPartition]
    example: tuple[str, str] | None  # two columns that share a cluster in the first partition, but not in the second
    crossed: pd.DataFrame | None  # the columns in each pair of clusters of those two partitions


def _pattern(part: Any, axis: int, cluster: int, names: list[Any]) -> str:
    blocks, filled = part.blocks_, np.unique(part.row_labels_)
    index = blocks.parameter_axes.index(axis)
    table = blocks.tables[index][filled, cluster]
    if isinstance(part.preparation_, Answers) and index == 0:
        commonest = part.preparation_.levels[table.argmax(axis=1) if table.ndim > 1 else table.astype(int)].astype(str)
        by_answer = pd.Series([str(names[g]) for g in filled]).groupby(commonest, sort=False).agg(list)
        if len(by_answer) == 1:
            return f'most often "{by_answer.index[0]}" in every row cluster'
        places = [
            f'"{answer}" in row cluster{"s" * (len(own) > 1)} {", ".join(own)}' for answer, own in by_answer.items()
        ]
        return "most often " + "; ".join(places[:6])
    if table.ndim > 1:
        return ""
    low, high = in_one_format([table.min(), table.max()])
    if table.min() == table.max():
        return f"{high} in every row cluster"
    highest, lowest = (names[filled[place]] for place in (table.argmax(), table.argmin()))
    name = blocks.family.parameters[index].name.replace("_", " ")
    return f"{name} from {low} in row cluster {lowest} to {high} in row cluster {highest}"


def _partitions(
    part: Part, names: list[str], row_names: list[Any], support: np.ndarray | None
) -> Iterator[ShownPartition]:
    """The most frequent of counted columns are named first, and otherwise the order is the matrix's."""
    estimator, blocks = part.estimator, part.estimator.blocks_
    weights = (
        estimator.preparation_.column_effects if isinstance(estimator.preparation_, Counts) else np.zeros(len(names))
    )
    for axis, name in enumerate(blocks.partitions, 1):
        labels, clusters = blocks.labels[axis], []
        used = np.unique(labels)[:_MOST_CLUSTERS]
        for cluster in used:
            members = np.flatnonzero(labels == cluster)
            named = members[np.argsort(-weights[members], kind="stable")][
                : min(_MOST_MEMBERS, _MOST_NAMED // len(used))
            ]
            clusters.append(
                ColumnCluster(
                    number=int(cluster),
                    size=len(members),
                    members=[names[member] for member in named],
                    pattern=_pattern(estimator, axis, cluster, row_names),
                    support=None if support is None else float(support[part.columns[members]].mean()),
                )
            )
        lone = _SHARED["rate"] if isinstance(estimator.preparation_, Counts) else "distribution"
        shared = lone if blocks.is_shared else _SHARED.get(name, name)
        yield ShownPartition("column" if blocks.is_shared else name, shared, clusters, len(np.unique(labels)))


def _example(first: np.ndarray, second: np.ndarray, names: list[str]) -> tuple[str, str] | None:
    for cluster in np.unique(first):
        members = np.flatnonzero(first == cluster)
        low, high = members[second[members].argmin()], members[second[members].argmax()]
        if second[low] != second[high]:
            return names[low], names[high]
    return None


def _units(preparation: Any) -> str:
    if not isinstance(preparation, Measurements):
        return ""
    return f" (in {preparation.units}s)" if preparation.is_transformed else " (in the data's own units)"


def column_groups(model: FittedModel, stability: Stability | None) -> Iterator[ShownGroup]:
    names = shown_names(model)
    names = [f"column {name}" for name in names] if are_positions(names) else short_names(names, _NAME_WIDTH)
    for part in model.parts_:
        own, labels = [names[column] for column in part.columns], part.estimator.blocks_.labels
        partitions = list(_partitions(part, own, cluster_names(model), stability and stability.column_support))  # type: ignore[arg-type]
        example = _example(labels[1], labels[2], own) if len(partitions) > 1 else None
        is_small = example is not None and max(partitions[0].n_clusters, partitions[1].n_clusters) <= _MOST_CROSSED
        crossed = pd.crosstab(labels[1], labels[2]) if is_small else None
        units = _units(part.estimator.preparation_)
        yield ShownGroup(part.name, part.estimator.TITLE, len(own), units, partitions, example, crossed)

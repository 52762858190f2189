"""Check what a generator or a method returned, and bring it into one form: labels from 0, and tables of floats."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from .interface import PARTITIONS, TABLES, Estimate, TrueSize, Truth


def as_number(name: str, value: Any) -> float:
    """Whole numbers stay whole, and a truth value is 0 or 1."""
    value = value.item() if isinstance(value, np.ndarray | np.generic) and value.size == 1 else value
    if not isinstance(value, Real) or not np.isfinite(float(value)):
        raise ValueError(f"{name} must be a finite number, not {value!r:.60}")
    return int(value) if isinstance(value, int) else float(value)


def _labels(name: str, values: Any, length: int, n_clusters: int | None) -> np.ndarray:
    """Numbers below `n_clusters` name the rows or columns of a table, and stay. Others are numbered in their order."""
    labels = np.array(values)
    if labels.shape != (length,):
        raise ValueError(f"{name} must have the shape ({length},), not {labels.shape}")
    if labels.dtype.kind == "O":
        if any(label is None or label != label for label in labels):
            raise ValueError(f"{name} has missing values")
        labels = np.array(labels.tolist())
    if labels.dtype.kind in "fc" and not (np.isfinite(labels).all() and (labels == labels.round()).all()):
        raise ValueError(f"{name} must be whole numbers or words")
    if n_clusters and labels.dtype.kind in "iuf" and 0 <= labels.min() <= labels.max() < n_clusters:
        return labels.astype(np.intp)
    found, numbered = np.unique(labels, return_inverse=True)
    if n_clusters and len(found) != n_clusters:
        raise ValueError(f"{name} has {len(found)} clusters, but the parameters have {n_clusters}")
    return numbered


def _table(name: str, values: Any) -> np.ndarray:
    table = np.array(values, float)
    if table.ndim < 2 or not np.isfinite(table).all():
        raise ValueError(f"{name} must be a matrix of finite numbers, with a row for each row cluster")
    return table


def _labels_and_tables(blocks: Truth | Estimate, shape: tuple[int, ...]) -> dict[str, Any]:
    given = {partition: table for partition in TABLES if (table := blocks.table_of(partition)) is not None}
    tables = {partition: _table(TABLES[partition], table) for partition, table in given.items()}
    if len(set(map(len, tables.values()))) > 1:
        raise ValueError("means and variances must have the same number of rows, one for each row cluster")
    counts = {partition: len(shares) for partition, shares in blocks.proportions.items()}
    for partition, table in tables.items():
        counts |= {"row": len(table), partition: table.shape[1]}
    fields: dict[str, Any] = {TABLES[partition]: table for partition, table in tables.items()}
    for partition in PARTITIONS:
        if (labels := blocks.labels_of(partition)) is not None or partition == "row":
            name = f"{partition}_labels"
            fields[name] = _labels(name, labels, shape[partition != "row"], counts.get(partition))
    return fields


def read_truth(answer: Any) -> Truth:
    if not isinstance(answer, Truth):
        raise TypeError(f"it must return a Truth, not {type(answer).__name__}")
    x = np.asarray(answer.x.toarray() if hasattr(answer.x, "toarray") else answer.x, float)
    if x.ndim != 2 or x.size == 0:
        raise ValueError(f"x must be a matrix, but has the shape {x.shape}")
    if np.isinf(x).any():
        raise ValueError("x has infinite cells")
    return replace(answer, x=x, **_labels_and_tables(answer, x.shape))


def true_size(truth: Truth, arguments: Mapping[str, Any]) -> TrueSize:
    """From the truth's tables, or its labels, or the tables that its generator got, or else one cluster."""
    tables = [table for table in map(truth.table_of, TABLES) if table is not None]
    counts = [len(tables[0]) if tables else int(truth.row_labels.max()) + 1]
    for partition, name in TABLES.items():
        if truth.table_of(partition) is not None:
            counts.append(truth.table_of(partition).shape[1])
        elif truth.labels_of(partition) is not None:
            counts.append(int(truth.labels_of(partition).max()) + 1)
        else:
            counts.append(np.shape(arguments[name])[1] if np.ndim(arguments.get(name, 0)) == 2 else 1)
    if truth.n_combined:
        return TrueSize.of(counts, truth.n_combined)
    combined = truth.combined_labels()
    return TrueSize.of(counts, counts[1] * counts[2] if combined is None else len(np.unique(combined)))


def _estimate_of(answer: Any) -> Estimate:
    if isinstance(answer, Estimate):
        return answer
    if any(kind.__module__.startswith("pwcoclust.") for kind in type(answer).__mro__) and hasattr(answer, "labels_"):
        from .estimators import estimate_of_model  # scikit-learn is loaded already, or there would be no such answer

        return estimate_of_model(answer)
    if hasattr(answer, "row_labels"):  # such as what `paper.fit` returns
        names = ("row_labels", "mean_labels", "variance_labels", "means", "variances")
        return Estimate(*(getattr(answer, name, None) for name in names))
    if hasattr(answer, "row_labels_"):
        return Estimate(answer.row_labels_, column_labels=getattr(answer, "column_labels_", None))
    if hasattr(answer, "labels_"):
        return Estimate(answer.labels_)
    if isinstance(answer, np.ndarray | list) and np.ndim(answer) == 1:
        return Estimate(answer)
    kinds = "an Estimate, or a fitted model with labels_ or row_labels_"
    raise TypeError(f"it must return {kinds}, not {type(answer).__name__}")


def read_estimate(answer: Any, shape: tuple[int, ...]) -> Estimate:
    given = _estimate_of(answer)
    estimate = replace(given, **_labels_and_tables(given, shape))
    estimate.model = answer if given.model is None else given.model
    estimate.numbers = {str(name): as_number(f"numbers[{name!r}]", value) for name, value in given.numbers.items()}
    if given.column_labels is None:
        estimate.column_labels = estimate.combined_labels()
    else:
        n_clusters = given.size[1] if given.size and len(given.size) == 2 else None
        estimate.column_labels = _labels("column_labels", given.column_labels, shape[1], n_clusters)
    if given.chosen is not None:
        estimate.chosen = read_estimate(given.chosen, shape)
    return estimate

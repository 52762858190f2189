"""For each row cluster, the columns that set it apart, and how."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..preparing import containers
from ..preparing.answers import Answers
from ..preparing.counts import Counts
from ..preparing.known_rows import by_name
from . import contrasts
from .contrasts import Contrasts
from .fitted import FittedModel
from .names import cluster_names, column_names, shown_names
from .numbers import in_one_format

FIELDS = (
    *("cluster", "role", "column", "label", "measure", "answer", "value", "others_answer", "others"),
    *("direction", "strength", "description"),
)
_MOST_COLUMNS = 10  # for each cluster
_NOTICEABLE = 2.0  # standard errors. A weaker contrast is named only if the cluster has no other
_MOST_CLASSES = 20  # of a described column. The rarer ones are counted together
_FEW_NUMBERS = 7  # a described column with no more distinct whole numbers holds codes, such as those of batches

Line = dict[str, Any]


def _members(model: FittedModel) -> sparse.csr_array:
    n = len(model.row_labels_)
    return sparse.csr_array((np.ones(n), (model.row_labels_, np.arange(n))), (model.n_row_clusters_, n))


def _contrasts(preparation: Any, table: Any, members: sparse.csr_array) -> Contrasts:
    values = preparation.to_numbers(table)
    if isinstance(preparation, Counts):
        return contrasts.of_counts(values, preparation, members)
    if isinstance(preparation, Answers):
        return contrasts.of_answers(values, preparation.levels, preparation.ordered, members)
    return contrasts.of_measurements(values, preparation.observe_rows(values).values, members)


def _in_words(line: Line) -> str:
    value, others = in_one_format([line["value"], line["others"]])
    if np.isnan(line["value"]):
        return "no values"
    if line["measure"] == "share":
        return f'"{line["answer"]}" for {line["value"]:.0%}' + _against(f"{line['others']:.0%}", line)
    if line["measure"] != "mean step":
        return f"{line['measure']} {value}" + _against(others, line)
    if line["answer"] != line["others_answer"]:
        return f'typically "{line["answer"]}"' + _against(f'"{line["others_answer"]}"', line)
    return f'typically "{line["answer"]}", at the mean step {value}' + _against(others, line)


def _against(others: str, line: Line) -> str:
    return "" if np.isnan(line["others"]) else f", against {others}"


def _finished(line: Line) -> Line:
    words = {"share": ("less often", "more often"), "spread": ("less varied", "more varied")}
    lower, higher = words.get(line["measure"], ("lower", "higher"))
    direction = higher if line["value"] > line["others"] else lower if line["value"] < line["others"] else ""
    return line | {"direction": direction, "description": _in_words(line)}


def _fitted_lines(model: FittedModel, tables: Sequence[Any]) -> Iterator[tuple[int, Line]]:
    members, parts = _members(model), model.parts_
    found = [_contrasts(part.estimator.preparation_, table, members) for part, table in zip(parts, tables, strict=True)]
    places = [(index, place, column) for index, part in enumerate(parts) for place, column in enumerate(part.columns)]
    strengths = np.nan_to_num(np.hstack([own.strength for own in found])).round(6)
    are_clear = np.hstack([own.is_clear for own in found])
    names, labels, sizes = column_names(model), shown_names(model), members.sum(axis=1)
    for cluster, own in enumerate(strengths):
        evidence = np.sqrt(sizes[cluster] * (1 - sizes[cluster] / sizes.sum()))
        for rank, best in enumerate(np.lexsort((-own, ~are_clear[cluster]))[:_MOST_COLUMNS]):
            if own[best] > 0 and (rank == 0 or own[best] * evidence >= _NOTICEABLE):
                index, place, column = places[best]
                line = {
                    key: None if table is None else table[cluster, place]
                    for key, table in found[index]._asdict().items()
                }
                yield cluster, line | {"role": "fitted", "column": names[column], "label": labels[column]}


def described_table(describe: Any, model: FittedModel) -> pd.DataFrame:
    """From a frame, a Series, a dict of several, or a value for each row. Its rows are in the fitted order."""
    if containers.column_names(describe) is not None:
        describe = containers.plain(describe)
    several = isinstance(describe, pd.DataFrame) or (
        isinstance(describe, Mapping) and all(map(np.ndim, describe.values()))
    )
    names, n, columns = getattr(model, "row_names_", None), len(model.row_labels_), {}
    for title, values in describe.items() if several else [(getattr(describe, "name", None) or "described", describe)]:
        column = pd.Series(by_name(values, names, n, "describe"))
        column = column.where(column.notna(), np.nan).infer_objects()  # pd.NA and None would keep numbers as objects
        dtype = getattr(values, "dtype", None)
        columns[str(title)] = column.astype(dtype) if isinstance(dtype, pd.CategoricalDtype) else column
    return pd.DataFrame(columns)


def _classes(column: pd.Series) -> pd.Series | None:
    """The column as at most `_MOST_CLASSES` classes, or None if it holds quantities."""
    if column.dtype.kind in "iuf":
        if column.nunique() > _FEW_NUMBERS or (column.dropna() % 1 != 0).any() or column.abs().max() > 2**53:
            return None
        column = column.astype("Int64")
    classes = column.astype("category").cat.remove_unused_categories()
    if len(classes.cat.categories) <= _MOST_CLASSES:
        return classes
    common = list(classes.value_counts().index[: _MOST_CLASSES - 1])
    named = classes.astype(object).where(classes.isin(common) | classes.isna(), "(all others)")
    return named.astype(pd.CategoricalDtype(list(dict.fromkeys([*common, "(all others)"]))))


def _described_lines(model: FittedModel, table: pd.DataFrame) -> Iterator[tuple[int, Line]]:
    members = _members(model)
    for name, label, (_, column) in zip(table.columns, shown_names(model, table.columns), table.items(), strict=True):
        classes, observed = _classes(column), members @ column.notna().to_numpy(float)
        quantities: dict[Any, pd.Series] = {None: column.fillna(0)} if classes is None else {}
        if classes is not None:
            quantities = {answer: classes == answer for answer in classes.cat.categories}
        for answer, values in quantities.items():
            totals = members @ values.to_numpy(float)
            means = contrasts.ratio(totals, observed)
            others = contrasts.ratio(totals.sum() - totals, observed.sum() - observed)
            for cluster in range(len(means)):
                line = {"role": "described", "column": name, "label": label, "answer": answer}
                measure = "mean" if classes is None else "share"
                yield cluster, line | {"measure": measure, "value": means[cluster], "others": others[cluster]}


def find_profiles(model: FittedModel, tables: Sequence[Any], describe: Any = None) -> pd.DataFrame:
    """`tables` has each part's columns of the fitted matrix."""
    lines = list(_fitted_lines(model, tables))
    if describe is not None:
        lines += _described_lines(model, described_table(describe, model))
    names = cluster_names(model)
    records = [_finished(line) | {"cluster": names[k]} for k, line in sorted(lines, key=lambda pair: pair[0])]
    profiles = pd.DataFrame(records, columns=FIELDS, dtype=object)
    return profiles.astype({"value": float, "others": float, "strength": float, "cluster": pd.Series(names).dtype})


def leading(profiles: pd.DataFrame, cluster: Any, n_columns: int) -> pd.DataFrame:
    """The first few fitted columns of one cluster's profile."""
    return profiles[(profiles["cluster"] == cluster) & (profiles["role"] == "fitted")].head(n_columns)

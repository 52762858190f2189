"""From the records of a study's batches to its three tidy files: replicates, summary and paired differences."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..workflow import csv_files
from ..workflow.job import Inputs, Outputs, Record
from .factors import level_text, points_of
from .intervals import UNBOUNDED, describe
from .measures import BOUNDS, SHARES
from .running import MEASURED_BY

_PAIRED = ("row_ari", "column_ari", "chosen_row_ari")  # with all of the study's own measures
_STATISTICS = ("mean", "sd", "low", "high", "replicates", "se", "n_failed")
_CRITERIA = ("chosen_marginal_bic", "chosen_icl_bic", "icl_bic")

Owners = dict[str, str]  # for each column that the study's own measures give, the name of its measure


def _criterion(record: Record) -> float:
    """That of the search's choice, if there was a search. A model that could not be fitted loses."""
    if "right_size" in record and "chosen_icl_bic" not in record:
        return -np.inf
    return next((record[name] for name in _CRITERIA if name in record), -np.inf)


def mark_preferred(records: list[tuple[int, Record]], scales: dict[str, str]) -> None:
    """On each data set and under each protocol, which model has the highest criterion.

    `scales` has the kind of data of each of our models, since a density and a probability are never compared.
    """
    groups: dict[tuple[Any, ...], list[Record]] = {}
    for position, record in records:
        if record["method"] in scales:
            key = position, record["replicate"], record["protocol"], scales[record["method"]]
            groups.setdefault(key, []).append(record)
    for rivals in (group for group in groups.values() if len(group) > 1):
        scores = list(map(_criterion, rivals))
        for record, own in zip(rivals, scores, strict=True):
            record["preferred"] = int(own > sorted(scores)[-2] + 1e-3)


def _replicates(records: list[tuple[int, Record]], sweep: dict[str, list[Any]]) -> pd.DataFrame:
    levels = [{factor: level_text(level) for factor, level in point.items()} for point in points_of(sweep)]
    table = pd.DataFrame([levels[position] | record for position, record in records])
    table = table.assign(**{name: np.nan for name in ("row_ari", "column_ari") if name not in table})
    errors = table.pop("error").fillna("") if "error" in table else ""
    # Summaries are of the numbers as they are written, so that a reader of the file gets the same ones.
    for name in table.columns.drop([*sweep, "replicate", "method", "protocol", "data_seed", "fit_seed"]):
        table[name] = [float(f"{value:.9g}") for value in table[name].astype(float)]
    return table.assign(error=errors)


def _take_owners(records: list[tuple[int, Record]], measures: list[str]) -> Owners:
    """A measure that returns a dict has the dict's columns, and any other has the column of its own name."""
    owners = {name: measure for _, record in records for name, measure in record.pop(MEASURED_BY, {}).items()}
    return {measure: measure for measure in measures if measure not in owners.values()} | owners


def _has_failed(table: pd.DataFrame, metric: str, owners: Owners) -> pd.Series:
    """Where a value is absent because of a failure, and not because the measure does not apply."""
    is_failure = table["failed"] == 1
    if metric in owners:
        is_failure |= table["error"].str.contains(f"measure {owners[metric]}: ", regex=False)
    return table[metric].isna() & is_failure


def _summary(table: pd.DataFrame, keys: list[str], metrics: list[str], owners: Owners) -> Iterator[Record]:
    for key, group in table.groupby(keys, sort=False):
        place = dict(zip(keys, key, strict=True))
        for metric in metrics:
            values, n_failed = group[metric].dropna(), _has_failed(group, metric, owners).sum()
            n_failed_fits = group["failed"].sum()
            is_lost = metric in ("row_ari", *owners) and (n_failed_fits == len(group) or n_failed > n_failed_fits)
            if len(values) or is_lost:
                found = describe(values, metric in SHARES, BOUNDS.get(metric, UNBOUNDED))
                yield place | {"metric": metric} | found | {"n_failed": n_failed}


def _differences(table: pd.DataFrame, factors: list[str], metrics: list[str], owners: Owners) -> Iterator[Record]:
    """The first method and protocol less each other one, on the data sets on which both gave a value."""
    (_, first), *others = table.set_index([*factors, "replicate"]).groupby(["method", "protocol"], sort=False)
    for (method, protocol), other in others:
        shared = first.index.intersection(other.index, sort=False)
        pair = first.loc[shared], other.loc[shared]
        gaps = pair[0][metrics] - pair[1][metrics]
        failed = pd.DataFrame(
            {name: _has_failed(pair[0], name, owners) | _has_failed(pair[1], name, owners) for name in metrics}
        )
        for point, group in gaps.groupby(factors, sort=False) if factors else [((), gaps)]:
            place = dict(zip(factors, point, strict=True)) | {"method": method, "protocol": protocol}
            for metric in metrics:
                values, n_failed = group[metric].dropna(), failed.loc[group.index, metric].sum()
                if len(values) or (n_failed and metric == "row_ari"):
                    found = describe(values, bounds=(-1.5, 1.5) if metric in _PAIRED else UNBOUNDED)
                    yield place | {"metric": metric} | found | {"n_failed": n_failed}


def summarise(
    inputs: Inputs,
    outputs: Outputs,
    sweep: dict[str, list[Any]],
    measures: list[str],
    scales: dict[str, str],
    digest: str,
) -> None:
    records = [
        (position, record) for path in inputs["batches"] for position, record in json.loads(Path(path).read_text())
    ]
    records.sort(key=lambda each: (each[0], each[1]["replicate"]))
    mark_preferred(records, scales)
    owners = _take_owners(records, measures)
    table, keys = _replicates(records, sweep), [*sweep, "method", "protocol"]
    csv_files.write(table, outputs["replicates"])

    table = table.assign(**{name: np.nan for name in owners if name not in table})  # it never gave a value
    metrics = list(table.columns.drop([*keys, "replicate", "data_seed", "fit_seed", "error"]))
    paired = [name for name in _PAIRED if name in metrics] + [name for name in metrics if name not in BOUNDS]
    columns = [*keys, "metric", *_STATISTICS]
    csv_files.write(pd.DataFrame(_summary(table, keys, metrics, owners), columns=columns), outputs["summary"])
    differences = _differences(table, list(sweep), paired, owners)
    csv_files.write(pd.DataFrame(differences, columns=columns), outputs["differences"])
    outputs["digest"].write_text(digest + "\n")

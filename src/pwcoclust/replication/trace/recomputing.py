"""Work a number out again from the committed results, and compare it with each file that prints it."""

import math
from collections.abc import Iterator, Mapping
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ...studies.intervals import describe
from ...studies.protocols import REPLICATION
from ...workflow.csv_files import LAST_DIGIT, read_text_table
from ...workflow.exhibits.wording import label, mean_and_sd
from ...workflow.job import Record
from ..audit import judge_value
from ..audit.claims import judge_claims
from ..audit.values import Value
from ..tables.paper import REPLICATED, counted_fits
from .project import AUDIT, CLAIMS, Project

_ROUNDING_ERROR = 1e-12  # an error of a proportion that is smaller than this is zero, as in the audit


class Check(NamedTuple):
    what: str
    disagreements: list[str]


def _agree(stored: Any, found: Any) -> bool:
    if isinstance(stored, str) or isinstance(found, str):
        return str(stored) == str(found)
    if pd.isna(stored) or pd.isna(found):
        return pd.isna(stored) and pd.isna(found)
    if isinstance(found, Integral):  # a seed has ten digits, and all of them count
        return stored == found
    return math.isclose(stored, found, rel_tol=LAST_DIGIT, abs_tol=_ROUNDING_ERROR)


def compare(what: str, stored: Mapping[str, Any], found: Mapping[str, Any]) -> Check:
    wrong = [name for name in found if not _agree(stored.get(name), found[name])]
    return Check(what, [f"{name} is stored as {stored.get(name)}, but comes out as {found[name]}" for name in wrong])


def _printed_rows(value: Value, source: str = REPLICATED) -> tuple[Path, pd.DataFrame]:
    path = Path(f"manuscript/tables/{value.id.split('.')[0]}.csv")
    table = read_text_table(path)
    return path, table[table["Source"] == source]


def _printed_mean(project: Project, value: Value) -> Iterator[Check]:
    """The summary has nine digits, so a change in any one data set shows there."""
    source, metric = str(value.source), value.measure
    found = describe(project.values.rows(source, REPLICATION)[metric].dropna())
    path = Path(project.paths[source]).with_name("summary.csv")
    stored = pd.read_csv(path).set_index(["method", "protocol", "metric"]).loc["parameter_wise", REPLICATION, metric]
    yield compare(f"the mean and standard deviation in {path}", stored, {key: found[key] for key in ("mean", "sd")})
    path, rows = _printed_rows(value)
    cell = mean_and_sd(found["mean"], found["sd"], metric)
    yield compare(f"the article's cell, {cell}, in {path}", rows.iloc[0], {label(metric): cell})


def _printed_counts(project: Project, value: Value) -> Iterator[Check]:
    fits, n_published = project.values.rows(str(value.source), REPLICATION), sum(map(int, value.published.split(", ")))
    for source, own in counted_fits(fits, n_published).items():
        path, rows = _printed_rows(value, source)
        stored: Any = next((row for _, row in rows.iterrows() if row["Partition"] == label(value.measure)), {})
        counts = {k: (own[value.measure] == int(k)).sum() for k in rows.columns.drop(["Source", "Partition"])}
        yield compare(f"the article's counts, under {source}, in {path}", stored, counts)


def _claims(project: Project, row: Record) -> Iterator[Check]:
    audit = project.audit.assign(stored=project.audit["stored"] == "True")
    audit.loc[row["id"], ["restart_verdict", "default_verdict"]] = row["restart_verdict"], row["default_verdict"]
    for claim in judge_claims(project.published.get("claims"), audit):
        if row["id"] in claim["audit_ids"].split():
            stored = project.claims.loc[claim["id"]] if claim["id"] in project.claims.index else {}
            yield compare(f"the claim's verdict, {claim['verdict']}, in {CLAIMS}", stored, claim)


def recompute(project: Project, value: Value) -> Iterator[Check]:
    stored = project.audit.loc[value.id]
    row = judge_value(value, project.paths, stored["stored"] == "True")
    found = ", ".join(filter(None, [row["restart"], row["restart_interval"], row["restart_verdict"]]))
    yield compare(f"the value, interval and verdict ({found}) in {AUDIT}", stored, row)
    yield from _claims(project, row)
    if row["rule"] == "batch of data sets":
        yield from _printed_mean(project, value)
    elif row["rule"] == "exact distribution":
        yield from _printed_counts(project, value)

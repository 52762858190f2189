"""Compare every published result with ours. No other code reads the published values."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from ...studies.protocols import REPLICATION
from ...workflow import csv_files
from ...workflow.csv_files import Inputs, Outputs, Record
from .claims import judge_claims
from .rules import NOT_CHECKABLE
from .values import Value, Values

# The prefix of each protocol's columns, and the column that holds its value.
_PROTOCOLS = {
    "default": ("", "replicated"),
    "single_chain": ("single_chain_", "single_chain"),
    REPLICATION: ("restart_", "restart"),
}
# The replication's columns come first. `replicated` is our default's value: it has that name from an earlier release.
_COLUMNS = [
    *("id", "where", "claim", "kind", "published"),
    *("restart", "restart_interval", "restart_unnoticed", "restart_verdict", "rule", "cause", "source", "stored"),
    *("replicated", "interval", "unnoticed", "verdict"),
    *("single_chain", "single_chain_interval", "single_chain_unnoticed", "single_chain_verdict"),
]


def judge_value(value: Value, paths: dict[str, str], stored: bool = False) -> Record:
    """One row of the audit. `paths` names the tidy results; `stored` says that Jester's were not rerun."""
    if value.source and value.source not in paths:
        value = value._replace(source=None, judge=lambda protocol: NOT_CHECKABLE, cause="the data could not be had")
    row = value._asdict()
    for protocol, (prefix, column) in _PROTOCOLS.items():
        judgement = value.judge(protocol)
        row |= {prefix + key: own for key, own in judgement._asdict().items()} | {column: judgement.value}
    source = paths[value.source] if value.source else "config/published.yaml" if row["restart_rule"] else ""
    row |= {"rule": row["restart_rule"], "cause": "" if row["restart_verdict"] == "reproduced" else value.cause}
    row |= {"source": source, "stored": stored and "datasets" in source}
    return {column: row[column] for column in _COLUMNS}


def audit(published: dict[str, Any], paths: dict[str, str], stored: bool = False) -> pd.DataFrame:
    results = {name: pd.read_csv(path) for name, path in paths.items()}
    return pd.DataFrame([judge_value(value, paths, stored) for value in Values(published, results)])


def write_audit(inputs: Inputs, outputs: Outputs, stored: bool) -> None:
    published = yaml.safe_load(Path(inputs.pop("published")).read_bytes())
    table = audit(published, inputs, stored)
    csv_files.write(table, outputs["audit"])
    csv_files.write(judge_claims(published.get("claims"), table), outputs["claims"])


def write_crosstables(inputs: Inputs, outputs: Outputs) -> None:
    published = yaml.safe_load(Path(inputs["published"]).read_bytes())
    cells = (
        {"part": part, "row": row, "column": column, "count": count}
        for part, entry in published["crosstables"].items()
        for (row, column), count in np.ndenumerate(entry["cells"])
    )
    csv_files.write(cells, outputs["crosstables"])

"""Compare every published result with ours. No other code reads the published values."""

from typing import Any

import numpy as np
import pandas as pd

from ...studies.protocols import REPLICATION
from ...workflow import csv_files
from ...workflow.config_files import read_yaml
from ...workflow.job import Inputs, Outputs, Record
from .claims import judge_claims
from .rules import NOT_CHECKABLE
from .values import Value, Values

_PROTOCOLS = (REPLICATION, "default", "single_chain")
_PARTS = ("", "_interval", "_unnoticed", "_verdict")  # of each protocol's columns, after its name
# Older names of our default's columns, which programs may still read. They are not the replication's.
_OLDER_NAMES = dict(zip(("replicated", "interval", "unnoticed", "verdict"), _PARTS, strict=True))
_COLUMNS = [
    *("id", "where", "claim", "kind", "published"),
    *(REPLICATION + part for part in _PARTS),
    *("rule", "cause", "source", "stored"),
    *(protocol + part for protocol in _PROTOCOLS[1:] for part in _PARTS),
    *_OLDER_NAMES,
]


def judge_value(value: Value, paths: dict[str, str], stored: bool = False) -> Record:
    """One row of the audit. `paths` names the tidy results; `stored` says that Jester's were not rerun."""
    if value.source and value.source not in paths:
        value = value._replace(source=None, judge=lambda protocol: NOT_CHECKABLE, cause="the data could not be had")
    row = value._asdict()
    for protocol in _PROTOCOLS:
        judgement = value.judge(protocol)
        row |= {f"{protocol}_{key}": own for key, own in judgement._asdict().items()} | {protocol: judgement.value}
    row |= {name: row["default" + part] for name, part in _OLDER_NAMES.items()}
    source = paths[value.source] if value.source else "config/published.yaml" if row["restart_rule"] else ""
    row |= {"rule": row["restart_rule"], "cause": "" if row["restart_verdict"] == "reproduced" else value.cause}
    row |= {"source": source, "stored": stored and "datasets" in source}
    return {column: row[column] for column in _COLUMNS}


def audit(published: dict[str, Any], paths: dict[str, str], stored: bool = False) -> pd.DataFrame:
    results = {name: pd.read_csv(path) for name, path in paths.items()}
    return pd.DataFrame([judge_value(value, paths, stored) for value in Values(published, results)])


def write_audit(inputs: Inputs, outputs: Outputs, stored: bool) -> None:
    published = read_yaml(inputs.pop("published"))
    table = audit(published, inputs, stored)
    csv_files.write(table, outputs["audit"])
    csv_files.write(judge_claims(published.get("claims"), table), outputs["claims"])


def write_crosstables(inputs: Inputs, outputs: Outputs) -> None:
    published = read_yaml(inputs["published"])
    cells = (
        {"part": part, "row": row, "column": column, "count": count}
        for part, entry in published["crosstables"].items()
        for (row, column), count in np.ndenumerate(entry["cells"])
    )
    csv_files.write(cells, outputs["crosstables"])

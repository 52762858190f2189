"""Compare every published result with ours. No other code reads the published values."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs, Record
from .claims import Claims

_COLUMNS = "id where claim published replicated single_chain interval rule verdict cause source stored"


def audit(published: dict[str, Any], paths: dict[str, str], stored: bool = False) -> pd.DataFrame:
    """A row for each claim. `paths` names the tidy results; `stored` says that Jester's were not rerun."""
    results = {name: pd.read_csv(path) for name, path in paths.items()}
    rows: list[Record] = []
    for claim in Claims(published, results):
        row = {"id": claim.id, "where": claim.where, "claim": claim.claim, "published": claim.published}
        if claim.source and claim.source not in results:
            rows.append(row | {"verdict": "not checkable", "cause": "the data could not be had"})
            continue
        (default, single), judgement = claim.examine()
        source = paths[claim.source] if claim.source else "config/published.yaml"
        cause = "" if judgement.verdict == "reproduced" else claim.cause
        row |= {"replicated": default, "single_chain": single, "cause": cause, "source": source}
        rows.append(row | judgement._asdict() | {"stored": stored and "datasets" in source})
    for name, entry in published["not_checkable"].items():
        rows.append(entry | {"id": name, "published": entry["value"], "verdict": "not checkable"})
    table = pd.DataFrame(rows, columns=_COLUMNS.split())
    return table.assign(stored=table["stored"].eq(True))


def write_audit(inputs: Inputs, outputs: Outputs, stored: bool) -> None:
    published = yaml.safe_load(Path(inputs.pop("published")).read_bytes())
    tidy.write(audit(published, inputs, stored), outputs["audit"])
    cells = (
        {"part": part, "row": row, "column": column, "count": count}
        for part, entry in published["crosstables"].items()
        for (row, column), count in np.ndenumerate(entry["cells"])
    )
    tidy.write(cells, outputs["crosstables"])

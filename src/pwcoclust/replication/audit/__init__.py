"""Compare every published result with ours. No other code reads the published values."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from .. import csv_files
from ..csv_files import Inputs, Outputs, Record
from .claims import Claims
from .rules import NOT_CHECKABLE

_COLUMNS = "id where claim published replicated single_chain interval rule verdict cause source stored kind"
_COLUMNS += " single_chain_verdict single_chain_interval unnoticed single_chain_unnoticed"


def audit(published: dict[str, Any], paths: dict[str, str], stored: bool = False) -> pd.DataFrame:
    """A row for each claim. `paths` names the tidy results; `stored` says that Jester's were not rerun."""
    results = {name: pd.read_csv(path) for name, path in paths.items()}
    rows: list[Record] = []
    for claim in Claims(published, results):
        if claim.source and claim.source not in results:
            claim = claim._replace(source=None, judge=lambda protocol: NOT_CHECKABLE, cause="the data could not be had")
        default, single = claim.judge("default"), claim.judge("single_chain")
        source = paths[claim.source] if claim.source else "config/published.yaml" if default.rule else ""
        row = (
            claim._asdict() | default._asdict() | {f"single_chain_{key}": own for key, own in single._asdict().items()}
        )
        row |= {"replicated": default.value, "single_chain": single.value, "rule": default.rule or single.rule}
        row |= {"cause": "" if default.verdict == single.verdict == "reproduced" else claim.cause}
        rows.append(row | {"source": source, "stored": stored and "datasets" in source})
    return pd.DataFrame(rows, columns=_COLUMNS.split())


def write_audit(inputs: Inputs, outputs: Outputs, stored: bool) -> None:
    published = yaml.safe_load(Path(inputs.pop("published")).read_bytes())
    csv_files.write(audit(published, inputs, stored), outputs["audit"])
    cells = (
        {"part": part, "row": row, "column": column, "count": count}
        for part, entry in published["crosstables"].items()
        for (row, column), count in np.ndenumerate(entry["cells"])
    )
    csv_files.write(cells, outputs["crosstables"])

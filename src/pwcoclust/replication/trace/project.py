"""The committed files that a trace reads, from the project's folder."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from ...datasets.config import load_data
from ...studies.settings import SIMULATIONS, load_settings
from ...workflow.csv_files import read_text_table
from ..audit.values import Values

AUDIT, CLAIMS = Path("results/audit.csv"), Path("results/claims.csv")
_SCHEMAS = Path("workflow/schemas")
_RESULTS = {name: f"results/simulations/{name}/replicates.csv" for name in SIMULATIONS}
_RESULTS |= {name: f"results/datasets/jester/{name}.csv" for name in ("shape", "grid", "greedy", "resamples")}


class Project:
    def __init__(self) -> None:
        self.audit = read_text_table(AUDIT).set_index("id", drop=False)
        self.claims = read_text_table(CLAIMS).set_index("id", drop=False)
        self.published = yaml.safe_load(Path("config/published.yaml").read_bytes())
        self.config = yaml.safe_load(Path("config/config.yaml").read_bytes())
        has_jester = self.audit["source"].str.contains("jester").any()
        self.paths = {name: path for name, path in _RESULTS.items() if name in SIMULATIONS or has_jester}

    @cached_property
    def values(self) -> Values:
        return Values(self.published, {name: pd.read_csv(path) for name, path in self.paths.items()})

    @cached_property
    def settings(self) -> dict[str, Any]:
        return load_settings(Path("config/simulations"), _SCHEMAS, self.config["protocols"])

    @cached_property
    def jester(self) -> dict[str, Any]:
        return load_data(self.config, _SCHEMAS)[0]["jester"]

    def claims_on(self, audit_id: str) -> pd.DataFrame:
        return self.claims[[audit_id in ids.split() for ids in self.claims["audit_ids"]]]

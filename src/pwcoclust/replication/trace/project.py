"""The committed files that a trace reads, from the project's folder."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from ...workflow.config_files import read_yaml
from ...workflow.csv_files import read_text_table
from ..audit.values import Values
from ..config import SIMULATIONS, Studies, load_studies

AUDIT, CLAIMS = Path("results/audit.csv"), Path("results/claims.csv")
_SCHEMAS = Path("workflow/schemas")
_RESULTS = {name: f"results/simulations/{name}/replicates.csv" for name in SIMULATIONS}
_RESULTS |= {name: f"results/datasets/jester/{name}.csv" for name in ("shape", "grid", "greedy", "resamples")}


class Project:
    def __init__(self) -> None:
        self.audit = read_text_table(AUDIT).set_index("id", drop=False)
        self.claims = read_text_table(CLAIMS).set_index("id", drop=False)
        self.published = read_yaml("config/published.yaml")
        self.config = read_yaml("config/config.yaml")
        has_jester = self.audit["source"].str.contains("jester").any()
        self.paths = {name: path for name, path in _RESULTS.items() if name in SIMULATIONS or has_jester}

    @cached_property
    def values(self) -> Values:
        return Values(self.published, {name: pd.read_csv(path) for name, path in self.paths.items()})

    @cached_property
    def _studies(self) -> Studies:
        return load_studies(self.config, _SCHEMAS)

    @property
    def settings(self) -> dict[str, Any]:
        return self._studies.settings

    @property
    def jester(self) -> dict[str, Any]:
        return self._studies.datasets["jester"]

    def claims_on(self, audit_id: str) -> pd.DataFrame:
        return self.claims[[audit_id in ids.split() for ids in self.claims["audit_ids"]]]

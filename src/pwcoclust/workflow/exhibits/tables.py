"""Turn a function that builds a DataFrame of text into a workflow step."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from .. import csv_files
from ..csv_files import Inputs, Outputs
from .latex import latex


def table_step(build: Callable[..., pd.DataFrame]) -> Callable[..., None]:
    """`build` gets each input as a DataFrame, and the step's other arguments, by name."""

    def step(inputs: Inputs, outputs: Outputs, name: str, caption: str, **arguments: Any) -> None:
        # The audit's values stay as they were printed.
        frames = {key: pd.read_csv(path, dtype=str if key == "audit" else None) for key, path in inputs.items()}
        table = build(**frames, **arguments).fillna("")
        csv_files.write(table, outputs["csv"])
        outputs["tex"].write_text(latex(table, name, caption), encoding="utf-8")

    return step

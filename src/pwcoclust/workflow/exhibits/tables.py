"""Write a DataFrame of text as CSV and as LaTeX, and turn a function that builds one into a workflow step."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from .. import csv_files
from ..job import Inputs, Outputs
from .latex import latex

Typesetter = Callable[[pd.DataFrame, str, str], str]  # from a table, its name and its caption


def write_table(table: pd.DataFrame, outputs: Outputs, name: str, caption: str, typeset: Typesetter = latex) -> None:
    table = table.fillna("")
    csv_files.write(table, outputs["csv"])
    outputs["tex"].write_text(typeset(table, name, caption), encoding="utf-8")


def table_step(build: Callable[..., pd.DataFrame], typeset: Typesetter = latex) -> Callable[..., None]:
    """`build` gets each input as a DataFrame, and the step's other arguments, by name."""

    def step(inputs: Inputs, outputs: Outputs, name: str, caption: str, **arguments: Any) -> None:
        # The audit's values stay as they were printed.
        frames = {key: pd.read_csv(path, dtype=str if key == "audit" else None) for key, path in inputs.items()}
        write_table(build(**frames, **arguments), outputs, name, caption, typeset)

    return step

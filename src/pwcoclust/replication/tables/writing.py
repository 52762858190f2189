"""Turn a function that builds a DataFrame of text into a workflow step."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs

_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\n": " "}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
    | {"Δ": r"$\Delta$", "μ": r"$\mu$", "Σ": r"$\Sigma$", "π": r"$\pi$", "\u03c1": r"$\rho$"}
)


def latex(table: pd.DataFrame, name: str, caption: str) -> str:
    """A float that needs only the booktabs package."""
    head, *body = (
        " & ".join(str(cell).translate(_LATEX) for cell in row) + r" \\" for row in [table.columns, *table.values]
    )
    lines = [r"\begin{table}[!htb]", r"\centering\footnotesize", rf"\caption{{{caption.translate(_LATEX)}}}"]
    lines += [rf"\label{{tab:{name}}}", rf"\begin{{tabular}}{{l{'r' * (table.shape[1] - 1)}}}", r"\toprule", head]
    return "\n".join([*lines, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", r"\end{table}", ""])


def table_step(build: Callable[..., pd.DataFrame]) -> Callable[..., None]:
    """`build` gets each input as a DataFrame, and the step's other arguments, by name."""

    def step(inputs: Inputs, outputs: Outputs, name: str, caption: str, **arguments: Any) -> None:
        table = build(**{key: pd.read_csv(path) for key, path in inputs.items()}, **arguments).fillna("")
        tidy.write(table, outputs["csv"])
        outputs["tex"].write_text(latex(table, name, caption), encoding="utf-8")

    return step

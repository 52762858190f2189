"""The paper's own tables in LaTeX, with its labels and its notation, so that each can replace the published one."""

from functools import partial
from itertools import groupby

import pandas as pd

from ...workflow.exhibits.latex import as_float, escape, latex, line
from ...workflow.exhibits.tables import table_step

_LABELS = {
    "table1": "sim1aest",
    "table2": "sim1aARI",
    "table3": "sim1best",
    "table4": "sim1bari",
    "table5": "SimICL",
    "table6": "nonexsim",
    "table7": "nvtmeans",
    "table8": "nvtG",
}
_NOTATION = {  # the paper's, for our headings
    "Δμ": r"$\overline{\Delta {\boldsymbol \mu}}$",
    "ΔΣ": r"$\overline{\Delta {\boldsymbol \Sigma}}$",
    "Δπ": r"$\overline{\Delta {\boldsymbol \pi}}$",
    "Δρ means": r"$\overline{\Delta {\boldsymbol \rho}^{\mu}}$",
    "Δρ variances": r"$\overline{\Delta {\boldsymbol \rho}^{\Sigma}}$",
    "ARI rows": r"$\overline{\text{ARI}}_r$",
    "ARI means": r"$\overline{\text{ARI}}_{c \mu}$",
    "ARI variances": r"$\overline{\text{ARI}}_{c \Sigma}$",
    "Source": "",
    "Partition": "",
    "Row clusters": "$G$",
    "Mean clusters": r"$L^{\mu}$",
    "Variance clusters": r"$L^{\Sigma}$",
}
_GROUPS = {"Mean": "Means", "Variance": "Variances", "Trad.": "Traditional"}


def _grouped_head(names: list[str]) -> tuple[str, list[str]]:
    """The alignment and the two lines of a cross-table's head, from names such as `Mean 2`."""
    groups = [(name, len(list(own))) for name, own in groupby(name.rpartition(" ")[0] for name in names[2:])]
    top = " &" + "".join(rf" & \multicolumn{{{width}}}{{c}}{{{_GROUPS[name]}}}" for name, width in groups)
    numbers = " & ".join(["", names[1], *(name.rpartition(" ")[2] for name in names[2:])])
    return "lc" + "|".join("c" * width for _, width in groups), [top + r" \\", r"\hline", numbers + r" \\"]


def paper_latex(table: pd.DataFrame, name: str, caption: str) -> str:
    if name not in _LABELS:  # the same table of another data set
        return latex(table, name, caption)
    rows = [table.columns, *table.to_numpy()]
    first, *body = (line(_NOTATION.get(cell, escape(cell)) for cell in row) for row in rows)
    alignment, head = "c" * table.shape[1], [first]
    if name in ("table7", "table8"):
        alignment, head = _grouped_head(list(table.columns))
    return as_float(r"\renewcommand{\arraystretch}{1.3}", caption, alignment, head, body, _LABELS[name])


paper_table_step = partial(table_step, typeset=paper_latex)

"""The paper's tables."""

import pandas as pd

from ..wording import label, mean_and_sd
from .writing import table_step

_OURS = "method == 'parameter_wise' and protocol == 'default'"


@table_step
def means(summary: pd.DataFrame, suffix: str) -> pd.DataFrame:
    rows = summary.query(f"{_OURS} and metric != 'column_ari'")
    rows = rows[rows["metric"].str.endswith(suffix)]
    return pd.DataFrame([{label(row.metric): mean_and_sd(row.mean, row.sd, row.metric) for row in rows.itertuples()}])


@table_step
def choices(**replicates: pd.DataFrame) -> pd.DataFrame:
    """The paper shows 2, 3 and 4; any other size that was chosen gets a column too."""
    (fits,) = replicates.values()
    chosen = fits.query(_OURS)[["chosen_rows", "chosen_means", "chosen_variances"]]
    sizes = sorted({2, 3, 4, *chosen.to_numpy(int).ravel()})
    return pd.DataFrame(
        {"Partition": label(name), **{str(k): (chosen[name] == k).sum() for k in sizes}} for name in chosen
    )


def lay_out(cells: pd.DataFrame, parts: list[str]) -> pd.DataFrame:
    """Cross-tables side by side, with clusters numbered from 1 as in the paper."""
    blocks = []
    for part in parts:
        block = cells[cells["part"] == part].pivot(index="row", columns="column", values="count")
        blocks.append(block.set_axis([f"{'Trad.' if part == 'row' else label(part)} {k + 1}" for k in block], axis=1))
    table = pd.concat(blocks, axis=1)
    table.insert(0, "Parameter-wise" if parts == ["row"] else "Traditional", table.index + 1)
    return table


@table_step
def crosstable(crosstables: pd.DataFrame, parts: list[str]) -> pd.DataFrame:
    return lay_out(crosstables.query("protocol == 'default'"), parts)

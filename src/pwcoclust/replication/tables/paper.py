"""The paper's tables."""

import pandas as pd

from ..inputs.sweeps import FAMILIES
from ..wording import label, mean_and_sd
from .writing import table_step

_OURS = "method == 'parameter_wise' and protocol == 'default'"


def _means(summary: pd.DataFrame, suffix: str) -> pd.DataFrame:
    ours = summary.query(f"{_OURS} and metric != 'column_ari'")
    ours = ours[ours["metric"].str.endswith(suffix)]
    return pd.DataFrame([{label(row.metric): mean_and_sd(row.mean, row.sd, row.metric) for row in ours.itertuples()}])


@table_step
def errors(summary: pd.DataFrame) -> pd.DataFrame:
    return _means(summary, "error")


@table_step
def ari(summary: pd.DataFrame) -> pd.DataFrame:
    return _means(summary, "ari")


@table_step
def choices(replicates: pd.DataFrame) -> pd.DataFrame:
    """The paper shows 2, 3 and 4; any other size that was chosen gets a column too."""
    chosen = replicates.query(_OURS)[["chosen_rows", "chosen_means", "chosen_variances"]]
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
def columns(crosstables: pd.DataFrame, family: str) -> pd.DataFrame:
    """Results call the first two column partitions by the Gaussian's names; the table uses the family's."""
    names = [parameter.partition for parameter in FAMILIES[family].parameters[:2]]
    cells = crosstables.query("protocol == 'default'").replace({"part": {"mean": names[0], "variance": names[1]}})
    return lay_out(cells, names)


@table_step
def rows(crosstables: pd.DataFrame) -> pd.DataFrame:
    return lay_out(crosstables.query("protocol == 'default'"), ["row"])

"""The paper's Tables 1 to 6. Each has the published values, the replicated ones and our default's."""

import pandas as pd

from ...studies.protocols import REPLICATION
from ...workflow.exhibits.tables import table_step
from ...workflow.exhibits.wording import label, mean_and_sd

SOURCES = {REPLICATION: "Replicated", "default": "Our default"}


def _published(audit: pd.DataFrame, table: str) -> pd.Series:
    """By the part of each id that follows the table's name."""
    own = audit[audit["id"].str.startswith(f"{table}.")]
    return own.set_index(own["id"].str.removeprefix(f"{table}."))["published"]


@table_step
def means(summary: pd.DataFrame, audit: pd.DataFrame, table: str) -> pd.DataFrame:
    published = _published(audit, table)
    metrics = [name for name in published.index if not name.endswith("_sd")]
    rows = [
        {"Source": "Published"} | {label(name): f"{published[name]} ({published[f'{name}_sd']})" for name in metrics}
    ]
    for protocol, source in SOURCES.items():
        ours = summary[(summary["method"] == "parameter_wise") & (summary["protocol"] == protocol)].set_index("metric")
        ours = ours.reindex(metrics)
        rows.append(
            {"Source": source}
            | {label(name): mean_and_sd(ours.at[name, "mean"], ours.at[name, "sd"], name) for name in metrics}
        )
    return pd.DataFrame(rows)


@table_step
def choices(replicates: pd.DataFrame, audit: pd.DataFrame, table: str) -> pd.DataFrame:
    """The paper shows 2, 3 and 4; any other size that was chosen gets a column too."""
    published = _published(audit, table)
    fits = replicates[(replicates["method"] == "parameter_wise") & replicates["protocol"].isin(SOURCES)]
    chosen = fits[[f"chosen_{name}" for name in published.index]]
    sizes, rows = sorted({2, 3, 4, *chosen.dropna().to_numpy(int).ravel()}), []
    for name, printed in published.items():
        counts = {"Published": dict(zip((2, 3, 4), printed.split(", "), strict=True))}
        for protocol, source in SOURCES.items():
            counts[source] = chosen.loc[fits["protocol"] == protocol, f"chosen_{name}"].value_counts().to_dict()
        for source, own in counts.items():
            rows.append(
                {"Source": source, "Partition": label(f"chosen_{name}")} | {str(k): own.get(k, 0) for k in sizes}
            )
    return pd.DataFrame(rows)

"""The paper's Tables 1 to 6. Each has the published values and the replicated ones."""

import pandas as pd

from ...studies.protocols import REPLICATION
from ...workflow.exhibits.wording import label, mean_and_sd
from .notation import paper_table_step

REPLICATED = "Replicated"


def _published(audit: pd.DataFrame, table: str) -> pd.Series:
    """By the part of each id that follows the table's name."""
    own = audit[audit["id"].str.startswith(f"{table}.")]
    return own.set_index(own["id"].str.removeprefix(f"{table}."))["published"]


@paper_table_step
def means(summary: pd.DataFrame, audit: pd.DataFrame, table: str) -> pd.DataFrame:
    published = _published(audit, table)
    metrics = [name for name in published.index if not name.endswith("_sd")]
    rows = [
        {"Source": "Published"} | {label(name): f"{published[name]} ({published[f'{name}_sd']})" for name in metrics}
    ]
    ours = summary[(summary["method"] == "parameter_wise") & (summary["protocol"] == REPLICATION)]
    ours = ours.set_index("metric").reindex(metrics)
    cells = {label(name): mean_and_sd(ours.at[name, "mean"], ours.at[name, "sd"], name) for name in metrics}
    return pd.DataFrame([*rows, {"Source": REPLICATED} | cells])


def counted_fits(fits: pd.DataFrame, n_published: int) -> dict[str, pd.DataFrame]:
    """The replication's fits by their title in the table: as many as the paper had, and all if there are more."""
    first = fits[fits["replicate"] < n_published]
    return {REPLICATED: first} | ({f"All {len(fits)}": fits} if len(fits) > len(first) else {})


@paper_table_step
def choices(replicates: pd.DataFrame, audit: pd.DataFrame, table: str) -> pd.DataFrame:
    """The paper shows 2, 3 and 4; any other size that was chosen gets a column too."""
    published = {name: list(map(int, text.split(", "))) for name, text in _published(audit, table).items()}
    fits = replicates[(replicates["method"] == "parameter_wise") & (replicates["protocol"] == REPLICATION)]
    chosen = fits[[f"chosen_{name}" for name in published]]
    sizes, rows = sorted({2, 3, 4, *chosen.dropna().to_numpy(int).ravel()}), []
    for name, printed in published.items():
        counts = {"Published": dict(zip((2, 3, 4), printed, strict=True))}
        for source, own in counted_fits(fits, sum(printed)).items():
            counts[source] = own[f"chosen_{name}"].value_counts().to_dict()
        for source, own in counts.items():
            rows.append(
                {"Source": source, "Partition": label(f"chosen_{name}")} | {str(k): own.get(k, 0) for k in sizes}
            )
    return pd.DataFrame(rows)

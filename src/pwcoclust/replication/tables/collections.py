"""Tables about a collection of data sets with known classes."""

import pandas as pd

from ..experiments.summaries import lead_over_studies
from ..wording import label, with_interval
from .writing import table_step


@table_step
def methods(comparison: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for metric, title, digits in (("ari", "ARI", 2), ("rmse", "Held-out RMSE", 3)):
        for method, scores in comparison.dropna(subset=metric).groupby("method", sort=False)[metric]:
            row = {"Measure": title, "Method": label(method), "Mean": f"{scores.mean():.3f}"}
            if method != "recipe":
                lead = lead_over_studies(comparison, metric, method)
                wins, losses = ((sign * lead["leads"].round(3) > 0).sum() for sign in (1, -1))
                row["Recipe less method"] = with_interval(lead["mean"], lead["low"], lead["high"], digits)
                row |= {"Recipe higher": str(wins), "Recipe lower": str(losses)}
            rows.append(row)
    return pd.DataFrame(rows)


@table_step
def sets(comparison: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for dataset, group in comparison.groupby("dataset"):
        own = group.set_index("method")
        row = {"Data set": dataset, "n": own["rows"].iloc[0], "G": own["classes"].iloc[0]}
        row |= {label(method): f"{round(ari, 2) + 0:.2f}" for method, ari in own["ari"].dropna().items()}
        rows.append(row | {"G unaided": int(own.at["recipe_unaided", "clusters"])})
    return pd.DataFrame(rows)

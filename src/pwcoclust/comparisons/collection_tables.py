"""Tables about a collection of data sets with known classes."""

import pandas as pd

from ..workflow.exhibits.tables import table_step
from ..workflow.exhibits.wording import label, number, with_interval
from .leads import lead_over_studies


@table_step
def methods(comparison: pd.DataFrame) -> pd.DataFrame:
    """Data sets that were held out from choosing the recipe are shown apart from the others."""
    columns = {}
    for held_out, own in comparison.dropna(subset="ari").groupby("held_out"):
        count = own["dataset"].nunique()
        title = f"{count} held-out sets" if held_out else f"{count} sets"
        means = own.groupby("method", sort=False)["ari"].mean()
        columns[f"ARI, {title}"] = means.map("{:.2f}".format)
        leads = {method: lead_over_studies(own, "ari", method) for method in means.index if method != "recipe"}
        columns[f"Recipe's lead, {title}"] = pd.Series(
            {method: with_interval(lead["mean"], lead["low"], lead["high"]) for method, lead in leads.items()}
        )
    table = pd.DataFrame(columns).reindex(means.index)
    return table.rename(index=label).rename_axis("Method").reset_index()


@table_step
def sets(comparison: pd.DataFrame) -> pd.DataFrame:
    """Means over any repeats, and in the last row over the data sets."""
    fits = comparison.dropna(subset="ari")
    aris = fits.pivot_table("ari", "dataset", "method", sort=False)
    table = (
        fits.groupby("dataset", sort=False)[["rows", "classes"]].first().map("{:,}".format).set_axis(["n", "G"], axis=1)
    )
    if len(aris) > 1:
        aris.loc["Mean"] = aris.mean()
    cells = (aris.round(2) + 0).map("{:.2f}".format)
    if "automatic" in aris:  # every method chose its own number of clusters
        counts = fits.pivot_table("clusters", "dataset", "method", sort=False)
        cells += counts.map(" ({:.0f})".format).reindex(cells.index, fill_value="")
    table = pd.concat([table, cells.rename(columns=label)], axis=1)
    if "recipe_unaided" in aris:
        table["G unaided"] = fits.query("method == 'recipe_unaided'").set_index("dataset")["clusters"].map(number)
    return table.rename_axis("Data set").reset_index()


def dispersion_gains(comparison: pd.DataFrame, metric: str, rival: str) -> pd.Series:
    """What the separate partition gains over another model, by data set and number of rate clusters."""
    wide = comparison.pivot_table(metric, ["dataset", "rate_clusters"], "method", sort=False)
    return wide["separate_dispersion"] - wide[rival]


@table_step
def dispersions(comparison: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for rival, name in (("shared_dispersion", "shared"), ("no_dispersion", "Poisson")):
        columns[f"ICL-BIC over {name}"] = dispersion_gains(comparison, "icl_bic", rival).map("{:,.0f}".format)
        columns[f"Held out over {name}"] = (1000 * dispersion_gains(comparison, "loglik", rival)).map("{:.2f}".format)
    table = pd.DataFrame(columns).rename_axis(["Data set", "Rate clusters"]).reset_index()
    return table.astype({"Rate clusters": int})

"""Tables about a real data set."""

import pandas as pd

from ...workflow.exhibits.tables import table_step
from ...workflow.exhibits.wording import MODELS, label, mean_and_sd, number, series_label


def size_of(fit: pd.Series, grid: pd.DataFrame) -> str:
    """A count on the upper edge of the grid gets a plus."""
    names = [f"n_{name}_clusters" for name in ("row", "mean", "variance")][: 2 if fit["model"] == "traditional" else 3]
    return (
        f"({', '.join(str(fit[name]) + '+' * int(fit[name] == grid[name].max() > grid[name].min()) for name in names)})"
    )


@table_step
def models(fits: pd.DataFrame, greedy: pd.DataFrame, grid: pd.DataFrame) -> pd.DataFrame:
    rows, default = [], fits.dropna().iloc[0]
    for role in (name.removesuffix("_size") for name in fits.filter(like="_size")):
        model = "traditional" if role == "traditional" else "parameter_wise"
        rows.append(["Fitted", label(model), *(default[f"{role}_{name}"] for name in ("size", "parameters", "icl"))])
    searches = {}
    for protocol, own in greedy.query("repeat == 0 and chosen").groupby("protocol", sort=False):
        searches["Greedy search" + ("" if protocol == "default" else f", {label(protocol).lower()}")] = own
    searches["Exhaustive search"] = grid[(grid["protocol"] == grid["protocol"].iloc[0]) & grid["filled"]]
    for search, table in searches.items():
        for model in (model for model in MODELS[::-1] if model in set(table["model"])):
            best = table.loc[table.loc[table["model"] == model, "icl_bic"].idxmax()]
            rows.append([search, label(model), size_of(best, grid), best["n_parameters"], best["icl_bic"]])
    table = pd.DataFrame(rows, columns=["Source", "Model", "Size", "Parameters", "ICL-BIC"])
    return table.assign(**{"ICL-BIC": table["ICL-BIC"].map("{:,.1f}".format)})


@table_step
def classes(classes: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Method": series_label(method, protocol),
            "ARI, mean (sd)": mean_and_sd(fits["ari"].mean(), fits["ari"].std(), "ari"),
            "Lowest": f"{fits['ari'].min():.3f}",
            "Highest": f"{fits['ari'].max():.3f}",
            "Median ICL-BIC": number(fits["icl_bic"].median()) if method in MODELS else "",
        }
        for (method, protocol), fits in classes.groupby(["method", "protocol"], sort=False)
    )


@table_step
def holdout(holdout: pd.DataFrame) -> pd.DataFrame:
    def spread(values: pd.Series) -> str:
        return f"{values.mean():.4f}" + (f" ({values.std():.4f})" if len(values) > 1 else "")

    return pd.DataFrame(
        {
            "Method": label(method),
            "Size": size,
            "Parameters": number(fits["n_parameters"].iloc[0]),
            "Log-likelihood per cell": spread(fits["loglik"]),
            "RMSE": spread(fits["rmse"]),
        }
        for (method, size), fits in holdout.fillna({"size": ""}).groupby(["method", "size"], sort=False)
    )


@table_step
def families(families: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (family, size), fits in families.groupby(["family", "size"], sort=False):
        whole = fits.query("repeat < 0").iloc[0]
        row = {"Family": label(family), "Size": size, "Parameters": number(whole["n_parameters"])}
        row |= {"ICL-BIC": number(whole.get("icl_bic", float("nan")))}
        row |= {"Log-likelihood per cell": f"{fits['loglik'].mean():.4f}", "RMSE": f"{fits['rmse'].mean():.4f}"}
        agreement = whole.filter(regex="^first_.*_ari$")
        rows.append(row | {f"ARI {name[6:-4]}": f"{round(ari, 2) + 0:.2f}" for name, ari in agreement.items()})
    return pd.DataFrame(rows)


@table_step
def centring(centring: pd.DataFrame) -> pd.DataFrame:
    shown = {
        "rmse": ("RMSE", 3),
        "level_share": ("Share of the rows' levels explained", 2),
        "column_ari": ("ARI of columns", 2),
    }
    means = centring.groupby("method", sort=False).mean()
    table = pd.DataFrame({"Method": means.index.map(label)}, means.index)
    for metric, (title, digits) in shown.items():
        if metric in means:
            table[title] = means[metric].map(f"{{:.{digits}f}}".format, na_action="ignore")
    return table

"""Tables of the comparisons on one real data set."""

import pandas as pd

from ..workflow.exhibits.tables import table_step
from ..workflow.exhibits.wording import MODELS, label, mean_and_sd, number, series_label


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

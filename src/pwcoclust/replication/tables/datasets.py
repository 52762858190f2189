"""The sizes that were fitted to a real data set, and those that its searches chose."""

import pandas as pd

from ...workflow.exhibits.tables import table_step
from ...workflow.exhibits.wording import MODELS, label


def size_of(fit: pd.Series, grid: pd.DataFrame) -> str:
    """A count on the upper edge of the grid gets a plus."""
    names = [f"n_{name}_clusters" for name in ("row", "mean", "variance")][: 2 if fit["model"] == "traditional" else 3]
    return (
        f"({', '.join(str(fit[name]) + '+' * int(fit[name] == grid[name].max() > grid[name].min()) for name in names)})"
    )


def _search_name(search: str, protocol: str, usual_protocol: str) -> str:
    return search if protocol == usual_protocol else f"{search}, {label(protocol).lower()}"


@table_step
def models(fits: pd.DataFrame, greedy: pd.DataFrame, grid: pd.DataFrame) -> pd.DataFrame:
    rows, default = [], fits.dropna().iloc[0]
    for role in (name.removesuffix("_size") for name in fits.filter(like="_size")):
        model = "traditional" if role == "traditional" else "parameter_wise"
        rows.append(["Fitted", label(model), *(default[f"{role}_{name}"] for name in ("size", "parameters", "icl"))])
    searches = {}
    for protocol, own in greedy.query("repeat == 0 and chosen").groupby("protocol", sort=False):
        searches[_search_name("Greedy search", str(protocol), "default")] = own
    protocol = grid["protocol"].iloc[0]
    name = _search_name("Exhaustive search", protocol, default["protocol"])
    searches[name] = grid[(grid["protocol"] == protocol) & grid["filled"]]
    for search, table in searches.items():
        for model in (model for model in MODELS[::-1] if model in set(table["model"])):
            best = table.loc[table.loc[table["model"] == model, "icl_bic"].idxmax()]
            rows.append([search, label(model), size_of(best, grid), best["n_parameters"], best["icl_bic"]])
    table = pd.DataFrame(rows, columns=["Source", "Model", "Size", "Parameters", "ICL-BIC"])
    return table.assign(**{"ICL-BIC": table["ICL-BIC"].map("{:,.1f}".format)})

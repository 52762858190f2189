"""Evidence on why numbers differ from the paper's."""

import pandas as pd

from ...studies.intervals import describe
from ...workflow.exhibits.tables import table_step
from ...workflow.exhibits.wording import MODELS, label, number, out_of, simulation_title
from ..experiments.failures import has_failed
from .datasets import size_of


@table_step
def sizes(**settings: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, fits in sorted(settings.items()):
        for against, suffix in (("Realised", "_proportion_error"), ("Nominal", "_nominal_error")):
            errors = fits.query("protocol == 'default'").filter(like=suffix).median()
            cells = {label(key.replace(suffix, "_proportion_error")): number(error) for key, error in errors.items()}
            rows.append({"Setting": simulation_title(name), "Sizes": against} | cells)
    return pd.DataFrame(rows)


@table_step
def starts(**settings: pd.DataFrame) -> pd.DataFrame:
    """Each design comes from the first setting that has it, and from the data sets that all its protocols got.

    The last row is a subset of the single chains.
    """
    rows: dict[str, dict[str, str]] = {}
    unrescued = {"Protocol": "Single chains in which no cluster emptied"}
    designs = {simulation_title(name): table for name, table in reversed(settings.items())}
    for title, table in sorted(designs.items()):
        n_shared = table.groupby("protocol")["replicate"].nunique().min()
        for protocol, fits in table[table["replicate"] < n_shared].groupby("protocol", sort=False):
            rows.setdefault(protocol, {"Protocol": label(protocol)})[title] = out_of(has_failed(fits))
            if protocol == "single_chain":
                unrescued[title] = out_of(has_failed(fits[fits["rescued"] == 0]))
    return pd.DataFrame([*rows.values(), unrescued], columns=["Protocol", *sorted(designs)])


@table_step
def mean_update(**settings: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, table in settings.items():
        for metric, title in (("mean_error", "Δμ"), ("icl_bic", "ICL-BIC")):
            both = table.pivot(index="replicate", columns="protocol", values=metric)
            paper, weighted = both["default"], both.get("weighted_means", both["default"] * float("nan"))
            change = describe(weighted - paper)
            row = {"Setting": simulation_title(name), "Measure": title, "Paper": number(paper.mean())}
            row |= {"Weighted": number(weighted.mean()), "Change": number(change["mean"])}
            rows.append(row | {"Interval": f"{number(change['low'])} to {number(change['high'])}"})
    return pd.DataFrame(rows)


@table_step
def choice(grid: pd.DataFrame, simulation3: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for protocol in simulation3["protocol"].unique():
        for model in MODELS if protocol in set(grid["protocol"]) else ():
            fits = grid[(grid["protocol"] == protocol) & (grid["model"] == model) & grid["filled"]]
            best = (fits.loc[score.idxmax()] for score in (fits["icl_bic"], fits["icl_bic"] - fits["proportion_terms"]))
            rows.append(
                [f"Jester, {label(model).lower()}: best size", label(protocol), *(size_of(fit, grid) for fit in best)]
            )
        fits = simulation3[simulation3["protocol"] == protocol]
        right = (out_of(fits[column] == 1) for column in ("right_size", "right_size_without_proportions"))
        rows.append(["Simulation 3: true size chosen", label(protocol), *right])
    return pd.DataFrame(rows, columns=["Exhaustive search", "Protocol", "As printed", "Without the terms"])


@table_step
def empty_clusters(grid: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Model": label(model),
            "Protocol": label(protocol),
            "A draw emptied a cluster": out_of((fits["n_rescues"] > 0) | (fits["n_restarts"] > 0)),
            "Labels switched": out_of(fits["n_switches"] > 0),
            "Empty after the vote": out_of(~fits["filled"]),
        }
        for (model, protocol), fits in grid.groupby(["model", "protocol"])
    )

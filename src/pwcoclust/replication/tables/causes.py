"""Evidence on why numbers differ from the paper's."""

import pandas as pd

from ..experiments.summaries import describe
from ..wording import MODELS, label, number, out_of
from .datasets import size_of
from .writing import table_step

_POOR_ARI = 0.85


def is_poor(fits: pd.DataFrame) -> pd.Series:
    """Whether each fit missed one of the three partitions."""
    return fits[["row_ari", "mean_ari", "variance_ari"]].min(axis=1) < _POOR_ARI


def _title(setting: str) -> str:
    return f"Simulation {setting.removeprefix('simulation')[0]}"


@table_step
def sizes(**settings: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, fits in sorted(settings.items()):
        errors = fits.query("protocol == 'default'").filter(like="proportion_error").median()
        kind = "Multinomial" if "multinomial" in name else "Exact"
        rows.append({"Setting": _title(name), "Sizes": kind} | {label(k): number(v) for k, v in errors.items()})
    return pd.DataFrame(rows)


@table_step
def starts(**settings: pd.DataFrame) -> pd.DataFrame:
    rows: dict[str, dict[str, str]] = {}
    rescued = {"Protocol": "(Single chains at the true size in which a cluster was kept from emptying)"}
    for name, table in settings.items():
        for protocol, fits in table.query("protocol != 'weighted_means'").groupby("protocol", sort=False):
            failed = fits["right_size"] == 0 if "right_size" in fits else is_poor(fits)
            rows.setdefault(protocol, {"Protocol": label(protocol)})[_title(name)] = out_of(failed)
            if protocol == "single_chain":
                rescued[_title(name)] = out_of(fits["rescued"])
    return pd.DataFrame([*rows.values(), rescued])


@table_step
def mean_update(**settings: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for name, table in settings.items():
        for metric, title in (("mean_error", "Δμ"), ("icl_bic", "ICL-BIC")):
            both = table.pivot(index="replicate", columns="protocol", values=metric)
            paper, weighted = both["default"], both.get("weighted_means", both["default"] * float("nan"))
            change = describe(weighted - paper)
            row = {"Setting": _title(name), "Measure": title, "Paper": number(paper.mean())}
            row |= {"Weighted": number(weighted.mean()), "Change": number(change["mean"])}
            rows.append(row | {"Interval": f"{number(change['low'])} to {number(change['high'])}"})
    return pd.DataFrame(rows)


@table_step
def choice(grid: pd.DataFrame, simulation3: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for protocol in ("default", "single_chain"):
        for model in MODELS:
            fits = grid[(grid["protocol"] == protocol) & (grid["model"] == model) & grid["filled"]]
            best = (fits.loc[score.idxmax()] for score in (fits["icl_bic"], fits["icl_bic"] - fits["proportion_terms"]))
            rows.append(
                [f"Jester, {label(model).lower()}: best size", label(protocol), *(size_of(fit, grid) for fit in best)]
            )
        fits = simulation3[simulation3["protocol"] == protocol]
        right = (out_of(fits[column]) for column in ("right_size", "right_size_without_proportions"))
        rows.append(["Simulation 3: true size chosen", label(protocol), *right])
    return pd.DataFrame(rows, columns=["Exhaustive search", "Protocol", "As printed", "Without the terms"])


@table_step
def empty_clusters(grid: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Model": label(model),
            "Protocol": label(protocol),
            "A draw emptied a cluster": out_of(fits["n_rescues"] > 0),
            "Labels switched": out_of(fits["n_switches"] > 0),
            "Empty after the vote": out_of(~fits["filled"]),
        }
        for (model, protocol), fits in grid.groupby(["model", "protocol"])
    )

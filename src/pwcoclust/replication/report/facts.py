"""The numbers in the report's prose that no table or audit row already holds."""

import numpy as np
import pandas as pd

from ..audit.rules import ALPHA
from ..wording import MODELS, number, out_of

_ROLES = ("traditional", "parameter_wise", "larger")


def _span(values: pd.Series) -> str:
    return number(values.min()) if values.nunique() == 1 else f"{number(values.min())} to {number(values.max())}"


def general(audit: pd.DataFrame, searches: dict[str, pd.DataFrame]) -> dict[str, str]:
    simulated = audit[audit["id"].str.match(r"table\d\.")]
    right = {name: fits.query("protocol == 'default'")["right_size"] for name, fits in searches.items()}
    return {f"right_{name}": out_of(happened) for name, happened in right.items()} | {
        "alpha": f"{ALPHA:.0%}",
        "simulated": str(len(simulated)),
        "simulated_hold": str(simulated["verdict"].isin(["reproduced", "better"]).sum()),
    }


def jester(audit: pd.DataFrame, cells: pd.DataFrame, results: dict[str, pd.DataFrame]) -> dict[str, str]:
    samples, single = (results["resamples"].query("protocol == @name") for name in ("default", "single_chain"))
    published = audit.set_index("id")["published"].str.replace(",", "")
    sizes = cells.query("part == 'row'").groupby("column")["count"].sum()
    facts = {
        "samples": str(len(samples)),
        "sample_rows": number(results["shape"].at[0, "analysed_rows"]),
        "seeds": str(results["greedy"]["repeat"].nunique()),
        "table8_row_term": number(round((sizes * np.log(sizes / sizes.sum())).sum())),
        "gap": number(round(float(published["icl.traditional"]) - samples["traditional_icl"].mean())),
        "sample_sd": number(round(samples["traditional_icl"].std())),
        "ahead": out_of(samples["parameter_wise_icl"] > samples["traditional_icl"]),
        "mean_ari_span": _span(samples["mean_ari"].round(2)),
        "means_closer": out_of(samples["mean_ari"] > samples["variance_ari"]),
    }
    for key, suffix in (("z", "icl"), ("z_without", "icl_without_proportions")):
        columns = {role: samples[f"{role}_{suffix}"] for role in _ROLES}
        scores = [(float(published[f"icl.{role}"]) - own.mean()) / own.std() for role, own in columns.items()]
        facts[key] = ", ".join(f"{score:+.1f}" for score in scores)
    for model in MODELS:
        for protocol, stops in results["greedy"].query("chosen and model == @model").groupby("protocol"):
            facts[f"stops_{model}_{protocol}"] = _span(stops["n_row_clusters"])
        facts[f"stops_{model}_samples"] = _span(single[f"{model}_stop_rows"])
    for protocol, fits in results["grid"].query("filled and model == 'parameter_wise'").groupby("protocol"):
        curve = fits.groupby("n_row_clusters")["icl_bic"].max()
        facts[f"dip_{protocol}"] = number(round(max(0, -curve.diff().min())))
        facts[f"late_gain_{protocol}"] = number(round(curve.iloc[-1] - curve.loc[:10].iloc[-1]))
        facts["last_rows"] = str(curve.index[-1])
    return facts

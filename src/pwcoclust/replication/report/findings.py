"""Put a study's wins and losses into words. The same sentences serve any setting or data set."""

from collections.abc import Iterator

import pandas as pd

from ..wording import label, number

_MARGIN = 0.005  # in mean ARI; closer than this counts as level
_AXES = {"mean_separation": "separation", "variance_contrast": "contrast", "degrees_of_freedom": "degrees of freedom"}


def _name(method: str) -> str:
    names = {"additive": "row plus column means", "gaussian_mixture": "the Gaussian mixture"}
    return names.get(
        method, f"the {label(method).lower()} model" if method.endswith(("wise", "nal")) else label(method).lower()
    )


def _at(point: object, axes: list[str]) -> str:
    values = point if isinstance(point, tuple) else (point,)
    place = ", ".join(f"{_AXES.get(axis, axis)} = {number(value)}" for axis, value in zip(axes, values, strict=False))
    return f" ({place})" if axes else ""


def _range(values: pd.Series, axes: list[str], form: str) -> str:
    if values.nunique() == 1:
        return f"is {values.iloc[0]:{form}}" + (" throughout" if axes else "")
    low, high = (f"{values[point]:{form}}{_at(point, axes)}" for point in (values.idxmin(), values.idxmax()))
    return f"runs from {low} to {high}"


def of_summary(summary: pd.DataFrame) -> Iterator[str]:
    axes = list(summary.columns[: list(summary.columns).index("method")])
    first = summary.groupby("method")["protocol"].transform("first")
    means = (
        summary[summary["protocol"] == first].assign(point=0).pivot_table("mean", axes or "point", ["metric", "method"])
    )
    ours = means.xs(summary["method"].iloc[0], axis=1, level="method")
    own = _name(summary["method"].iloc[0])
    for metric, what in (("row_ari", "rows"), ("column_ari", "combined column clusters")):
        if metric not in ours:
            continue
        text = f"With the true size given, the mean ARI of {own} for {what} {_range(ours[metric], axes, '.2f')}."
        rivals = means[metric].drop(columns=summary["method"].iloc[0])
        if not rivals.empty:
            lead = ours[metric] - rivals.max(axis=1)
            text += f" It is ahead of every other method at {(lead > _MARGIN).sum()} of {len(lead)} points"
            text += f" and behind at {(lead < -_MARGIN).sum()}."
            if lead.min() < -_MARGIN:
                worst = lead.idxmin()
                winner = _name(rivals.idxmax(axis=1)[worst])
                text += f" Its largest loss is {-lead.min():.2f}, to {winner}{_at(worst, axes)}."
        yield text
    if "right_size" in ours:
        text = f"The share of searches that choose the true size {_range(ours['right_size'], axes, '.0%')}."
        yield f"{text} The mean number of row clusters chosen {_range(ours['chosen_rows'], axes, '.1f')}."
    if "preferred" in ours:
        share = _range(ours["preferred"], axes, ".0%")
        yield f"The share of data sets where ICL-BIC prefers {own} to the other {share}."


def _ranking(scores: pd.Series, form: str) -> str:
    return ", ".join(f"{_name(str(method))} {score:{form}}" for method, score in scores.items())


def of_classes(classes: pd.DataFrame) -> Iterator[str]:
    scores = classes.query("protocol == 'default'").groupby("method")["ari"].mean().round(6)
    ranking = _ranking(scores.sort_values(ascending=False, kind="stable"), ".2f")
    yield f"Mean ARI against the known classes, best first: {ranking}."


def of_holdout(holdout: pd.DataFrame) -> Iterator[str]:
    means = holdout.fillna({"size": ""}).groupby(["method", "size"])[["rmse", "loglik"]].mean().groupby("method")
    yield f"Held-out RMSE at each method's best size, best first: {_ranking(means['rmse'].min().sort_values(), '.3f')}."
    loglik = means["loglik"].max().sort_values(ascending=False)
    yield f"Held-out log-likelihood per cell, likewise: {_ranking(loglik, '.3f')}."

"""The answer to each real data set's question, and what can be said of any."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ..experiments.summaries import describe, lead_over_studies
from ..tables.datasets import size_of
from ..wording import MODELS, label, out_of, with_interval
from .sentences import Passage, Results, span, when


def _paired(first: pd.Series, second: pd.Series | float) -> tuple[float, float, float]:
    found = describe(first - second)
    return found["mean"], found["low"], found["high"]


def _by_repeat(fits: pd.DataFrame, metric: str, *keys: str) -> pd.DataFrame:
    return fits[fits["repeat"] >= 0].fillna({"size": ""}).pivot(index="repeat", columns=list(keys), values=metric)


def dataset_design(name: str, dataset: dict[str, Any], results: Results) -> Passage:
    grid, search = results[f"{name}/grid"], dataset["search"]
    fits = grid.query("protocol == 'default' and filled")
    best = [size_of(fits.loc[fits.loc[fits["model"] == model, "icl_bic"].idxmax()], grid) for model in MODELS]
    yield (
        f"Over {span(search['rows'], 'd')} row and {span(search['columns'], 'd')} column clusters, ICL-BIC "
        "is highest at "
        f"{best[0]} for the parameter-wise model and {best[1]} for the traditional one."
    )
    if "+" in "".join(best):
        yield "A plus marks the upper edge of a range, so the best size is at least that."


def dataset_automatic(name: str, results: Results) -> Passage:
    best = results[f"{name}/grid"].query("protocol == 'default' and filled").groupby("model")["icl_bic"].max()
    yield f"The best parameter-wise ICL-BIC less the best traditional one is {best[MODELS[0]] - best[MODELS[1]]:,.0f}."
    if f"{name}/classes" in results:
        scores = results[f"{name}/classes"].query("protocol == 'default'").groupby("method")["ari"].mean().round(6)
        ranking = (
            f"{label(method)} {ari:.2f}" for method, ari in scores.sort_values(ascending=False, kind="stable").items()
        )
        yield f"Mean ARI against the known classes: {'; '.join(ranking)}."


def jester(name: str, results: Results) -> Passage:
    loglik, rmse = (_by_repeat(results["jester/holdout"], metric, "method", "size") for metric in ("loglik", "rmse"))
    own = max(loglik[MODELS[0]], key=lambda size: loglik[MODELS[0], size].mean())
    leads = loglik[MODELS[0]].to_numpy() - loglik[MODELS[1]].to_numpy()  # (split, size)
    yield when(
        0 < leads.min() < leads.max() < 0.01,
        "The parameter-wise model predicts slightly but consistently better than the traditional one.",
    )
    yield (
        f"It has the higher log-likelihood in {out_of(leads.ravel() > 0)} pairs of split and size. Averaged "
        "over sizes, "
        f"its lead per cell is {with_interval(*_paired(pd.Series(leads.mean(axis=1)), 0), 4)}."
    )
    loss = _paired(rmse[MODELS[0], own], rmse["additive", ""])
    yield when(loss[1] > 0, f"Plain row plus column means still have the lower RMSE, by {with_interval(*loss, 3)}.")
    loglik, rmse = (_by_repeat(results["jester/families"], metric, "family") for metric in ("loglik", "rmse"))
    gains, costs = (
        [_paired(each[family], each["gaussian"]) for family in ("student_t", "skew_t")] for each in (loglik, rmse)
    )
    yield when(0 < gains[0][1] < gains[1][1], "Both t families describe the ratings better than the Gaussian.")
    yield (
        f"The Student-t gains {with_interval(*gains[0], 3)} per cell and the skew-t "
        f"{with_interval(*gains[1], 3)}; their RMSE "
        f"changes by {with_interval(*costs[0], 3)} and {with_interval(*costs[1], 3)}."
    )
    yield when(
        min(cost[2] for cost in costs) > 0,
        "So they predict a rating's distribution better, not its value. Ratings are bounded, which no "
        "family here knows.",
    )


def lymphoma(name: str, results: Results) -> Passage:
    fits = results["lymphoma/classes"].pivot(index="repeat", columns=["method", "protocol"], values="ari")
    own, ward = fits["parameter_wise", "default"], fits["ward", "default"]
    yield when(0.7 < own.mean() < ward.mean(), "On this matrix, mostly, but less well than Ward's method.")
    yield (
        f"Over {len(fits)} seeds the default's mean ARI is {own.mean():.2f}. Ward leads it by "
        f"{with_interval(*_paired(ward, own))} and k-means by "
        f"{with_interval(*_paired(fits['kmeans', 'default'], own))}; "
        "these intervals cover seeds, not patients. Single chains reach "
        f"{fits['parameter_wise', 'single_chain'].mean():.2f}."
    )
    if "cancer/comparison" in results:
        other = (
            results["cancer/comparison"].set_index(["dataset", "method"]).at[("alizadeh-2000-v2", "paper_raw"), "ari"]
        )
        yield when(
            other < own.min(),
            "The result is fragile: on alizadeh-2000-v2, another preparation of this study with other genes, it is "
            f"{other:.2f}.",
        )


def bfi(name: str, results: Results) -> Passage:
    fits, separate, shared = results["bfi/families"], ("ordinal", "(5, 5, 3)"), ("ordinal", "(5, 5)")
    whole, loglik = fits[fits["repeat"] < 0].set_index(["family", "size"]), _by_repeat(fits, "loglik", "family", "size")
    grid = results["bfi/grid"].query("protocol == 'default' and filled")
    best = grid.pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max")
    gains, held = best[MODELS[0]] - best[MODELS[1]], _paired(loglik[separate], loglik[shared])
    yield when(
        gains.min() > 0 > held[1], "A separate precision partition pays by ICL-BIC, but shows no gain in prediction."
    )
    listed = results["bfi/fits"].set_index("protocol").loc["default"]
    pair = (
        whole.at[separate, "icl_bic"] - whole.at[shared, "icl_bic"],
        listed["parameter_wise_icl"] - listed["traditional_icl"],
    )
    yield f"Over the numbers of row clusters, it changes the best ICL-BIC by {span(gains, '+,.0f')}."
    yield (
        f"From (5, 5) to (5, 5, 3), two seeds change ICL-BIC by {pair[0]:+,.0f} and {pair[1]:+,.0f}, and the held-out "
        f"log-probability per answer changes by {with_interval(*held, 4)}."
    )
    yield when(pair[0] * pair[1] < 0, "So that one pair of sizes lies within the optimiser's noise.")
    rounded, rmse = ("gaussian", separate[1]), _by_repeat(fits, "rmse", "family", "size")
    lead, cost = (_paired(each[separate], each[rounded]) for each in (loglik, rmse))
    yield when(
        lead[1] < 0 < lead[0] and cost[1] > 0,
        "The ordinal model has no clear lead over a Gaussian one, and its mean is further from the answers.",
    )
    yield (
        "With the Gaussian scored by the chance of rounding to the answer, the ordinal lead is "
        f"{with_interval(*lead, 4)} and its "
        f"excess RMSE {with_interval(*cost, 3)}. Their ICL-BIC values are not on one scale."
    )
    own = whole.loc[separate]
    yield when(
        own["first_trait_ari"] < min(own["first_wording_ari"], 0.3),
        "Mode clusters follow an item's direction of wording more than its trait, and neither closely.",
    )
    yield (
        f"Their ARI is {own['first_trait_ari']:.2f} with the traits and {own['first_wording_ari']:.2f} with the "
        "wording; for "
        f"precision clusters, {own['second_trait_ari']:.2f} and {own['second_wording_ari']:.2f}. In one fit the "
        "mode clusters are "
        f"{own['first_clusters']}. A block groups items by their typical answer, where a trait groups them by "
        "correlation."
    )


def _lead(comparison: pd.DataFrame, metric: str, rival: str) -> tuple[float, float, float]:
    found = lead_over_studies(comparison, metric, rival)
    return found["mean"], found["low"], found["high"]


def collection_design(name: str, collection: dict[str, Any], results: Results) -> Passage:
    table = results[f"{name}/comparison"]
    yield (
        f"{table['dataset'].nunique()} data sets from {table['study'].nunique()} studies, with one seed "
        "each. A prepared "
        "matrix has logs where needed, centred genes and standardised samples; the baselines get it too. The recipe is "
        "our program's expression preset. It clusters the samples by one chain at (G, 30, 1) from Ward's "
        "partition, and "
        "then, with those held, searches mean and variance clusters of genes. Unaided, it tries G from 2 to "
        "12, or to a "
        "fifth of the samples, and takes the best silhouette. The paper's method is the default protocol at (G, 6, 4)."
    )


def collection_automatic(name: str, results: Results) -> Passage:
    table = results[f"{name}/comparison"]
    means, unaided = table.groupby("method")["ari"].mean(), table[table["method"] == "recipe_unaided"]
    yield (
        f"The recipe's mean ARI is {means['recipe']:.2f}, where the paper's method has "
        f"{means['paper_raw']:.2f} on the raw "
        f"matrices and {means['paper_prepared']:.2f} on the prepared ones. Its lead is "
        f"{with_interval(*_lead(table, 'ari', 'kmeans'))} over k-means and "
        f"{with_interval(*_lead(table, 'ari', 'ward'))} over Ward."
    )
    yield (
        f"Unaided it chooses the number of classes in {out_of(unaided['clusters'] == unaided['classes'])} data "
        "sets, and its "
        f"mean ARI is {means['recipe_unaided']:.2f}. On held-out cells, the difference in RMSE from gene means is "
        f"{with_interval(*_lead(table, 'rmse', 'gene_means'), 3)}, and from ten nearest neighbours "
        f"{with_interval(*_lead(table, 'rmse', 'neighbours'), 3)}."
    )


def cancer(name: str, results: Results) -> Passage:
    table = results[f"{name}/comparison"]
    ward, paper = (_lead(table, "ari", rival) for rival in ("ward", "paper_raw"))
    yield when(
        ward[1] < 0 < ward[2] and ward[0] <= 0 < paper[1],
        "About as well as Ward's method, from which it starts, and no better.",
    )
    yield from collection_automatic(name, results)
    yield when(_lead(table, "rmse", "neighbours")[1] > 0, "So nearest neighbours impute better.")
    yield (
        "Its samples are clustered with one variance cluster, so the gain owes nothing to the paper's second "
        "partition. The recipe was chosen on these data, so its figures here are optimistic."
    )


ANSWERS: dict[str, Callable[[str, Results], Passage]] = {
    "dataset jester": jester,
    "dataset lymphoma": lymphoma,
    "dataset bfi": bfi,
    "collection cancer": cancer,
}

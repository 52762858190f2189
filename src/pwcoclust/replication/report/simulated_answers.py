"""The answer to each built-in simulation study's question."""

from collections.abc import Callable

import pandas as pd

from ..wording import out_of, with_interval
from .sentences import Passage, span, when
from .study import Study

_BASELINES = "kmeans", "kmeans_moments", "ward", "gaussian_mixture", "spectral_biclustering"


def _extreme(study: Study, leads: pd.DataFrame, largest: bool) -> str:
    point = leads["mean"].idxmax() if largest else leads["mean"].idxmin()
    return with_interval(*leads.loc[point]) + study.at(point)


def _against_baselines(study: Study) -> str:
    leads = pd.concat({method: study.lead("row_ari", method) for method in _BASELINES}, axis=1)
    low, high = (leads.xs(bound, axis=1, level=1) for bound in ("low", "high"))
    return (
        "For rows, the parameter-wise model clearly beats all five baselines in "
        f"{out_of((low > 0).all(axis=1))} settings, "
        f"and clearly trails one in {out_of((high < 0).any(axis=1))}."
    )


def independent(study: Study) -> Passage:
    rows, columns = (study.lead(metric, "traditional") for metric in ("row_ari", "column_ari"))
    yield when(
        (columns["low"] > 0).mean() > 0.5 and rows["mean"].abs().max() < 0.05,
        "It gains in the columns more than in the rows.",
    )
    yield (
        f"Its lead over the traditional model in the ARI of combined column clusters is {span(columns['mean'])}, and "
        f"largest, {_extreme(study, columns, True)}. For rows it is {span(rows['mean'].round(2))}."
    )
    yield f"ICL-BIC prefers it in {span(study.mean('preferred'), '.0%')} of the data sets. {_against_baselines(study)}"
    right = study.mean("right_size")
    yield when(
        right.min() < 0.2 < right.max(),
        f"The limit is selection: the true size is chosen in most data sets at only {(right > 0.5).sum()} of the "
        f"{len(right)} steps.",
    )


def coinciding(study: Study) -> Passage:
    rows, columns = (study.lead(metric, "traditional") for metric in ("row_ari", "column_ari"))
    yield when((columns["high"] < 0).mean() > 0.5, "It loses in the columns, since it must find one partition twice.")
    yield (
        f"Its column ARI less the traditional model's is {span(columns['mean'])}, at worst "
        f"{_extreme(study, columns, False)}. "
        f"For rows the worst is {_extreme(study, rows, False)}."
    )
    preferred = study.mean("preferred", "traditional")
    yield when(
        preferred.min() >= 0.9,
        f"ICL-BIC notices: it prefers the traditional model in {span(preferred, '.0%')} of the data sets, so "
        "fitting both is a safeguard.",
    )
    yield _against_baselines(study)


def high_dimension(study: Study) -> Passage:
    rows, columns, moments = study.mean("row_ari"), study.mean("column_ari"), study.lead("row_ari", "kmeans_moments")
    yield when(
        rows.is_monotonic_increasing and rows.iloc[-1] > 0.9 and columns.max() < 0.4,
        f"They help the rows, whose ARI rises from {span(rows)}, but hardly the columns, whose ARI spans only "
        f"{span(columns)}.",
    )
    yield when(
        study.mean("row_ari", "kmeans").max() < 0.2 and study.mean("row_ari", "kmeans_moments").iloc[-1] > 0.8,
        "Plain k-means fails throughout, but k-means on each row's mean and standard deviation is a close rival.",
    )
    yield (
        f"The model's largest lead over that is {_extreme(study, moments, True)}, and its smallest "
        f"{_extreme(study, moments, False)}. Its smallest over Ward is "
        f"{_extreme(study, study.lead('row_ari', 'ward'), False)}."
    )
    preferred = study.mean("preferred")
    yield when(
        preferred.min() < 0.5,
        "At the true sizes ICL-BIC can prefer the wrong model: the parameter-wise one wins only "
        f"{preferred.min():.0%} of "
        f"the data sets{study.at(preferred.idxmin())}.",
    )


def wide_selection(study: Study) -> Passage:
    marginal, icl = (study.mean("right_size", protocol=protocol) for protocol in ("marginal", "icl"))
    yield when(marginal[0.5] >= 0.8 > icl[0.5], "The marginal criterion does, if the signal is strong enough.")
    yield (
        f"At signal 0.5 it chooses the true size in {marginal[0.5]:.0%} of the data sets, and ICL-BIC in "
        f"{icl[0.5]:.0%}."
    )
    variances = [study.mean("chosen_variances", protocol=protocol)[0.25] for protocol in ("marginal", "icl")]
    yield when(
        max(marginal[0.25], icl[0.25]) < 0.5 and max(variances) < 3,
        f"At 0.25 both choose too few clusters: on average {variances[0]:.1f} and {variances[1]:.1f} of the three "
        "variance clusters.",
    )
    preferred = [span(study.mean("preferred", protocol=protocol), ".0%") for protocol in ("marginal", "icl")]
    yield (
        "With both models' sizes searched, the marginal criterion prefers the parameter-wise model in "
        f"{preferred[0]} of "
        f"the data sets, and ICL-BIC in {preferred[1]}. So few data sets bound a share only loosely."
    )


def missing(study: Study) -> Passage:
    right, rows = study.mean("right_size"), study.mean("row_ari")
    safe, lost = right[right >= 0.8].index.max(), right[right < 0.5].index.min()
    yield when(
        safe < lost and study.mean("chosen_rows")[lost] < 3,
        f"With {safe:.0%} missing the true size is still chosen in {right[safe]:.0%} of the data sets; with "
        f"{lost:.0%}, "
        f"in {right[lost]:.0%}, and the error is too few clusters.",
    )
    short = study.mean("search_fell_short")[lost]
    yield when(
        short > 0.5,
        f"There the fault lies with the greedy search: in {short:.0%} of the data sets the true size "
        "scores higher "
        "than its choice.",
    )
    yield f"Given the size, the row ARI is then {rows[lost]:.2f}. Cells that are missing for a reason were not studied."


def tails(study: Study) -> Passage:
    gaussian, student = (study.mean("right_size", method) for method in ("parameter_wise", "student_t"))
    leads = -study.lead("row_ari", "student_t").rename(columns={"low": "high", "high": "low"})[["mean", "low", "high"]]
    yield when(gaussian[3] < 0.2 and student.min() >= 0.8, "Yes to both.")
    yield (
        f"At 3 and 5 degrees of freedom the Gaussian model chooses the true size in {gaussian[3]:.0%} and "
        f"{gaussian[5]:.0%} "
        f"of the data sets. The Student-t does so in {span(student, '.0%')} over all steps."
    )
    yield when(
        study.mean("on_edge")[3] > 0.8, "At 3 the Gaussian search just hits its ceiling, spending clusters on outliers."
    )
    yield (
        f"With the size given, the t's lead in row ARI runs from {_extreme(study, leads, False)} to "
        f"{_extreme(study, leads, True)}. The noise here is exactly its own, which flatters it."
    )


def skew(study: Study) -> Passage:
    rows, gaussian = study.mean("row_ari", "skew_t"), study.mean("row_ari")
    yield when(rows.min() > 0.95 > gaussian.min(), "The skew-t finds the rows, and the Gaussian model loses them.")
    yield (
        "With the size given, the Gaussian's row ARI less the skew-t's falls to "
        f"{_extreme(study, study.lead('row_ari', 'skew_t'), False)}."
    )
    right = pd.concat([study.mean("right_size", method) for method in ("parameter_wise", "skew_t")], axis=1)
    yield when(right.loc[2:].max(axis=None) < 0.2, "From a skewness of 2, neither chooses the true size.")
    yield (
        f"At skewness 1 the Gaussian chooses it in {right.loc[1].iloc[0]:.0%} of the data sets, and the skew-t in "
        f"{right.loc[1].iloc[1]:.0%}."
    )
    yield when(
        study.mean("chosen_means", "skew_t").loc[1:].min() > 4,
        "The skew-t takes too many location clusters. Its location is the mode, and a gamma's mode depends on both its "
        "mean and its variance, so columns that share a mean do not share a location.",
    )


def strategies(study: Study) -> Passage:
    names = "lookahead", "greedy", "exhaustive"
    scores, tried = (
        {name: study.mean(metric, protocol=name) for name in names} for metric in ("chosen_icl_bic", "models_tried")
    )
    short = {name: (scores["exhaustive"] - scores[name]).round(1) for name in names[:2]}
    yield when(short["lookahead"].max() < 2, "Yes, to within 2 of ICL-BIC on average.")
    yield (
        f"It falls short of the exhaustive search's mean ICL-BIC by {span(short['lookahead'], '.1f')}, and the greedy "
        f"search by {span(short['greedy'], '.1f')}. They fit {span(tried['lookahead'], '.0f')} and "
        f"{span(tried['greedy'], '.0f')} models, against {span(tried['exhaustive'], '.0f')}."
    )
    leads = study.lead("chosen_row_ari", protocol="greedy")
    yield f"The largest lead of lookahead over greedy in the chosen model's row ARI is {_extreme(study, leads, True)}."
    right = study.mean("right_size", protocol="exhaustive")
    yield when(
        right.min() < 0.5,
        f"No search can mend the criterion: even the exhaustive one is right in {right.min():.0%} of the data "
        f"sets{study.at(right.idxmin())}.",
    )


def checkerboard(study: Study) -> Passage:
    right = {name: study.mean("right_size", protocol=name)[0] for name in ("lookahead", "greedy", "exhaustive")}
    yield when(
        right["greedy"] < 0.5 < right["lookahead"], "The paper's greedy search stops too soon, and lookahead does not."
    )
    yield (
        f"Greedy chooses the true size in {right['greedy']:.0%} of the data sets, lookahead in "
        f"{right['lookahead']:.0%} and "
        f"the exhaustive search in {right['exhaustive']:.0%}. Lookahead sees only two steps ahead in each partition."
    )


def recovery(study: Study) -> Passage:
    least = pd.concat([study.mean(metric) for metric in ("row_ari", "column_ari")], axis=1).min(axis=1)
    enough = least[least > 0.95].index.min()
    yield when(
        (least.loc[enough:] > 0.95).all(),
        f"From {enough} rows, the mean ARI of the rows and of the combined column clusters is above 0.95.",
    )
    leads = study.lead("row_ari", "parameter_wise")
    yield (
        f"The smallest lead in row ARI over the Gaussian model is {_extreme(study, leads, False)}. The data "
        "come from the "
        "family itself, so this checks the algorithm and says nothing of real data."
    )


def selection(study: Study) -> Passage:
    right = study.summary.query("metric == 'right_size'").iloc[0]
    yield when(right["mean"] >= 0.8, "Yes, on these well-separated blocks.")
    yield (
        f"All the numbers of clusters are right in {right['mean']:.0%} of the data sets (95% interval "
        f"{span(right[['low', 'high']], '.0%')})."
    )


ANSWERS: dict[str, Callable[[Study], Passage]] = {
    "comparison_independent": independent,
    "comparison_coinciding": coinciding,
    "high_dimension": high_dimension,
    "high_dimension_selection": wide_selection,
    "robustness_missing": missing,
    "robustness_tails": tails,
    "robustness_skew": skew,
    "search_strategies": strategies,
    "search_checkerboard": checkerboard,
    **{
        f"{family}_{answer.__name__}": answer
        for family in ("student_t", "skew_t", "ordinal")
        for answer in (recovery, selection)
    },
}

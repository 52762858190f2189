"""What the results say of why numbers differ from the paper's."""

import numpy as np
import pandas as pd

from ..tables.causes import is_poor
from ..wording import number, out_of
from .sentences import Passage, Results, span, when

_ROLES = ("traditional", "parameter_wise", "larger")
_PLATEAU = 10  # row clusters, where the paper sees the curves level off


def _published(audit: pd.DataFrame, claim: str) -> float:
    return float(audit.at[claim, "published"].replace(",", ""))


def _of(table: pd.DataFrame, protocol: str) -> pd.DataFrame:
    return table[table["protocol"] == protocol]


def _distances(audit: pd.DataFrame, samples: pd.DataFrame, suffix: str) -> np.ndarray:
    """In standard deviations over samples: of the three published values, then of the two gains between them."""
    ours = samples[[f"{role}_icl{suffix}" for role in _ROLES]].to_numpy()
    theirs = np.array([_published(audit, f"icl.{role}") for role in _ROLES])
    ours, theirs = np.hstack([ours, np.diff(ours)]), np.r_[theirs, np.diff(theirs)]
    return (theirs - ours.mean(axis=0)) / ours.std(axis=0, ddof=1)


def terms(audit: pd.DataFrame, results: Results) -> Passage:
    samples, found = results["jester/resamples"], {}
    yield (
        f"*Measured.* We refitted the three sizes on {samples['resample'].nunique()} other samples of users "
        "([[cause_icl]])."
    )
    for protocol, words in (("single_chain", "With single chains"), ("default", "Under the default")):
        found[protocol] = [_distances(audit, _of(samples, protocol), suffix) for suffix in ("", "_without_proportions")]
        printed, without = (", ".join(f"{round(z, 1) + 0:+.1f}" for z in each) for each in found[protocol])
        yield (
            f"{words}, the three published values and the two gains between them lie {printed} standard deviations "
            f"from our means; without the terms, {without}."
        )
    sizes = results["results/published_crosstables"].query("part == 'row'").groupby("column")["count"].sum()
    gap = _published(audit, "icl.traditional") - _of(samples, "single_chain")["traditional_icl"].mean()
    yield (
        "The cluster sizes in the published Table 8 imply a row term of "
        f"{(sizes * np.log(sizes / sizes.sum())).sum():,.0f}, "
        f"and the published value at (7, 3) is {gap:,.0f} above our single chains' mean."
    )
    worst = {protocol: [np.abs(each).max() for each in pair] for protocol, pair in found.items()}
    yield when(
        all(without < 2.7 < printed for printed, without in worst.values()),
        "*Inferred.* The published Jester values were probably computed without the terms. An unusual sample of "
        "users would "
        "raise all three together, but could not explain the gain to the largest model, which varies far less.",
    )
    yield when(
        worst["single_chain"][1] < worst["default"][1],
        "The fit is closest with single chains, which are all that the paper describes.",
    )
    right = _of(results["simulation3/replicates"], "default")
    yield (
        f"*Consequence.* Leaving the terms out favours larger models ([[cause_choice]]). In Simulation 3 the default "
        f"chooses the true size in {out_of(right['right_size'])} data sets with them and "
        f"{out_of(right['right_size_without_proportions'])} without."
    )
    yield when(
        right["right_size_without_proportions"].mean() < 0.9,
        "Table 5 has at least 45 of 50, so the simulations probably kept the terms.",
    )


def sizes(audit: pd.DataFrame, results: Results) -> Passage:
    exact, drawn = (
        _of(results[f"simulation1{kind}/replicates"], "default")["row_proportion_error"].median()
        for kind in ("", "_multinomial")
    )
    yield (
        "*Measured.* The paper reports proportion errors such as "
        f"{audit.at['table1.mean_proportion_error', 'published']}, "
        "which is rounding error. Our median error of the row proportions in Simulation 1 is "
        f"{number(exact)} with sizes "
        f"fixed at their expectations, and {number(drawn)} with multinomial draws ([[cause_sizes]])."
    )
    yield when(
        exact < 1e-12 and drawn > 1e-3,
        "*Inferred.* The paper fixed the sizes, or measured errors against the realised shares. We fix them. Either "
        "way, those entries show that a partition was recovered, not how precisely proportions are estimated.",
    )


def starts(audit: pd.DataFrame, results: Results) -> Passage:
    def failed(setting: str, protocol: str) -> pd.Series:
        return is_poor(_of(results[f"{setting}/replicates"], protocol))

    random, searches = failed("simulation2", "single_chain"), _of(results["simulation3/replicates"], "single_chain")
    wrong = searches[searches["right_size"] == 0]
    larger = wrong.filter(regex="^chosen_(rows|means|variances)").min(axis=1) >= 3
    yield (
        f"*Measured.* One random start fails in {out_of(random)} data sets of Simulation 2, and the default in "
        f"{out_of(failed('simulation2', 'default'))} ([[cause_starts]]). In Simulation 3 single chains choose a wrong "
        f"size in {out_of(searches['right_size'] == 0)}."
    )
    yield when(
        len(wrong) and larger.all(),
        "Each wrong size is too large: a larger model wins when the true one is badly fitted.",
    )
    yield f"In {out_of(wrong['rescued'])} of those, the chain at the true size had needed our rule for empty clusters."
    tables = audit.filter(regex=r"^table[345]\.", axis=0)
    yield when(
        (tables["single_chain_verdict"] == "differs").any() and (tables["verdict"] != "differs").all(),
        "*Inferred.* The paper does not describe its starts, but Tables 3 and 5 are too good for one random start "
        "with our rule for empty clusters. Better starts or another rule could explain them.",
    )


def stops(audit: pd.DataFrame, results: Results) -> Passage:
    chosen, most = results["jester/greedy"].query("chosen"), results["jester/grid"]["n_row_clusters"].max()
    ends = dict(list(chosen.groupby(["protocol", "model"])["n_row_clusters"]))
    single, default = ([ends[protocol, model] for model in _ROLES[:2]] for protocol in ("single_chain", "default"))
    yield (
        f"*Measured.* The search ends where no step up scores higher. Over {chosen['repeat'].nunique()} seeds on "
        "one sample, "
        f"single chains stop at {span(single[0], 'd')} row clusters for the traditional model and "
        f"{span(single[1], 'd')} for "
        f"the parameter-wise one ([[cause_stops]]). The default reaches {most}, the most allowed, in "
        f"{out_of(pd.concat(default) == most)} searches."
    )
    yield when(
        single[0].max() < default[0].min() and np.ptp(single[0]) >= 3,
        "*Inferred.* A stop marks the point where the optimiser's noise exceeds the gain from one more cluster. So the "
        "paper's contrast between 7 and 17 row clusters is no evidence of a difference between the models.",
    )
    yield when(
        _published(audit, "stop.traditional_rows") < single[0].min(),
        "Its 7 is early even for our single chains, which suggests noisier fits than ours. So no one protocol of "
        "ours explains both the simulations and Jester.",
    )


def optima(audit: pd.DataFrame, results: Results) -> Passage:
    samples = _of(results["jester/resamples"], "default")["mean_ari"]
    yield (
        f"*Measured.* Over {len(samples)} samples of users, with one seed each, the ARI between mean clusters and "
        f"traditional column clusters runs from {span(samples)}."
    )
    yield (
        f"The published {audit.at['crosstable.mean_ari', 'published']} is reached in "
        f"{out_of(samples >= _published(audit, 'crosstable.mean_ari'))} of them. Taken as one sample's value, it is "
        f"{audit.at['crosstable.mean_ari', 'verdict']}. What we count is the paper's claim of almost "
        "perfect agreement, "
        "which we read as a median of at least " + audit.at["means_agree", "interval"].split()[-1] + "."
    )
    if "jester/optima" not in results:
        yield "Whether the sample or the optimum decides it is studied in the full report."
        return
    fits = results["jester/optima"]
    ours, others = fits[fits["sample"] == "ours"], fits[fits["sample"] != "ours"].groupby("sample")["mean_ari"]
    counts = ours["mean_ari"].round(2).value_counts().sort_index()
    yield (
        f"On our own sample, {len(ours)} seeds give "
        f"{' and '.join(f'{ari:.2f} ({k} times)' for ari, k in counts.items())}, "
        f"while the traditional model's ICL-BIC varies by {np.ptp(ours['traditional_icl']):.0f} ([[cause_optima]])."
    )
    within = others.var().mean()
    share = within / (within + max(others.mean().var() - within / others.size().mean(), 0))
    yield (
        f"On {others.ngroups} further samples with {others.size().iloc[0]} seeds each, the seed accounts for "
        f"{share:.0%} "
        f"of the variance of the ARI and the sample for the rest. The seed moves it by over 0.1 in "
        f"{out_of(others.max() - others.min() > 0.1)} of them."
    )
    yield when(
        0.1 < share < 0.9 and np.ptp(ours["mean_ari"]) > 0.1 and np.ptp(ours["traditional_icl"]) < 20,
        "*Inferred.* Both matter. Some samples have optima of nearly equal ICL-BIC that group the jokes "
        "differently, so "
        "one fit of one sample cannot show how well the models agree. So few samples fix the two shares only roughly.",
    )


def empty(audit: pd.DataFrame, results: Results) -> Passage:
    rescued = _of(results["jester/grid"], "single_chain").query("model == 'parameter_wise'")["n_rescues"] > 0
    yield (
        f"*Measured.* A draw would have emptied a cluster in {out_of(rescued)} single chains of the parameter-wise "
        "grid, where the paper's formulas then divide by zero ([[cause_empty]]). We keep one member in such a cluster, "
        "undo label switches while averaging, and put a floor under the variances."
    )
    yield when(
        rescued.any(),
        "*Inferred.* The authors' code must have had some rule too, and single-chain results depend on which.",
    )


def mean_update(audit: pd.DataFrame, results: Results) -> Passage:
    errors = results["simulation1/replicates"].groupby("protocol")["mean_error"].mean()
    yield (
        "*Measured.* The paper estimates a block mean by a plain average, but where variances differ within a mean "
        "cluster the likelihood is maximised by weighting cells with one over their variance. That changes the mean "
        f"error in Simulation 1 from {number(errors['default'])} to {number(errors['weighted_means'])} "
        "([[cause_mean_update]])."
    )
    yield when(
        errors["default"] < 1.5 * errors["weighted_means"],
        "*Inferred.* The cost is small, so we keep the paper's update.",
    )


def curves(audit: pd.DataFrame, results: Results) -> Passage:
    fits = _of(results["jester/grid"], "default").query("filled")
    best = fits.pivot_table("icl_bic", "n_row_clusters", "model", aggfunc="max")
    own, leads = best["parameter_wise"], (best["parameter_wise"] - best["traditional"]).loc[2:]
    yield (
        f"The paper says that these curves begin to level off near G = {_PLATEAU}, and that the parameter-wise "
        "one is ahead "
        "only very slightly. Neither can be tested: any rising concave curve seems to level off, and ICL-BIC's level "
        f"depends on the data's units. For G above 1, the parameter-wise lead runs from {span(leads, ',.0f')}."
    )
    yield (
        f"The parameter-wise curve gains {own[_PLATEAU] - own[1]:,.0f} up to G = {_PLATEAU}, and another "
        f"{own.iloc[-1] - own[_PLATEAU]:,.0f} by G = {own.index[-1]}."
    )

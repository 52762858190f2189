"""Page one. Every sentence here is computed from rows of the audit, and from nothing else."""

import pandas as pd

from ..wording import HOLDS
from .sentences import Passage, when

PROTOCOLS = {"verdict": "Default", "single_chain_verdict": "Single chain"}
_BOTH = list(PROTOCOLS)


def results_of(audit: pd.DataFrame) -> pd.DataFrame:
    return audit[audit["kind"] == "result"]


def _tally(verdicts: pd.Series) -> str:
    words = {"reproduced": verdicts.isin(HOLDS), "differing": verdicts == "differs"}
    words["not checkable"] = verdicts == "not checkable"
    return ", ".join(f"{rows.sum()} {word}" for word, rows in words.items() if rows.any())


def by_exhibit(audit: pd.DataFrame) -> pd.DataFrame:
    groups = sorted(results_of(audit).groupby("where"), key=lambda group: ("TFS".find(group[0][0]), group[0]))
    return pd.DataFrame(
        {"Where in the paper": where} | {title: _tally(rows[column]) for column, title in PROTOCOLS.items()}
        for where, rows in groups
    )


def headline(audit: pd.DataFrame) -> str:
    results = results_of(audit)
    default, single = (
        f"{results[column].isin(HOLDS).sum()} are reproduced, {(results[column] == 'differs').sum()} differ and "
        f"{(results[column] == 'not checkable').sum()} cannot be checked"
        for column in PROTOCOLS
    )
    return (
        f"Of the {len(results)} stated results that we audited, {default} under our default protocol. "
        f"With single chains, {single}."
    )


def simulations(audit: pd.DataFrame) -> Passage:
    tables = results_of(audit).filter(regex=r"^table[1-6]\.", axis=0)
    default, single = (tables[column].isin(HOLDS).sum() for column in PROTOCOLS)
    yield when(default == len(tables) > single, "*The simulations replicate, given good starts.*")
    yield (
        f"Of the {len(tables)} results in Tables 1 to 6, {default} are reproduced under the default and {single} with "
        "single chains."
    )
    right = audit.loc["right_size", ["replicated", "single_chain"]].astype(float)
    yield (
        f"Single chains pick the wrong Simulation 3 model in {1 - right['single_chain']:.0%} of the replicates, and "
        f"the default in {1 - right['replicated']:.0%} ([[starts]])."
    )


def criterion(audit: pd.DataFrame) -> Passage:
    stated = audit.loc[["icl.traditional", "icl.parameter_wise", "icl.larger"], _BOTH]
    without = audit.filter(like="_without_proportions", axis=0)[_BOTH]
    yield when(
        (stated == "differs").all(axis=None), "*The three Jester ICL-BIC values differ from ours* under both protocols."
    )
    yield when(
        (stated == "differs").any(axis=None) and (without == "reproduced").all(axis=None),
        "All three, and both gains between them, fit once we drop the mixing-proportion terms from the paper's own "
        "formula, so these values probably left them out ([[terms]]). We have not seen that code.",
    )


def stops(audit: pd.DataFrame) -> Passage:
    rows = audit.filter(regex=r"^stop\.", axis=0)
    default, single = ((rows[column] == "differs").sum() for column in PROTOCOLS)
    yield when(min(default, single) > 0, "*The sizes chosen for Jester depend on the optimiser.*")
    yield f"Of the {len(rows)} numbers of clusters, {default} differ under the default and {single} with single chains."
    own = audit.loc["stop.traditional_rows"]
    yield (
        f"The paper's traditional search stops at {own['published']} row clusters; ours stops at {own['single_chain']} "
        f"with single chains, on average, and the default goes on to {own['replicated']} ([[stops]])."
    )


def agreement(audit: pd.DataFrame) -> Passage:
    means, table = audit.loc["means_agree"], audit.loc["crosstable.mean_ari"]
    yield when(
        (means[_BOTH] == "differs").all() and table["verdict"] == "reproduced",
        "*The near-perfect agreement in Table 7 can happen, but is not typical.*",
    )
    yield (
        f"Mean clusters and traditional column clusters have an ARI of {table['published']} there; our median over "
        f"samples of users is {means['replicated']}, or {means['single_chain']} with single chains ([[optima]])."
    )
    yield when(
        (audit.loc[["row_ari", "variances_disagree", "often_ahead"], _BOTH] == "reproduced").all(axis=None),
        "The rest of the comparison holds: similar row clusters, different variance clusters, and a parameter-wise "
        "ICL-BIC that is often the higher.",
    )

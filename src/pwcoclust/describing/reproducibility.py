"""A model's stability in plain words: whether its row clusters are found again, and whether they are separate."""

import math

import numpy as np

from ..fitting.resampling import Stability
from ..fitting.separation import LEAST_GAP
from ..preparing.measurements import Measurements
from .fitted import FittedModel
from .names import cluster_names

STABLE, DOUBTFUL = 0.75, 0.6  # of the Jaccard index, as users of R's fpc::clusterboot read it
_MOSTLY_LEVEL = 0.8  # of the variance between the row clusters' means
_NOTABLE_LEVEL = 0.2  # of the spread within blocks


def verdict(jaccard: float) -> str:
    return "stable" if jaccard >= STABLE else "uncertain" if jaccard >= DOUBTFUL else "not reproducible"


def gap_verdict(gap: float) -> str:
    return "" if np.isnan(gap) else "separate" if gap >= LEAST_GAP else "no gap"


def rounded_down(index: float) -> str:
    """To two decimals, so that an index is never shown as reaching a limit that it misses."""
    return f"{math.floor(100 * index + 1e-7) / 100:.2f}"


def gaps_of(stability: Stability) -> np.ndarray:
    """NaN where none was measured."""
    return np.full(len(stability.cluster_jaccard), np.nan) if stability.cluster_gap is None else stability.cluster_gap


def has_no_gap(stability: Stability) -> np.ndarray:
    return gaps_of(stability) < LEAST_GAP


def _listed(model: FittedModel, chosen: np.ndarray) -> str:
    names = [str(name) for name, own in zip(cluster_names(model), chosen, strict=True) if own]
    if len(names) > 12:
        return f"{len(names)} clusters are"
    return f"Cluster {names[0]} is" if len(names) == 1 else f"Clusters {', '.join(names[:-1])} and {names[-1]} are"


def describe_reproducibility(model: FittedModel, stability: Stability) -> list[str]:
    """A few sentences: how well the refits agree, and which clusters are not to be trusted."""
    k, jaccard = model.n_row_clusters_, stability.cluster_jaccard
    if k == 1:
        return ["There is one row cluster, so there is nothing for refits to reproduce."]
    refits = f"{stability.n_resamples} refits to random halves of the rows"
    if (jaccard >= STABLE).all():
        least = rounded_down(jaccard.min())
        return [f"The row clusters are reproducible: {refits} found each again (Jaccard index {least} or more)."]
    doubtful, n_stable = jaccard < DOUBTFUL, (jaccard >= STABLE).sum()
    if doubtful.mean() >= 0.5 or n_stable == 0:
        lines = [f"The row clusters are not reproducible: {refits} found {n_stable or 'none'} of the {k} reliably."]
    else:
        lines = [f"The row clusters are partly reproducible: {refits} found {n_stable} of the {k} reliably."]
    if doubtful.any():
        lines.append(f"{_listed(model, doubtful)} not to be trusted (Jaccard index under {DOUBTFUL}).")
    if (uncertain := ~doubtful & (jaccard < STABLE)).any():
        lines.append(f"{_listed(model, uncertain)} uncertain (Jaccard index under {STABLE}).")
    coarser = stability.agreement[(stability.agreement.index < k) & (stability.agreement >= STABLE)]
    if len(coarser):
        count, agreement = coarser.index[-1], rounded_down(coarser.iloc[-1])
        lines.append(f"The coarser view with {count} clusters is found again well (agreement {agreement}).")
    return lines


def _differ_mainly_in_level(model: FittedModel, chosen: np.ndarray) -> bool:
    """Whether centring the rows, which only a model of measurements can do, would remove what sets these apart."""
    group_name, part, _ = model.parts_[0]
    if group_name or not isinstance(part.preparation_, Measurements):
        return False
    if part.preparation_.rows_have_levels or model.n_features_in_ == 1:
        return False
    means, shares = part.blocks_.means()[chosen], model.row_proportions_[chosen] / model.row_proportions_[chosen].sum()
    deviations = means - shares @ means
    of_levels, in_all = shares @ deviations.mean(axis=1) ** 2, shares @ (deviations**2).mean(axis=1)
    noise = shares @ part.blocks_.family.scales(*part.blocks_.by_column())[chosen].mean(axis=1)
    return bool(of_levels > _MOSTLY_LEVEL * in_all and np.sqrt(of_levels) > _NOTABLE_LEVEL * noise)


def describe_gaps(model: FittedModel, stability: Stability) -> list[str]:
    """A few sentences: whether the row clusters are separate groups, and what they are good for if not."""
    gaps, slices = gaps_of(stability), has_no_gap(stability)
    separate, too_small = gaps >= LEAST_GAP, np.isnan(gaps)
    if too_small.all():
        return []
    if not slices.any():
        subject = _listed(model, separate) if too_small.any() else "The row clusters are"
        return [f"{subject} separate: few rows lie between any two (gap {gaps[separate].min():.2f} or more)."]
    subject = "The row clusters are" if slices.all() else _listed(model, slices)
    lines = [
        f"{subject} slices of a continuum: there is no gap between each and its nearest neighbour (gap under "
        f"{LEAST_GAP}).",
        "Such slices still summarise how the rows vary, and serve to predict missing cells, but they are no evidence "
        "of distinct kinds, and their number and borders are a matter of convenience.",
    ]
    if _differ_mainly_in_level(model, slices):
        lines.append('The slices differ mainly in their overall level, which center="rows" (--center rows) takes out.')
    return lines


def describe_stability(model: FittedModel, stability: Stability) -> list[str]:
    return [*describe_reproducibility(model, stability), *describe_gaps(model, stability)]

"""A model's stability in plain words."""

import numpy as np

from ..fitting.resampling import Stability
from .fitted import FittedModel
from .names import cluster_names

STABLE, DOUBTFUL = 0.75, 0.6  # of the Jaccard index, as users of R's fpc::clusterboot read it


def verdict(jaccard: float) -> str:
    return "stable" if jaccard >= STABLE else "uncertain" if jaccard >= DOUBTFUL else "not reproducible"


def _listed(model: FittedModel, chosen: np.ndarray) -> str:
    names = [str(name) for name, own in zip(cluster_names(model), chosen, strict=True) if own]
    if len(names) > 12:
        return f"{len(names)} clusters are"
    return f"Cluster {names[0]} is" if len(names) == 1 else f"Clusters {', '.join(names[:-1])} and {names[-1]} are"


def describe_stability(model: FittedModel, stability: Stability) -> list[str]:
    """A few sentences: how well the refits agree, and which clusters are not to be trusted."""
    k, jaccard = model.n_row_clusters_, stability.cluster_jaccard
    if k == 1:
        return ["There is one row cluster, so there is nothing for refits to reproduce."]
    refits = f"{stability.n_resamples} refits to random halves of the rows"
    if (jaccard >= STABLE).all():
        return [
            f"The row clusters are reproducible: {refits} found each again (Jaccard index {jaccard.min():.2f} or more)."
        ]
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
        level = coarser.index[-1]
        lines.append(f"The coarser view with {level} clusters is found again well (agreement {coarser[level]:.2f}).")
    return lines

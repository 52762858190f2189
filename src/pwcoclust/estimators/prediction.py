"""The posterior of new rows, given fitted parameters and column clusters."""

import numpy as np

from ..core.gaussian import LOG_TWO_PI
from ..core.state import ROWS
from ..fitting.chain import Chain
from ..fitting.matrix import as_data, reject_infinities
from ..fitting.model import Estimates, Size
from .attributes import normalise


def row_posterior(
    values: np.ndarray, size: Size, estimates: Estimates, mean_labels: np.ndarray, variance_labels: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's cluster probabilities and log density. `estimates` are in the data's units."""
    reject_infinities(values)
    centre = estimates.means.mean()
    scale = np.sqrt(estimates.variances.mean() + estimates.means.var())
    observed = values.shape[1] - np.isnan(values).sum(axis=1)
    chain = Chain(as_data(values, centre, scale, observed.min() < values.shape[1]), size)
    chain.assign((np.zeros(len(values), int), mean_labels, variance_labels))
    chain.fix(estimates._replace(means=(estimates.means - centre) / scale, variances=estimates.variances / scale**2))
    log_weights = chain.log_posterior(ROWS)
    if not (finite := np.isfinite(log_weights).all(axis=1)).all():
        raise ValueError(f"row {finite.argmin()} (from 0) holds values too large to square")
    probabilities, log_density = normalise(log_weights)
    return probabilities, log_density - observed * (LOG_TWO_PI / 2 + np.log(scale))

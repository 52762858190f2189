"""A mean over replicates, with its Monte Carlo standard error and its 95% interval."""

import numpy as np
import pandas as pd
from scipy.special import betaincinv, stdtrit

from ..workflow.job import Record

UNBOUNDED = -np.inf, np.inf


def spread(values: pd.Series) -> float:
    """The standard deviation, which for equal values is zero and not rounding noise."""
    return 0.0 if len(values) > 1 and values.min() == values.max() else values.std()


def describe(values: pd.Series, is_share: bool = False, bounds: tuple[float, float] = UNBOUNDED) -> Record:
    """Clopper and Pearson's interval for a share, Student's for any other mean."""
    if values.empty:
        return dict.fromkeys(("mean", "sd", "low", "high"), np.nan) | {"replicates": 0, "se": np.nan}
    n, mean, sd = len(values), values.mean(), spread(values)
    if is_share:
        k = values.sum()
        low, high = betaincinv(k, n - k + 1, 0.025) if k else 0, betaincinv(k + 1, n - k, 0.975) if k < n else 1
    else:
        half = stdtrit(n - 1, 0.975) * sd / np.sqrt(n)
        low, high = np.clip([mean - half, mean + half], *bounds)
    return {"mean": mean, "sd": sd, "low": low, "high": high, "replicates": n, "se": sd / np.sqrt(n)}

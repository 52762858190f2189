"""What else the user might try, given the matrix and its fit."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..estimators.base import BaseCoclustering
from ..estimators.gaussian import ParameterWiseCoclustering, TraditionalCoclustering

_WIDE = 4  # columns for each row, from which ICL-BIC was seen to merge real column clusters
_FEW_VALUES = 12  # no common scale of answers has more levels
_MOSTLY_ZEROS = 0.5
_HEAVY_KURTOSIS = 4.5  # a Gaussian's is 3, and a t's with 8 degrees of freedom 4.5
_CLEAR_SKEWNESS = 0.7  # about that of a gamma distribution with shape 8
_LEAST_RESIDUALS = 200  # below this, the sample skewness and kurtosis say little
_RESIDUAL_ROWS = 500  # enough to judge a shape, and quick on a large matrix


def advise_on_values(frame: pd.DataFrame) -> Iterator[str]:
    """For a matrix that is about to be fitted as real numbers. It comes first, since that fit may be a long one."""
    cells = frame.to_numpy().ravel("K")
    distinct = pd.unique(cells)
    distinct = distinct[distinct == distinct]
    if len(distinct) < 2:
        return
    few, counts = len(distinct) <= _FEW_VALUES, 0 <= distinct.min() <= 1 and (distinct == distinct.round()).all()
    if counts and (not few or (cells == 0).mean() > _MOSTLY_ZEROS):
        yield "The values look like counts: try --family poisson or --family negative-binomial."
    if few:
        yield (
            f"The matrix shows only {len(distinct)} distinct values: if they are ordered answers, try --family "
            "ordinal, and if they are codes, --family categorical."
        )


def _advise_on_residuals(model: ParameterWiseCoclustering | TraditionalCoclustering, X: np.ndarray) -> Iterator[str]:
    step = -(-len(X) // _RESIDUAL_ROWS)
    values = X[::step]
    if len(pd.unique(values[values == values])) <= _FEW_VALUES:
        return
    means, variances = (table[model.row_labels_[::step]] for table in model.blocks_.by_column())
    errors = (model.preparation_.observe_rows(values).values - means) / np.sqrt(variances)
    errors = errors[errors == errors]
    if len(errors) < _LEAST_RESIDUALS or not errors.any():
        return
    skewness, kurtosis = (np.mean(errors**power) / np.mean(errors**2) ** (power / 2) for power in (3, 4))
    if abs(np.mean(np.sign(errors))) > 0.1 and abs(skewness) > _CLEAR_SKEWNESS:
        yield f"The residuals are skewed (skewness {skewness:.1f}): try --family skew-t."
    elif kurtosis > _HEAVY_KURTOSIS:
        yield f"The residuals have heavy tails (kurtosis {kurtosis:.1f}, against 3): try --family student-t."


def advise_on_fit(arguments: Namespace, model: BaseCoclustering, frame: pd.DataFrame) -> Iterator[str]:
    n, p = frame.shape
    if arguments.preset:
        return
    if arguments.command == "select" and arguments.criterion != "marginal" and p >= _WIDE * n:
        yield "With so many more columns than rows, ICL-BIC merges real column clusters: try --criterion marginal."
    if isinstance(model, ParameterWiseCoclustering | TraditionalCoclustering):
        yield from _advise_on_residuals(model, frame.to_numpy())

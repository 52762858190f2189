"""What else the user might try, given the matrix and its fit."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..estimators.coclustering import BaseCoclustering
from ..estimators.structure import by_column, family
from ..estimators.units import convert
from ..families.gaussian import Gaussian
from ..fitting.resolution import even_sample

_WIDE = 4  # columns a row
_FEW_VALUES = 12
_HEAVY_KURTOSIS = 4.5  # a Gaussian's is 3, and a t's with 8 degrees of freedom 4.5
_CLEAR_SKEWNESS = 0.7


def _family(model: BaseCoclustering, values: np.ndarray) -> Iterator[str]:
    sample = even_sample(values, 500, 500)
    if (n_values := len(np.unique(sample[sample == sample]))) <= _FEW_VALUES:
        yield f"The matrix shows only {n_values} distinct values: if they are ordered answers, try --family ordinal."
        return
    if not isinstance(family(model), Gaussian):
        return
    step = -(-len(values) // 500)
    means, variances = (table[model.row_labels_[::step]] for table in by_column(model))
    errors = (convert(model, values[::step]).values - means) / np.sqrt(variances)
    errors = errors[errors == errors]
    if len(errors) < 200 or not errors.any():
        return
    skewness, kurtosis = (np.mean(errors**power) / np.mean(errors**2) ** (power / 2) for power in (3, 4))
    lopsided = abs(np.mean(np.sign(errors))) > 0.1 and abs(skewness) > _CLEAR_SKEWNESS
    if lopsided:
        yield f"The residuals are skewed (skewness {skewness:.1f}): try --family skew-t."
    elif kurtosis > _HEAVY_KURTOSIS:
        yield f"The residuals have heavy tails (kurtosis {kurtosis:.1f}, against 3): try --family student-t."


def advise(arguments: Namespace, model: BaseCoclustering, frame: pd.DataFrame) -> Iterator[str]:
    n, p = frame.shape
    if arguments.preset:
        return
    if arguments.command == "select" and arguments.criterion != "marginal" and p >= _WIDE * n:
        yield "With so many more columns than rows, ICL-BIC merges real column clusters: try --criterion marginal."
    if arguments.family != "ordinal":
        yield from _family(model, frame.to_numpy())

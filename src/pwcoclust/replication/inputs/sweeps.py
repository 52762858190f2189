"""From a simulation setting to the data-generating design at each point of its sweep."""

import inspect
from itertools import product
from typing import Any

import numpy as np

from ...simulation import Design

Setting = dict[str, Any]


def points(setting: Setting) -> list[dict[str, float]]:
    return [dict(zip(setting["sweep"], values, strict=True)) for values in product(*setting["sweep"].values())]


def design_at(setting: Setting, point: dict[str, float]) -> Design:
    """Separation scales the means about their average; contrast does the same to the log variances."""
    values: Setting = setting | point
    design = Design(**{name: values[name] for name in inspect.signature(Design).parameters})
    if values["mean_separation"] != 1:
        design.means = design.means.mean() + values["mean_separation"] * (design.means - design.means.mean())
    if values["variance_contrast"] != 1:
        typical = np.exp(np.log(design.variances).mean())
        design.variances = typical * (design.variances / typical) ** values["variance_contrast"]
    return design

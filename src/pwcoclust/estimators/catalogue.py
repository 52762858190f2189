"""The estimators by name, for settings, the command and model files."""

import os
from typing import Any

import numpy as np

from . import model_file
from .coclustering import BaseCoclustering
from .gaussian import ParameterWiseCoclustering, TraditionalCoclustering
from .ordinal import OrdinalCoclustering
from .skew_t import SkewTCoclustering, StudentTCoclustering
from .structure import by_axis, family, structure, tables

FAMILIES: dict[str, type[BaseCoclustering]] = {
    "gaussian": ParameterWiseCoclustering,
    "student_t": StudentTCoclustering,
    "skew_t": SkewTCoclustering,
    "ordinal": OrdinalCoclustering,
}


def make_model(family_name: str, shared: bool, **options: Any) -> BaseCoclustering:
    if shared and family_name == "gaussian":
        return TraditionalCoclustering(**options)
    return FAMILIES[family_name](**options, **({"shared_partition": True} if shared else {}))


def _check_consistent(model: BaseCoclustering) -> None:
    """The kernels do not check bounds, so a file's arrays must agree with each other before they get there."""
    parts, shares = structure(model), by_axis(model, "proportions")
    for name, labels, own in zip(parts.partitions, by_axis(model, "labels"), shares, strict=True):
        in_range = labels.dtype.kind in "iu" and labels.min() >= 0 and labels.max() < len(own)
        length = len(labels) if name == "row" else model.n_features_in_
        if not in_range or labels.shape != (length,) or own.ndim != 1 or not own.min() > 0:
            raise ValueError(f"the {name} labels or proportions do not fit the parameters")
    for parameter, table, axis in zip(parts.parameters, tables(model), parts.axes, strict=True):
        if table.shape != (len(shares[0]), len(shares[axis])) or not np.isfinite(table).all():
            raise ValueError(f"the {parameter.name} are not valid, or do not fit the proportions")
    if hasattr(model, "levels_") and not (model.modes_[..., None] == model.levels_).any(axis=-1).all():
        raise ValueError("the modes are not among the levels")
    family(model).check(*tables(model))


def load_model(path: str | os.PathLike[str]) -> BaseCoclustering:
    """Open a file written by `save`. It is read as data: nothing in it is executed."""
    name, parameters, fitted = model_file.read(path)
    try:
        kinds: list[type[BaseCoclustering]] = [TraditionalCoclustering, *FAMILIES.values()]
        model = {kind.__name__: kind for kind in kinds}[name](**parameters)
        for key in (key for key in fitted if key.endswith("_") and key[0] != "_"):
            setattr(model, key, fitted[key])
        _check_consistent(model)
    except (LookupError, TypeError, AttributeError, ValueError) as error:
        raise ValueError(f"{path} is a damaged model file ({error})") from error
    return model

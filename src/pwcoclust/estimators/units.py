"""Between the data's units and those that a model was fitted in."""

from typing import Any, NamedTuple

import numpy as np

from ..fitting.matrix import find_moments
from ..validation import check_choice
from . import expression
from .expression import Expression, SampleEffects


def _expression(model: Any) -> Expression | None:
    if not hasattr(model, "normalization_"):
        return None
    return Expression(*(getattr(model, f"{field}_") for field in Expression._fields))


class Converted(NamedTuple):
    values: np.ndarray  # in the model's units
    effects: SampleEffects | None


def convert(model: Any, values: np.ndarray) -> Converted:
    values, effects = recipe.apply(values) if (recipe := _expression(model)) else (values, None)
    if hasattr(model, "column_scales_"):
        values = (values - model.column_centres_) / model.column_scales_
    return Converted(values, effects)


def learn_units(model: Any, values: np.ndarray) -> np.ndarray:
    """Store in the model what `normalize` and `standardize` ask for, and return the converted matrix."""
    if model.normalize is not None:
        check_choice("normalize", model.normalize, ("expression", None))
        recipe, model.normalization_ = expression.learn(values)
        vars(model).update({f"{field}_": value for field, value in recipe._asdict().items()})
    if check_choice("standardize", model.standardize, (False, True)):
        moments = find_moments(convert(model, values).values)
        model.column_centres_, model.column_scales_ = moments.means, np.where(moments.spreads > 0, moments.spreads, 1.0)
    return convert(model, values).values


def restore(model: Any, values: np.ndarray, effects: SampleEffects | None = None) -> np.ndarray:
    """Back to the data's units. Without effects, as for a typical sample."""
    if hasattr(model, "column_scales_"):
        values = values * model.column_scales_ + model.column_centres_
    if recipe := _expression(model):
        values = recipe.undo(values, effects or SampleEffects(1.0, 0.0, recipe.typical_spread))
    return values


def log_jacobians(model: Any, original: np.ndarray, effects: SampleEffects | None) -> np.ndarray | float:
    """What turns each row's log density in the model's units into one in the data's."""
    slopes = [-np.log(model.column_scales_)] if hasattr(model, "column_scales_") else []
    if (recipe := _expression(model)) and effects:
        slopes.append(recipe.log_slopes(original, effects))
    return np.where(np.isnan(original), 0, sum(slopes)).sum(axis=1) if slopes else 0.0

"""The preparation of a model that release 0.3 or an earlier one saved or pickled as loose attributes."""

from collections.abc import Mapping
from typing import Any

from .answers import Answers
from .centring import Centring
from .counts import Counts
from .measurements import Floors, Measurements
from .normalising import Normaliser
from .preparation import Preparation
from .standardising import Standardiser


def _measurements(state: Mapping[str, Any]) -> Measurements:
    normaliser = standardiser = centring = floors = None
    if "normalization_" in state:
        learnt = "log_offset_", "mean_counts_", "gene_levels_", "typical_spread_", "non_negative_", "normalization_"
        normaliser = Normaliser(*(state[name] for name in learnt))._replace(
            sample_effects=state.get("sample_effects_"), smearing=state.get("smearing_")
        )
    if "column_scales_" in state:
        standardiser = Standardiser(state["column_centres_"], state["column_scales_"])
    if "column_levels_" in state:
        center = state["center"]
        centring = Centring(center != "columns", center != "rows", state["row_levels_"], state["column_levels_"])
    if "min_variance_" in state:
        floors = Floors(state["min_variance_"], state["min_variance"] != "auto")
    return Measurements(normaliser, standardiser, centring, floors)


def preparation_from_attributes(state: Mapping[str, Any]) -> Preparation:
    """`state` has the model's arguments and its fitted attributes."""
    if "levels_" in state:
        return Answers(state["levels_"], state.get("levels_origin_"), ordered="modes_" in state)
    if "row_effects_" in state:
        return Counts(state["row_effects_"], state["column_effects_"], state["whole_counts_"])
    return _measurements(state)

"""Check a fit of the engine against `paper.py`, which shares no code with it."""

from collections.abc import Sequence

import numpy as np

from ... import paper
from ...estimators.single import FamilyCoclustering

_TOLERANCE = 1e-9  # relative. The two add the same numbers in different orders


def differences_from(model: FamilyCoclustering | None, x: np.ndarray, size: Sequence[int], seed: int) -> list[str]:
    """The names of the results in which they differ. `model` is None if every try of the engine failed."""
    try:
        plain = paper.fit(x, size, seed)
    except paper.DegenerateChainError:
        return [] if model is None else ["failed"]
    if model is None:
        return ["failed"]
    labels = model.blocks_.labels
    expected = {"row_labels": labels[0], "mean_labels": labels[1], "variance_labels": labels[-1]}
    expected |= {name: getattr(model, f"{name}_") for name in ("means", "variances", "icl_bic")}
    return [
        name for name, own in expected.items() if not np.allclose(getattr(plain, name), own, _TOLERANCE, _TOLERANCE)
    ]

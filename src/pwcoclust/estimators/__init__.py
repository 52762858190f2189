"""The models as scikit-learn estimators. Pickles name this package, so the classes stay importable from it.

Each is imported on first use, so that a fit loads no family but its own.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .categorical import CategoricalCoclustering as CategoricalCoclustering
    from .counts import NegativeBinomialCoclustering as NegativeBinomialCoclustering
    from .counts import PoissonCoclustering as PoissonCoclustering
    from .gaussian import ParameterWiseCoclustering as ParameterWiseCoclustering
    from .gaussian import TraditionalCoclustering as TraditionalCoclustering
    from .mixed import MixedCoclustering as MixedCoclustering
    from .ordinal import OrdinalCoclustering as OrdinalCoclustering
    from .skew_t import SkewTCoclustering as SkewTCoclustering
    from .skew_t import StudentTCoclustering as StudentTCoclustering

_HOMES = {
    "CategoricalCoclustering": "categorical",
    "MixedCoclustering": "mixed",
    "NegativeBinomialCoclustering": "counts",
    "OrdinalCoclustering": "ordinal",
    "ParameterWiseCoclustering": "gaussian",
    "PoissonCoclustering": "counts",
    "SkewTCoclustering": "skew_t",
    "StudentTCoclustering": "skew_t",
    "TraditionalCoclustering": "gaussian",
}
__all__ = list(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

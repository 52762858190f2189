"""The models as scikit-learn estimators. Pickles name this package, so the classes stay importable from it."""

from .catalogue import load_model
from .gaussian import ParameterWiseCoclustering, TraditionalCoclustering
from .ordinal import OrdinalCoclustering
from .skew_t import SkewTCoclustering, StudentTCoclustering

__all__ = [
    "OrdinalCoclustering",
    "ParameterWiseCoclustering",
    "SkewTCoclustering",
    "StudentTCoclustering",
    "TraditionalCoclustering",
    "load_model",
]

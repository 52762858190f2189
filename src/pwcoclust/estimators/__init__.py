"""The models as scikit-learn estimators. Pickles name this package, so the classes stay importable from it."""

from .categorical import CategoricalCoclustering
from .counts import NegativeBinomialCoclustering, PoissonCoclustering
from .gaussian import ParameterWiseCoclustering, TraditionalCoclustering
from .mixed import MixedCoclustering
from .ordinal import OrdinalCoclustering
from .skew_t import SkewTCoclustering, StudentTCoclustering

__all__ = [
    "CategoricalCoclustering",
    "MixedCoclustering",
    "NegativeBinomialCoclustering",
    "OrdinalCoclustering",
    "ParameterWiseCoclustering",
    "PoissonCoclustering",
    "SkewTCoclustering",
    "StudentTCoclustering",
    "TraditionalCoclustering",
]

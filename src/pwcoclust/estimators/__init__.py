"""The models as scikit-learn estimators. Pickles name this package, so the classes stay importable from it."""

from .gaussian import ParameterWiseCoclustering, TraditionalCoclustering, load_model

__all__ = ["ParameterWiseCoclustering", "TraditionalCoclustering", "load_model"]

"""Parameter-wise model-based co-clustering. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import Any

__version__ = "0.2.0"

# Imported on first use: numba, scikit-learn and matplotlib take seconds, and most callers need only some of them.
_HOMES = {
    "CoclusteringWarning": "validation",
    "ICLSearch": "search",
    "OrdinalCoclustering": "estimators",
    "ParameterWiseCoclustering": "estimators",
    "SkewTCoclustering": "estimators",
    "StudentTCoclustering": "estimators",
    "TraditionalCoclustering": "estimators",
    "load_model": "estimators",
    "plot_coclusters": "plotting",
    "plot_search": "plotting",
    "plot_trace": "plotting",
    "read_matrix": "reading",
    "simulate": "simulation",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pwcoclust' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

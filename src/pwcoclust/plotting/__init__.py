"""Pictures of fitted models. Each function draws on the matplotlib object it is given, or a new one, and returns it."""

from importlib import import_module
from typing import Any

# Imported on first use, so that a figure which needs only the colours does not wait for scikit-learn and numba.
_HOMES = {
    "plot_coclusters": "heatmaps",
    "plot_dendrogram": "dendrogram",
    "plot_profiles": "profiles",
    "plot_search": "curves",
    "plot_trace": "traces",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)

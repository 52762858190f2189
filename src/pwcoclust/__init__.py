"""Parameter-wise model-based co-clustering. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from . import released_names

__version__ = "0.5.0"

# Editors and type checkers read these imports. At run time each name is imported on first use, because numba,
# scikit-learn and matplotlib take seconds and most callers need only some of them.
if TYPE_CHECKING:
    from .estimators import (
        CategoricalCoclustering,
        MixedCoclustering,
        NegativeBinomialCoclustering,
        OrdinalCoclustering,
        ParameterWiseCoclustering,
        PoissonCoclustering,
        SkewTCoclustering,
        StudentTCoclustering,
        TraditionalCoclustering,
    )
    from .model_file import load_model
    from .plotting.curves import plot_search
    from .plotting.dendrogram import plot_dendrogram
    from .plotting.heatmaps import plot_coclusters
    from .plotting.profiles import plot_profiles
    from .plotting.traces import plot_trace
    from .presets import fit_expression
    from .reading import read_matrix
    from .report import write_report
    from .search import ICLSearch
    from .simulation import simulate
    from .stability import assess_stability
    from .validation import CoclusteringWarning

__all__ = [
    "CategoricalCoclustering",
    "CoclusteringWarning",
    "ICLSearch",
    "MixedCoclustering",
    "NegativeBinomialCoclustering",
    "OrdinalCoclustering",
    "ParameterWiseCoclustering",
    "PoissonCoclustering",
    "SkewTCoclustering",
    "StudentTCoclustering",
    "TraditionalCoclustering",
    "assess_stability",
    "fit_expression",
    "load_model",
    "plot_coclusters",
    "plot_dendrogram",
    "plot_profiles",
    "plot_search",
    "plot_trace",
    "read_matrix",
    "simulate",
    "write_report",
]

_HOMES = {  # of the names that are not in `estimators`
    "CoclusteringWarning": "validation",
    "ICLSearch": "search",
    "assess_stability": "stability",
    "fit_expression": "presets",
    "load_model": "model_file",
    "plot_coclusters": "plotting.heatmaps",
    "plot_dendrogram": "plotting.dendrogram",
    "plot_profiles": "plotting.profiles",
    "plot_search": "plotting.curves",
    "plot_trace": "plotting.traces",
    "read_matrix": "reading",
    "simulate": "simulation",
    "write_report": "report",
}

released_names.install()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pwcoclust' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES.get(name, 'estimators')}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

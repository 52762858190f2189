"""Pictures of fitted models. Each function draws on the matplotlib object it is given, or a new one, and returns it."""

from .curves import plot_search, plot_trace
from .heatmaps import plot_coclusters

__all__ = ["plot_coclusters", "plot_search", "plot_trace"]

"""Simulation studies for anyone: a generator draws a `Truth`, each method gives an `Estimate`, and measures compare.

A setting names these functions, from its own Python file or among the built-in ones. See docs/extending.md.
"""

from .interface import Estimate, Truth

__all__ = ["Estimate", "Truth"]

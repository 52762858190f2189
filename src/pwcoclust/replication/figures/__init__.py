"""Figures, each written as PDF and as PNG."""

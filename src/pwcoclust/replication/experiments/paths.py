"""The paths of the greedy searches, as the results write them."""

import pandas as pd


def traditional_paths(resamples: pd.DataFrame) -> list[list[tuple[int, ...]]]:
    """The sizes through which each sample's traditional greedy search went."""
    paths = resamples["traditional_path"].dropna() if "traditional_path" in resamples else ()
    return [[tuple(map(int, size.split("x"))) for size in path.split()] for path in paths]

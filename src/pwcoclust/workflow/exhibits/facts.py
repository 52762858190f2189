"""The numbers that a document's prose quotes, by name.

A name is a path such as `jester.resamples.row_ari.median`. A number that cannot be had is absent, and the document then
marks the conclusion that needs it.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

Facts = Iterator[tuple[str, Any]]  # a value is a number, or a dict or Series of them


def value_range(values: pd.Series) -> dict[str, float]:
    values = values.dropna()
    return {"least": values.min(), "median": values.median(), "most": values.max(), "count": len(values)}


def read_results(paths: Iterable[str]) -> dict[str, pd.DataFrame]:
    return {f"{Path(path).parent.name}/{Path(path).stem}": pd.read_csv(path) for path in paths}


def gather_facts(
    results: dict[str, pd.DataFrame], by_table: Mapping[str, Callable[[pd.DataFrame], Facts]]
) -> dict[str, float]:
    """`results` holds the tidy tables under names such as `jester/grid`, and `by_table` says what each kind gives."""
    facts: dict[str, float] = {}
    for path, table in results.items():
        study, analysis = path.split("/")
        if analysis not in by_table:
            continue
        for name, value in by_table[analysis](table):
            parts = {"": value} if np.isscalar(value) else {f".{key}": own for key, own in value.items()}
            numbers: dict[str, Any] = {key: own for key, own in parts.items() if np.isscalar(own) and np.isfinite(own)}
            facts |= {f"{study}.{analysis}.{name}{key}": float(f"{own:.9g}") for key, own in numbers.items()}
    return facts

"""A fitted model on one HTML page, for a person to read and pass on."""

import os
from typing import Any

import pandas as pd

from ..estimators.base import BaseCoclustering
from ..fitting.resampling import Stability
from ..search import ICLSearch, best_model
from .page import Run, write_page
from .pictures import draw_pictures


def _split(X: Any, describe: Any, model: BaseCoclustering) -> tuple[Any, Any]:
    """If `describe` names columns of X: the fitted matrix, and those columns."""
    names = [describe] if isinstance(describe, str) else describe
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        return X, describe
    if isinstance(X, pd.DataFrame) and set(names) <= set(X.columns):
        fitted = set(getattr(model, "column_names_", ()))
        return X.drop(columns=[name for name in names if name not in fitted]), X[list(names)]
    if len(names) != len(model.row_labels_):
        raise ValueError(
            f"describe must name columns of X, or hold a value for each row, but X lacks one of {names[:8]}"
        )
    return X, describe


def write_report(
    model: BaseCoclustering | ICLSearch,
    X: Any,
    path: str | os.PathLike[str],
    describe: Any = None,
    stability: Stability | None = None,
) -> None:
    """Write one self-contained HTML page on a fit: its findings, its clusters, their profiles and its pictures.

    Parameters
    ----------
    model : fitted estimator or ICLSearch
        A search shows its best model, and how it chose the size.
    X : array, sparse matrix or data frame
        The matrix that was fitted.
    path : str or path
        Where to write. An existing file is replaced only once the new one is complete.
    describe : DataFrame, Series, dict, sequence or column names, optional
        Columns that were not fitted, such as age or batch, to tabulate by cluster. Names are taken from a data frame X,
        which may hold those columns beside the fitted ones.
    stability : result of assess_stability, optional
        By default the model's `stability_`, if it has one. Without either, the page says that stability is unknown.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from pwcoclust import ParameterWiseCoclustering, simulate, write_report
    >>> X = simulate(60, 10, [[0, 1], [5, 3]], [[1], [1]], random_state=0).X
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "report.html")
    ...     write_report(ParameterWiseCoclustering("auto", 2, 1, random_state=0).fit(X), X, path)
    ...     "The row clusters are reproducible" in path.read_text(encoding="utf-8")
    True
    """
    tried, model = model.results_ if isinstance(model, ICLSearch) else None, best_model(model)
    X, describe = _split(X, describe, model)
    stability = getattr(model, "stability_", None) if stability is None else stability
    if (
        stability is not None
        and (len(stability.cluster_jaccard), len(stability.row_support)) != model.row_probabilities_.shape[::-1]
    ):
        raise ValueError("stability was assessed for another model: its numbers of rows or of row clusters differ")
    profiles = model.profiles(X, describe)
    pictures = draw_pictures(model, X, profiles, stability, tried)
    doubts = [f"{text[0].upper()}{text[1:]}." for text in getattr(model, "warnings_", ())]  # earlier releases kept none
    write_page(path, model, X, profiles, stability, pictures, Run(doubts=doubts, tried=tried))

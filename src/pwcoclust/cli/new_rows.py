"""Put the columns of a file of new rows in the order of a fitted model's."""

from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pandas as pd
from scipy import sparse

from ..codebook import Codebook
from ..estimators.base import BaseCoclustering
from ..utils.sparse_frame import SparseFrame
from ..validation import are_positions, warn

Frame: TypeAlias = pd.DataFrame | SparseFrame


def with_column_names(frame: Frame, names: pd.Index) -> Frame:
    return replace(frame, columns=names) if isinstance(frame, SparseFrame) else frame.set_axis(names, axis=1)


def _reindex(frame: Frame, names: list[str], absent_are_missing: bool) -> Frame:
    """A column that the frame lacks holds zeros, unless it is to be missing."""
    if isinstance(frame, pd.DataFrame):
        return frame.reindex(columns=names, fill_value=np.nan if absent_are_missing else 0.0)
    places = frame.columns.get_indexer(names)
    filler = sparse.csr_array(np.full((len(frame), 1), np.nan if absent_are_missing else 0.0))
    values = sparse.hstack([frame.values, filler], format="csr")[:, np.where(places < 0, frame.shape[1], places)]
    return SparseFrame(values, frame.index, pd.Index(names))


def _match_names(frame: Frame, model: BaseCoclustering, long: bool, allow_absent: bool) -> Frame:
    fitted = list(model.column_names_)
    needed = set(model.column_names_[model.column_labels_ >= 0])  # a mixed model may have left some out
    absent, extra = needed - set(frame.columns), set(frame.columns) - set(fitted)
    if are_positions(fitted) and (absent or extra) and not long:
        return frame
    if absent and set(frame.index) >= needed:
        raise ValueError("the model's columns are the rows here; see --transpose")
    if absent == needed:
        raise ValueError(f"the file has none of the model's columns, such as {min(absent)!r}")
    problems = []
    if absent and not (long or allow_absent):  # a long table need not mention every column
        problems.append(
            f"the file lacks {len(absent)} of the model's columns, such as {min(absent)!r}; "
            "--allow-absent-columns takes them as missing"
        )
    if extra:
        lacking = f"the model lacks {len(extra)} of the file's columns, such as {min(extra)!r}"
        if model.READS != "numbers" or allow_absent:  # new documents bring new words, and surveys have comments
            warn(f"{lacking}: they are left out")
        else:
            problems.append(lacking + ("" if long else "; see --skip-column"))
    if problems:
        raise ValueError("; and ".join(problems))
    codebook = Codebook.of_frame(frame) if long else None
    absent_are_zeros = codebook is not None and (isinstance(frame, SparseFrame) or codebook.layout["edges"])
    return _reindex(frame, fitted, absent_are_missing=not absent_are_zeros)


def _with_booleans(frame: pd.DataFrame, model: BaseCoclustering) -> pd.DataFrame:
    """A model from Python may have the levels True and False, which a file can only spell."""
    for _, estimator, columns in model.parts_:
        if estimator.READS == "answers" and estimator.levels_.dtype == bool:
            for j in columns:
                frame.isetitem(j, frame.iloc[:, j].astype(object).replace({"False": 0, "True": 1}).astype(float))
    return frame


def fitted_columns(frame: Frame, model: BaseCoclustering, long: bool, allow_absent: bool) -> Frame:
    """Columns are matched by name if both sides have names, and otherwise by position."""
    if hasattr(model, "column_names_") and not isinstance(frame.columns, pd.RangeIndex):
        frame = _match_names(frame, model, long, allow_absent)
    if frame.shape[1] != model.n_features_in_:
        raise ValueError(f"the model was fitted to {model.n_features_in_} columns, but the file has {frame.shape[1]}")
    frame = with_column_names(frame, pd.Index(getattr(model, "feature_names_in_", range(frame.shape[1]))))
    return _with_booleans(frame, model) if isinstance(frame, pd.DataFrame) else frame

"""The codebook of a fitted model: the one by which its file was read, with the types and levels that were fitted."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from ..codebook import Codebook, Entry
from ..codebook.entries import ANSWER_TYPES, UNUSED, text_of
from ..estimators.base import BaseCoclustering
from ..validation import are_positions


def _fitted_types(model: BaseCoclustering) -> Iterator[tuple[int, str, tuple[str, ...]]]:
    """The position, the type and the levels of each column that is in a group."""
    for _, estimator, columns in model.parts_:
        kind = "count" if estimator.READS == "counts" else "number"
        levels: tuple[str, ...] = ()
        if estimator.READS == "answers":
            kind = "ordinal" if estimator.preparation_.ordered else "categorical"
            levels = tuple(dict.fromkeys(map(text_of, estimator.levels_.tolist())))
        yield from ((column, kind, levels) for column in list(columns))


@cache
def _as_fitted(entry: Entry, kind: str, levels: tuple[str, ...]) -> Entry:
    if entry.type in ANSWER_TYPES and entry.levels == levels and len(levels) == 2:  # which need no order
        return entry
    why = entry.why if entry.type == kind else "as it was fitted (see --family and --group)"
    return entry._replace(role="data", type=kind, levels=levels, why=why)


def _column_names(model: BaseCoclustering) -> list[str]:
    return list(map(str, getattr(model, "column_names_", range(model.n_features_in_))))


def _codebook_as_read(model: BaseCoclustering) -> Codebook:
    """A model from Python or from an earlier release may have none, or one of a frame that was changed since."""
    names, kept = _column_names(model), Codebook.from_text(model.codebook_)
    if kept is not None and kept.data_columns().keys() >= set(names):
        return kept
    entries = kept.entries_of(names) if kept else [Entry()] * len(names)
    layout: dict[str, Any] = {"features": "all"}
    if model.READS == "answers" and hasattr(model, "column_names_") and are_positions(names):
        layout["header"] = False
    entries = [entry._replace(role="data") for entry in entries]
    return Codebook(None if are_positions(names) else names, entries, layout=layout)


def _with_fitted_types(model: BaseCoclustering) -> Codebook:
    codebook, names = _codebook_as_read(model), _column_names(model)
    entries = codebook.entries_of(names)
    fitted = {names[j]: _as_fitted(entries[j], kind, levels) for j, kind, levels in _fitted_types(model)}
    return codebook.with_entries(fitted)


def _unused_columns(codebook: Codebook, model: BaseCoclustering) -> dict[str, Entry]:
    """Those that were read as data, but that the model left out."""
    labels = zip(_column_names(model), model.column_labels_.tolist(), strict=True)
    used = {name for name, label in labels if label >= 0}
    return {name: codebook.entries[k] for name, k in codebook.data_columns().items() if name not in used}


def fitted_codebook(model: BaseCoclustering) -> Codebook:
    """As `codebook.csv` has it."""
    codebook = _with_fitted_types(model)
    unused = _unused_columns(codebook, model)
    why = "the model left it out, as it is constant, empty or has too many answers"
    return codebook.with_entries({name: entry._replace(role="skip", why=why) for name, entry in unused.items()})


def codebook_for_new_rows(model: BaseCoclustering) -> Codebook:
    """Whatever stands in a column that the model does not use, it cannot stop a prediction."""
    codebook = _with_fitted_types(model)
    codebook = codebook.with_entries(dict.fromkeys(_unused_columns(codebook, model), Entry("data", UNUSED)))
    return replace(codebook, entries=[Entry("skip") if own.role == "describe" else own for own in codebook.entries])

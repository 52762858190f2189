"""Fill the page's template. Everything that comes from the data goes in as text, which the template engine escapes."""

import base64
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import jinja2
import numpy as np
import pandas as pd

from .. import __version__
from ..describing.names import cluster_names, short_names, shown_names
from ..describing.numbers import in_one_format
from ..describing.profiles import leading
from ..describing.reproducibility import (
    DOUBTFUL,
    STABLE,
    describe_gaps,
    describe_reproducibility,
    gaps_of,
    rounded_down,
    verdict,
)
from ..estimators.base import BaseCoclustering
from ..fitting.resampling import Stability
from ..fitting.separation import LEAST_GAP
from ..plotting.style import colour
from ..utils.atomic import atomic_file
from ..validation import are_positions
from .columns import column_groups
from .members import named_members

_MOST_CLUSTERS = 150  # of rows, that get a section
_LABEL_WIDTH = 70
_MOST_CHARACTERS = 2000  # of any one text


class Run(NamedTuple):
    """What the command knows beyond the model."""

    source: str | None = None  # the name of the file
    command: str | None = None
    doubts: Sequence[str] = ()
    notes: Sequence[str] = ()  # on how the file was read
    remarks: Sequence[str] = ()
    tried: pd.DataFrame | None = None  # the results of a search
    reworded: Callable[[str], str] = str  # puts the library's sentences in the words of the command


class RowCluster(NamedTuple):
    name: Any
    colour: str
    size: int
    share: float
    jaccard: float | None
    verdict: str | None
    gap: float | None
    members: list[str]
    lines: list[Any]  # of its profile


def _row_clusters(
    model: BaseCoclustering, X: Any, profiles: pd.DataFrame, stability: Stability | None
) -> Iterator[RowCluster]:
    sizes = np.bincount(model.row_labels_, minlength=model.n_row_clusters_)
    prefix = "column " if are_positions(shown_names(model)) else ""
    labels = [f"{prefix}{label}" for label in profiles["label"]]
    profiles = profiles.assign(short=short_names(labels, _LABEL_WIDTH))
    members = named_members(model, X)
    for g, name in enumerate(cluster_names(model)[:_MOST_CLUSTERS]):
        jaccard = None if stability is None or len(sizes) == 1 else float(stability.cluster_jaccard[g])
        lines = list(leading(profiles, name, len(profiles)).itertuples())
        judged = None if jaccard is None else verdict(jaccard)
        gap = None if stability is None or np.isnan(gaps_of(stability)[g]) else float(gaps_of(stability)[g])
        yield RowCluster(name, colour(g), sizes[g], sizes[g] / sizes.sum(), jaccard, judged, gap, members[g], lines)


def _described(profiles: pd.DataFrame) -> Iterator[tuple[str, list[tuple[str, list[str]]]]]:
    """For each column that was not fitted: its label, and a line of cells for its mean or for each of its answers."""
    for _, table in profiles[profiles["role"] == "described"].groupby("column", sort=False):
        lines = []
        for answer, own in table.groupby(table["answer"].map(str), sort=False, dropna=False):
            is_share = own["measure"].iloc[0] == "share"
            shares = ("" if np.isnan(value) else f"{value:.0%}" for value in own["value"])
            cells = list(shares) if is_share else in_one_format(own["value"])
            lines.append((str(answer) if is_share else "mean", cells[:_MOST_CLUSTERS]))
        yield table["label"].iloc[0], lines


def _how_sized(model: Any, tried: pd.DataFrame | None) -> str:
    if tried is not None:
        return "silhouette" if "silhouette" in tried else "search"
    return "auto" if hasattr(model, "stability_") else "given"


def _bounded(value: Any) -> Any:
    return value[:_MOST_CHARACTERS] + "…" if type(value) is str and len(value) > _MOST_CHARACTERS else value


def write_page(
    path: str | os.PathLike[str],
    model: BaseCoclustering,
    X: Any,
    profiles: pd.DataFrame,
    stability: Stability | None,
    pictures: Mapping[str, bytes],
    run: Run,
) -> None:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["count"] = "{:,}".format
    environment.filters["bounded"] = _bounded
    environment.filters["rounded_down"] = rounded_down
    guesses = [f"Group {name!r}: {line}" for name, part, _ in model.parts_ if name for line in part.guesses_]
    text = environment.get_template("report.html.jinja").render(
        model=model,
        run=run,
        n_rows=len(model.row_labels_),
        n_columns=int((model.column_labels_ >= 0).sum()),
        clusters=list(_row_clusters(model, X, profiles, stability)),
        measures=set(profiles["measure"]),
        described=list(_described(profiles)),
        groups=list(column_groups(model, stability)),
        stability=stability,
        reproducibility=[] if stability is None else describe_reproducibility(model, stability),
        separation=[] if stability is None else describe_gaps(model, stability),
        limits={"stable": STABLE, "doubtful": DOUBTFUL, "gap": LEAST_GAP},
        how_sized=_how_sized(model, run.tried),
        guesses=[run.reworded(line) for line in (*model.guesses_, *guesses)],
        pictures={name: base64.b64encode(png).decode() for name, png in pictures.items()},
        call=" ".join(repr(model).split()),
        version=__version__,
    )
    with atomic_file(path) as partial:
        partial.write_text(text, encoding="utf-8", errors="replace")

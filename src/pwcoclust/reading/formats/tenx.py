"""What the files of 10x Genomics have in common: their folders, and their kinds and symbols of features."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..request import Request, listed
from ..table import Table

_GENES = "Gene Expression"
_EVERY_KIND = "all"


def find_matrix(request: Request) -> Path:
    """The matrix in a folder, or in the folders of its genomes or samples. Filtered cells come before raw ones."""
    for depth in range(3):
        if found := sorted(
            request.path.glob("*/" * depth + "*matrix.mtx*"), key=lambda path: ("raw" in path.parent.name, path)
        ):
            names = [str(path.relative_to(request.path)) for path in found]
            if len(found) > 1:
                request.doubt(
                    f"read only {names[0]!r}, though the folder also holds {listed(names[1:], 12)} "
                    "(give another file's path to read that one)"
                )
            return found[0]
    raise ValueError("it is a folder, and holds no matrix.mtx as those of 10x Genomics do")


def with_features(table: Table, symbols: Sequence[str], kinds: Sequence[str], request: Request) -> Table:
    """The genes alone, if there are other features too. A few antibodies' counts could decide every cluster."""
    if not (request.transpose or request.codebook.of_model):
        request.doubt("the genes are the rows and the cells the columns (--transpose clusters the cells as rows)")
    if len(symbols) and table.row_names is not None:
        table.row_labels = dict(zip(table.row_names.tolist(), symbols, strict=True))
    counts = Counter(kinds)
    kind = str(
        request.sheet or request.codebook.layout.get("features") or (_GENES if _GENES in counts else _EVERY_KIND)
    )
    if request.sheet is not None and kind not in (*counts, _EVERY_KIND):
        raise ValueError(f"--sheet: the kinds of features are {listed([*counts, _EVERY_KIND])}, not {kind!r}")
    request.layout["features"] = kind
    if len(counts) < 2 or kind not in counts:
        return table
    others = " and ".join(f"{count:,} of {other!r}" for other, count in counts.items() if other != kind)
    request.doubt(
        f"used the {counts[kind]:,} features of {kind!r}, and left out {others} "
        f"(--sheet picks another kind, or {_EVERY_KIND!r})"
    )
    return table.take(np.flatnonzero(np.array(kinds) == kind))

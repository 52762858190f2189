"""The paper's Tables 7 and 8, which any data set gets: the two models' clusters against each other."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from ...catalogue import FAMILIES
from ...studies.protocols import REPLICATION
from ...workflow.exhibits.wording import label
from .notation import paper_table_step
from .paper import REPLICATED

SOURCES = {REPLICATION: REPLICATED, "default": "Our default"}

_MOST_PERMUTED = 8  # rows of a cross-table, all of whose orders are tried


def _blocks(cells: pd.DataFrame, parts: Sequence[str]) -> list[np.ndarray]:
    return [
        cells[cells["part"] == part].pivot(index="row", columns="column", values="count").to_numpy() for part in parts
    ]


def renumber(ours: list[np.ndarray], published: list[np.ndarray]) -> list[np.ndarray]:
    """Cross-tables that share their rows, with their clusters ordered to lie nearest the published ones."""
    if [block.shape for block in ours] != [block.shape for block in published] or len(ours[0]) > _MOST_PERMUTED:
        return ours
    best, least = ours, np.inf
    for order in permutations(range(len(ours[0]))):
        blocks, distance = [], 0
        for own, theirs in zip(ours, published, strict=True):
            costs = np.abs(theirs[:, :, None] - own[list(order), None, :]).sum(axis=0)
            places, columns = linear_sum_assignment(costs)
            blocks.append(own[np.ix_(order, columns)])
            distance += costs[places, columns].sum()
        if distance < least:
            best, least = blocks, distance
    return best


def _lay_out(blocks: list[np.ndarray], titles: Sequence[str], rows_title: str) -> pd.DataFrame:
    """Cross-tables side by side, with clusters numbered from 1 as in the paper."""
    names = [f"{title} {k + 1}" for title, block in zip(titles, blocks, strict=True) for k in range(block.shape[1])]
    table = pd.DataFrame(np.hstack(blocks), columns=names, dtype=object)
    table.insert(0, rows_title, [str(k + 1) for k in table.index])
    return table


def _crossed(
    crosstables: pd.DataFrame,
    published: pd.DataFrame | None,
    parts: Sequence[str],
    titles: Sequence[str],
    rows_title: str,
) -> pd.DataFrame:
    """Without published tables, that of the first protocol alone."""
    by_protocol = {protocol: _blocks(cells, parts) for protocol, cells in crosstables.groupby("protocol", sort=False)}
    if published is None:
        return _lay_out(next(iter(by_protocol.values())), titles, rows_title)
    theirs = _blocks(published, parts)
    blocks = {
        source: renumber(by_protocol[protocol], theirs)
        for protocol, source in SOURCES.items()
        if protocol in by_protocol
    }
    tables = {source: _lay_out(own, titles, rows_title) for source, own in ({"Published": theirs} | blocks).items()}
    return pd.concat(tables, names=["Source", None]).reset_index(level="Source")


@paper_table_step
def columns(crosstables: pd.DataFrame, family: str, published: pd.DataFrame | None = None) -> pd.DataFrame:
    """Results call the first two column partitions by the Gaussian's names; the table uses the family's."""
    titles = [label(name) for name in FAMILIES[family].partitions[:2]]
    return _crossed(crosstables, published, ["mean", "variance"], titles, "Traditional")


@paper_table_step
def rows(crosstables: pd.DataFrame, published: pd.DataFrame | None = None) -> pd.DataFrame:
    return _crossed(crosstables, published, ["row"], ["Trad."], "Parameter-wise")

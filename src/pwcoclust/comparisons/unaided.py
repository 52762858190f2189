"""Counts whose number of classes no method is told: our automatic choice, and what users run today."""

import random
from collections.abc import Iterator
from typing import Any

import igraph  # type: ignore[import-untyped]
import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.utils.extmath import randomized_svd

from ..estimators import PoissonCoclustering
from ..families.spectral import KMEANS_DECIMALS, spectral_points
from ..utils.agreement import ari
from ..utils.sparse_frame import SparseFrame
from ..workflow.job import Record
from .counts import poisson_labels

# The usual recipe for single cells, with scanpy's defaults.
_GENES, _MEAN_BINS, _COMPONENTS, _NEIGHBOURS = 2000, 20, 50, 15
_BISECTIONS = 40
_RESOLUTIONS = {"leiden": 1.0, "leiden_coarse": 0.5}
_KMEANS_COUNTS, _KMEANS_STARTS = range(2, 21), 3
_CONSTANT = 5


def _variable_genes(scaled: sparse.csr_array) -> np.ndarray:
    """Those whose ratio of variance to mean is highest among genes of a similar mean."""
    means = scaled.mean(axis=0)
    variances = scaled.power(2).mean(axis=0) - means**2
    genes = pd.DataFrame({"mean": means, "variance": variances}).query("variance > 0")
    dispersions = np.log(genes["variance"] / genes["mean"])
    peers = dispersions.groupby(pd.cut(np.log1p(genes["mean"]), _MEAN_BINS), observed=True)
    scores = ((dispersions - peers.transform("mean")) / peers.transform("std")).fillna(1)  # a gene without peers
    return np.sort(scores.round(KMEANS_DECIMALS).sort_values(ascending=False, kind="stable").index[:_GENES])


def cell_points(counts: sparse.csr_array) -> np.ndarray:
    """Principal components of the variable genes' logs, after scaling each cell to the median depth."""
    depths = counts.sum(axis=1).clip(1)
    scaled = sparse.csr_array(counts.multiply(np.median(depths) / depths[:, None]))
    logs = np.log1p(scaled[:, _variable_genes(scaled)].toarray())
    vectors, values, _ = randomized_svd(logs - logs.mean(axis=0), min(_COMPONENTS, *logs.shape), random_state=0)
    return (vectors * values).round(KMEANS_DECIMALS)


def distances_between(points: np.ndarray) -> np.ndarray:
    """The rounded points become whole numbers, whose products are exact, so every CPU finds the same neighbours."""
    whole = (points * 10**KMEANS_DECIMALS).round()
    squares = (whole**2).sum(axis=1)
    return np.sqrt(squares[:, None] - 2 * (whole @ whole.T) + squares)


def neighbour_graph(distances: np.ndarray) -> sparse.coo_array:
    """The upper triangle of UMAP's weights between each row and its nearest neighbours, on which scanpy runs Leiden.

    A weight falls off exponentially beyond the nearest neighbour, so fast that a row's weights sum to log2 of their
    number. Two rows are joined as strongly as either one chooses the other.
    """
    others = np.where(np.eye(len(distances), dtype=bool), np.inf, distances)
    n_nearest = min(_NEIGHBOURS, len(distances)) - 1
    others[others > np.partition(others, n_nearest, axis=1)[:, [n_nearest]]] = np.inf  # equal values sort quickly
    nearest = np.argsort(others, axis=1, kind="stable")[:, :n_nearest]
    gaps = np.take_along_axis(others, nearest, axis=1)
    gaps -= gaps[:, :1].copy()
    low, high = np.zeros((len(gaps), 1)), gaps[:, -1:] + 1  # bounds on each row's scale
    for _ in range(_BISECTIONS):
        weights = np.exp(-gaps / (scales := (low + high) / 2))
        too_wide = weights.sum(axis=1, keepdims=True) > np.log2(_NEIGHBOURS)
        low, high = np.where(too_wide, low, scales), np.where(too_wide, scales, high)
    rows = np.repeat(np.arange(len(nearest)), nearest.shape[1])
    chosen = sparse.csr_array((weights.round(KMEANS_DECIMALS).ravel(), (rows, nearest.ravel())), distances.shape)
    return sparse.triu(chosen + chosen.T - chosen * chosen.T, format="coo")


def leiden(distances: np.ndarray, seed: int) -> Iterator[tuple[str, np.ndarray]]:
    weights = neighbour_graph(distances)
    graph = igraph.Graph(len(distances), np.column_stack(weights.coords).tolist())
    for method, resolution in _RESOLUTIONS.items():
        igraph.set_random_number_generator(random.Random(seed))
        found = graph.community_leiden("modularity", weights.data.tolist(), resolution=resolution, n_iterations=2)
        yield method, np.array(found.membership)


def silhouette(distances: np.ndarray, labels: np.ndarray) -> float:
    """scikit-learn's `silhouette_score` gives the same, but takes longer than the k-means that it judges."""
    _, clusters, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    members = np.eye(len(sizes), dtype=bool)[clusters]
    totals = distances @ members
    within = totals[members] / (sizes[clusters] - 1).clip(1)
    to_nearest = np.where(members, np.inf, totals / sizes).min(axis=1)
    widths = (to_nearest - within) / np.maximum(within, to_nearest).clip(1e-300)
    return float(np.where(sizes[clusters] > 1, widths, 0).mean())


def kmeans_by_silhouette(points: np.ndarray, distances: np.ndarray, seed: int) -> np.ndarray:
    counts = [count for count in _KMEANS_COUNTS if count < len(points)]
    tried = [KMeans(count, n_init=_KMEANS_STARTS, random_state=seed).fit_predict(points) for count in counts]
    return max(tried, key=lambda labels: round(silhouette(distances, labels), 6))


def _partitions(x: sparse.csr_array, of_cells: bool, seed: int) -> Iterator[tuple[str, np.ndarray]]:
    yield "automatic", PoissonCoclustering("auto", "auto", random_state=seed).fit(x).row_labels_
    yield "five_clusters", poisson_labels(x, _CONSTANT, seed)
    points = cell_points(x) if of_cells else spectral_points(x, _COMPONENTS)
    distances = distances_between(points)
    yield from leiden(distances, seed)
    yield "kmeans_silhouette", kmeans_by_silhouette(points, distances, seed)


def compare(frame: SparseFrame, classes: np.ndarray, seed: int, entry: dict[str, Any]) -> list[Record]:
    return [
        {
            "cells": entry["cells"],
            "method": method,
            "ari": ari(classes, labels),
            "clusters": len(set(labels)),
        }
        for method, labels in _partitions(frame.values, entry["cells"], seed)
    ]

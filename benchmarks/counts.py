"""The count models against scikit-learn's k-means, against a sparse product, and as the matrix grows."""

import time
from functools import partial

import numpy as np
from measure import peak_bytes, real_counts, seconds
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.feature_extraction.text import TfidfTransformer

from pwcoclust import NegativeBinomialCoclustering, PoissonCoclustering
from pwcoclust.fitting.chain import Chain

_CLASSES = {"cstr": 4, "classic3": 3, "WebACE": 20, "reviews": 5, "zeisel": 3, "20Newsgroups": 20}
_OPTIONS = {"random_state": 0, "verbose": False}
_SWEEPS = 20


def _sweep_seconds(model: PoissonCoclustering, x: sparse.csr_array) -> float:
    """Of a chain that goes on from the fit."""
    matrix = model.fitted_matrix(x)
    chain = Chain(matrix, matrix.size(model.blocks_.counts))
    chain.seed(np.random.default_rng(0))
    chain.assign(model.blocks_.labels)
    chain.run(2)
    return seconds(partial(chain.run, _SWEEPS)) / _SWEEPS


def _against_rivals() -> None:
    x, model = real_counts("20Newsgroups")[0], PoissonCoclustering(20, 60, **_OPTIONS)
    weights = TfidfTransformer().fit_transform(sparse.csr_matrix(x.tocoo()))
    kmeans, ours = seconds(partial(KMeans(20, n_init=10, random_state=0).fit, weights)), seconds(partial(model.fit, x))
    megabytes = peak_bytes(partial(model.fit, x)) / 1e6
    print(f"Poisson fit of 20Newsgroups at (20, 60): {ours:.1f} s, {ours / kmeans:.2f} of k-means, {megabytes:.0f} MB")
    product = np.median([seconds(partial(x.dot, np.ones(x.shape[1]))) for _ in range(_SWEEPS)])
    sweep = _sweep_seconds(model, x)
    print(f"  one sweep {1000 * sweep:.1f} ms, {sweep / product:.1f} sparse matrix-vector products")


def _negative_binomial() -> None:
    print("Default negative binomial fit with four dispersion clusters, over the Poisson's")
    for name, n_classes in _CLASSES.items():
        x, size = real_counts(name)[0], (n_classes, max(30, 3 * n_classes))
        poisson = seconds(partial(PoissonCoclustering(*size, **_OPTIONS).fit, x))
        ours = seconds(partial(NegativeBinomialCoclustering(*size, 4, **_OPTIONS).fit, x))
        print(f"  {name:14}{ours:5.1f} s over {poisson:4.1f} s: {ours / poisson:.1f}")


def _topics(n: int, p: int, words_per_row: int = 100) -> sparse.csr_array:
    """Ten topics. A third of a row's words come from its topic's tenth of the columns."""
    rng, rows = np.random.default_rng(0), np.repeat(np.arange(n, dtype=np.int32), words_per_row)
    columns = rng.integers(p, size=len(rows), dtype=np.int32)
    columns = np.where(rng.random(len(rows)) < 1 / 3, columns - columns % 10 + rows % 10, columns)
    return sparse.csr_array((np.ones(len(rows)), (rows, columns)), (n, p))


def _growth() -> None:
    print("Poisson fits of synthetic documents: ns and bytes for each stored cell")
    for n, p in ((20_000, 5000), (200_000, 50_000)):
        x = _topics(n, p)
        for size in ((10, 30), ("auto", "auto")):
            model = PoissonCoclustering(*size, **_OPTIONS)
            start = time.perf_counter()
            memory = peak_bytes(partial(model.fit, x)) / x.nnz  # a large fit allocates too seldom to be slowed by this
            per_cell = 1e9 * (time.perf_counter() - start) / x.nnz
            print(f"  {x.nnz:>11,} cells {size!s:17}{per_cell:6.0f} {memory:5.0f}, {model.n_row_clusters_} clusters")


def counts(_: object) -> None:
    NegativeBinomialCoclustering(**_OPTIONS).fit(_topics(100, 50))  # compile before timing
    _against_rivals()
    _negative_binomial()
    _growth()

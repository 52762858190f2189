"""A chain that is used again gives what a new one gives."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pwcoclust import ICLSearch
from pwcoclust.catalogue import FAMILIES, make_model
from pwcoclust.families.family import Observations
from pwcoclust.families.gaussian import Gaussian
from pwcoclust.fitting import chain_pool
from pwcoclust.fitting.chain_pool import ChainPool
from pwcoclust.fitting.matrix import Matrix


@pytest.mark.parametrize("options", [{}, {"n_init": 1, "init": "random", "refine": False, "empty_clusters": "restart"}])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_search_gives_the_same_bits_with_new_chains_only(family, options, monkeypatch):
    rng = np.random.default_rng(0)
    x = np.where(rng.random((40, 12)) < 0.1, np.nan, rng.integers(3, size=(40, 12)) + np.arange(40)[:, None] % 2)

    def search():
        model = make_model(family, random_state=0, **options)
        columns = list(getattr(model, "sizes", ()))[1:]  # a mixed model leaves them to its groups
        grid = {"n_row_clusters": [1, 2, 3]} | {name: [1, 2] if name == columns[0] else [1] for name in columns}
        return ICLSearch(model, grid, "exhaustive").fit(x).results_["icl_bic"]

    with_pool = search()
    monkeypatch.setattr(ChainPool, "give_back", lambda *_: None)
    assert_array_equal(with_pool, search())


@pytest.mark.parametrize("room, n_kept", [(0, 2), (3, 3), (10, 5)])
def test_the_oldest_chains_go_when_the_pool_is_full(room, n_kept, monkeypatch):
    x = np.random.default_rng(0).normal(size=(40, 12))
    matrix = Matrix([Gaussian().prepare(Observations(x, x.size))], [2])
    pool, size = ChainPool(matrix), matrix.size((2, 2, 2))
    chains = [pool.take(size) for _ in range(5)]
    monkeypatch.setattr(chain_pool, "_MOST_BYTES", room * chains[0].n_bytes)
    pool.give_back(*chains)
    assert pool.take(matrix.size((2, 2, 3))) not in chains
    assert [chain for chain in (pool.take(size) for _ in range(5)) if chain in chains] == chains[::-1][:n_kept]

import numpy as np

from pwcoclust.comparisons.centring import low_rank


def test_the_low_rank_rival_recovers_hidden_cells():
    rng = np.random.default_rng(0)
    clean, hidden = rng.normal(size=(500, 3)) @ rng.normal(size=(3, 30)) + 5, rng.random((500, 30)) < 0.2
    predicted = low_rank(np.where(hidden, np.nan, clean + rng.normal(0, 0.3, clean.shape)), 3)
    assert np.sqrt(np.mean((predicted - clean)[hidden] ** 2)) < 0.2

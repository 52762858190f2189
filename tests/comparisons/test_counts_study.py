import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

from pwcoclust.comparisons.counts import _partitions


@pytest.mark.filterwarnings("ignore:.*have no counts")
@pytest.mark.parametrize("seed", range(4))
def test_the_study_of_counts_does_not_depend_on_the_last_bit_of_a_logarithm(seed, monkeypatch):
    rng, n, p = np.random.default_rng(seed), 200, 300
    rows = np.repeat(np.arange(n), 6)  # documents so short that most share no word with any starting centre
    x = sparse.csr_array((rng.integers(1, 9, len(rows)) * 1.0, (rows, rng.integers(p, size=len(rows)))), (n, p))
    here, log1p = list(_partitions(x, 10, seed)), np.log1p
    monkeypatch.setattr(np, "log1p", lambda values: np.nextafter(log1p(values), 0))
    for (method, _, labels), (_, _, elsewhere) in zip(here, _partitions(x, 10, seed), strict=True):
        assert_array_equal(labels, elsewhere, method)

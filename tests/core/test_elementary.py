import numba
import numpy as np
from numpy.testing import assert_allclose

from pwcoclust.core import elementary, lanes


def test_exp_is_within_3e_9():
    @numba.njit
    def apply(x, out):
        for start in range(0, len(x), lanes.WIDTH):
            lanes.store(out, (start,), elementary.exp(lanes.load(x, (start,))))

    x = np.concatenate([np.linspace(-700, 0, 2**20), np.linspace(-2, 0, 2**20), np.full(32, -1e300)])
    apply(x, found := np.empty_like(x))
    assert_allclose(found[:-32], np.exp(x[:-32]), rtol=3e-9)
    assert_allclose(found[-32:], np.exp(-700), rtol=3e-9)


def test_log_is_within_1e_14():
    @numba.njit
    def apply(x, out):
        for start in range(0, len(x), lanes.WIDTH):
            lanes.store(out, (start,), elementary.log(lanes.load(x, (start,))))

    apply(x := np.geomspace(1e-300, 1e300, 2**16), found := np.empty_like(x))
    assert_allclose(found, np.log(x), rtol=1e-14, atol=1e-14)

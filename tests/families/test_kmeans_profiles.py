"""The points that starts and moves cluster, against their definitions written out cell by cell."""

import literal
import numpy as np
import pytest
from numpy.testing import assert_allclose

from pwcoclust.families.gaussian import Gaussian
from pwcoclust.families.skew_t import SkewT

with_and_without_gaps = pytest.mark.parametrize("missing", [0, 0.2])


def chain_and_cells(family, counts, missing):
    """A chain at random labels, and its cells in working units."""
    rng = np.random.default_rng(0)
    x = rng.normal(3, 2, size=(45, 37))
    x[rng.random(x.shape) < missing] = np.nan
    chain = literal.chain_at_random(x, family, counts, rng)
    cells = chain.groups[0].cells
    return chain, (cells.values - cells.centre) * cells.inverse_scale


@with_and_without_gaps
@pytest.mark.parametrize("counts", [(3, 2, 4), (3, 4)])
def test_gaussian_columns(counts, missing):
    chain, x = chain_and_cells(Gaussian(), counts, missing)
    clusters = [x[chain.labels[0] == g] for g in range(3)]
    weights = np.sqrt([len(own) / np.nanvar(own, axis=0).mean() for own in clusters])
    means = np.column_stack([np.nanmean(own, axis=0) for own in clusters]) * weights
    spreads = np.column_stack([np.sqrt(2) * np.nanstd(own, axis=0) for own in clusters]) * weights
    found = np.hstack([chain.profiles(axis) for axis in chain.size.axes[1:]])
    assert_allclose(found, np.hstack([means, spreads]), atol=1e-9)


@with_and_without_gaps
@pytest.mark.parametrize("counts", [(3, 2, 3), (3, 9, 8), (3, 4)])  # the second has combined clusters without columns
def test_gaussian_rows(counts, missing):
    chain, x = chain_and_cells(Gaussian(), counts, missing)
    (z, a), b = chain.labels[:2], chain.labels[-1]
    means, variances = chain.groups[0].tables
    typical = np.bincount(z) @ variances / len(z)
    filled = np.where(np.isnan(x), means[z][:, a], x)
    errors = np.where(np.isnan(x), variances[z][:, b], (x - means[z][:, a]) ** 2)
    expected = []
    for own_b, own_a in sorted(set(zip(b, a, strict=True))):
        inside = (a == own_a) & (b == own_b)
        expected.append(filled[:, inside].sum(axis=1) / np.sqrt(inside.sum() * typical[own_b]))
    expected += [np.sqrt(2 * errors[:, b == own].sum(axis=1) / typical[own]) for own in np.unique(b)]
    assert_allclose(chain.profiles(0), np.column_stack(expected), atol=1e-9)


def robust_moments(cells):
    """Each column's location, spread, weight of tails and asymmetry within one cluster of rows."""
    errors = cells - np.nanmean(cells, axis=0)
    spreads = np.nanmean(np.abs(errors), axis=0) + 1e-3
    moments = [
        np.nanmean(cells, axis=0) / spreads.mean(),
        1.6 * spreads / spreads.mean(),
        -8 * np.nanmean(np.sqrt(np.abs(errors) / spreads), axis=0),
        -2 * np.nanmean(np.sign(errors), axis=0),
    ]
    return np.sqrt(len(cells)) * np.array(moments)


@with_and_without_gaps
def test_robust_moments_of_rows_and_of_each_partitions_columns(missing):
    chain, x = chain_and_cells(SkewT(), (3, 2, 2, 2, 2), missing)
    labels = chain.labels
    for kind in range(4):
        expected = [robust_moments(x[labels[0] == g])[kind] for g in range(3)]
        assert_allclose(chain.profiles(1 + kind), np.column_stack(expected), atol=1e-6)
    expected = [robust_moments(x.T[labels[1 + kind] == own])[kind] for kind in range(2) for own in range(2)]
    assert_allclose(chain.profiles(0), np.column_stack(expected), atol=1e-6)


@with_and_without_gaps
def test_one_partition_gets_the_location_and_the_spread_of_each_row_cluster(missing):
    chain, x = chain_and_cells(SkewT(), (3, 2), missing)
    expected = np.vstack([robust_moments(x[chain.labels[0] == g])[:2] for g in range(3)])
    assert_allclose(chain.profiles(1), expected.T, atol=1e-6)

import numpy as np
import pytest
from conftest import MEANS, VARIANCES
from numpy.testing import assert_array_equal
from scipy import stats

from pwcoclust import simulate


@pytest.mark.parametrize(
    "options, skewness, kurtosis",
    [
        ({}, 0, 0),
        ({"noise": "student_t", "degrees_of_freedom": 10}, 0, 1),
        ({"noise": "skewed", "skewness": -1}, -1, 1.5),
    ],
)
def test_noise_has_the_blocks_moments_and_the_asked_shape(options, skewness, kurtosis):
    x, z, a, b = simulate(1000, 600, MEANS, VARIANCES, random_state=0, **options)
    noise = ((x - np.array(MEANS)[z][:, a]) / np.sqrt(VARIANCES)[z][:, b]).ravel()
    assert [noise.mean(), noise.var()] == pytest.approx([0, 1], abs=0.01)
    assert [stats.skew(noise), stats.kurtosis(noise)] == pytest.approx([skewness, kurtosis], abs=0.1)


def test_sizes_partitions_and_missing_cells():
    arguments = 1000, 101, MEANS, np.abs(MEANS), [0.3, 0.3, 0.4]
    exact = simulate(*arguments, missing=0.2, random_state=0)
    assert_array_equal(np.bincount(exact.row_labels), [300, 300, 400])
    assert np.isnan(exact.X).mean() == pytest.approx(0.2, abs=0.01)
    assert (exact.mean_labels != exact.variance_labels).any()
    other = simulate(*arguments, cluster_sizes="multinomial", column_partitions="coinciding", random_state=0)
    assert list(np.bincount(other.row_labels)) != [300, 300, 400]
    assert_array_equal(other.mean_labels, other.variance_labels)


@pytest.mark.parametrize(
    "field, value",
    [
        ("means", [[1, 2], [3]]),
        ("variances", [[1], [-1], [1]]),
        ("variances", [[1], [1]]),
        ("row_proportions", [0.5, 0.4, 0.4]),
        ("row_proportions", [0.5, 0.5]),
        ("mean_proportions", [0.999, 0.001]),
        ("column_partitions", "coinciding"),
        ("degrees_of_freedom", 2),
        ("missing", 1),
        ("noise", "cauchy"),
    ],
)
def test_mistakes_name_the_field(field, value):
    with pytest.raises(ValueError, match=field):
        simulate(**{"n": 30, "p": 20, "means": MEANS, "variances": VARIANCES, field: value})

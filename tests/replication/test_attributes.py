import numpy as np
import pytest

from pwcoclust import OrdinalCoclustering, TraditionalCoclustering
from pwcoclust.replication.experiments import methods
from pwcoclust.replication.experiments.attributes import parameters_by_column, size_of

ANSWERS = 10 * np.random.default_rng(0).integers(1, 5, size=(40, 12))


@pytest.mark.parametrize(
    "family, size", [("gaussian", (3, 2)), ("gaussian", (2, 3, 2)), ("ordinal", (3, 2)), ("student_t", (2, 3, 2, 1))]
)
def test_a_model_has_the_size_that_it_was_made_with(family, size):
    assert size_of(methods.fit(ANSWERS, size, {"family": family}, 0)) == size


def test_a_shared_partition_serves_both_parameters():
    model = TraditionalCoclustering(2, 3, random_state=0).fit(ANSWERS)
    expected = [table[:, model.column_labels_] for table in (model.means_, model.variances_)]
    np.testing.assert_array_equal(parameters_by_column(model), expected)


def test_a_mode_becomes_its_position_among_the_levels():
    model = OrdinalCoclustering(2, 2, 2, random_state=0).fit(ANSWERS)
    np.testing.assert_array_equal(parameters_by_column(model)[0], model.modes_[:, model.mode_labels_] / 10 - 1)

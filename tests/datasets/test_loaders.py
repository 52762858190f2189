import h5py
import numpy as np
import pytest

from pwcoclust.datasets.loaders import read_cluto, read_hdf5_xy

COUNTS = [[2, 0, 0, 5], [0, 0, 0, 0], [0, 1, 0, 0]]


def write_cluto(folder, documents="3 4\n2 0 2 3 5 \n0\n1 1 1\n", classes="0 1 0 \n1 0 1 \n"):
    (folder / "counts.txt").write_text(documents)
    (folder / "classes.txt").write_text(classes)
    return folder / "counts.txt", folder / "classes.txt"


def test_cluto(tmp_path):
    counts, classes = read_cluto(*write_cluto(tmp_path))
    assert counts.toarray().tolist() == COUNTS and classes.tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    "damage, message",
    [
        ({"documents": "3 4\n2 0 2 3 5\n0\n"}, "3 documents"),
        ({"documents": "3 4\n2 0 2 3\n0\n1 1 1\n"}, "words"),
        ({"classes": "1 1 0\n1 0 1\n"}, "exactly one class"),
    ],
)
def test_a_damaged_cluto_file_is_refused(tmp_path, damage, message):
    with pytest.raises(ValueError, match=message):
        read_cluto(*write_cluto(tmp_path, **damage))


def test_hdf5_needs_both_counts_and_classes(tmp_path):
    path = tmp_path / "cells.h5"
    with h5py.File(path, "w") as file:
        file["X"] = np.array(COUNTS)
    with pytest.raises(ValueError, match="classes as Y"):
        read_hdf5_xy(path, path)
    with h5py.File(path, "a") as file:
        file["Y"] = [1, 0, 1]
    counts, classes = read_hdf5_xy(path, path)
    assert counts.toarray().tolist() == COUNTS and classes.tolist() == [1, 0, 1]

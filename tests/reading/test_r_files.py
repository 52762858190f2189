"""`objects.R`, beside the workspace, shows what it holds."""

import numpy as np
import pytest
from conftest import ROOT
from numpy.testing import assert_array_equal

from pwcoclust import read_matrix
from pwcoclust.codebook import column_labels
from pwcoclust.reading.formats.r_files import r_objects
from pwcoclust.reading.unpacking import unpacked

WORKSPACE = ROOT / "tests/data/files/objects.RData"
MATRIX = np.arange(1, 13).reshape(3, 4, order="F")


@pytest.mark.parametrize(
    "name, expected",
    [
        ("m", MATRIX),
        ("counts", MATRIX),
        ("assay@counts", MATRIX),
        ("box$inner", 2 * MATRIX),
        ("partly_named[[1]]", MATRIX),
        ("partly_named$b", MATRIX[:2]),
        ("partly_named[[3]]", MATRIX[:, :2]),
    ],
)
def test_each_matrix_is_found_whatever_else_the_workspace_holds(name, expected):
    frame, notes = read_matrix(WORKSPACE, sheet=name)
    assert_array_equal(frame, expected)
    assert (frame.index[0], frame.columns[0]) == ("x", "c1")
    assert "not a numeric matrix, so not read: 'borrowed', 'bytes', 'compiled', 'labels', 'words'" in notes


def test_a_data_frame_loses_no_column_in_silence():
    reading = read_matrix(WORKSPACE, sheet="frame")
    assert list(reading.frame) == ["a", "a", "series", "big", "scaled", "pair.c1", "pair.c2"]
    expected = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [10, np.nan, 30], [-1, 0, 1], [1, 2, 3], [4, 5, 6]]
    assert_array_equal(reading.frame.T, expected)
    assert "'nested'" in reading.doubts[0]


def test_tables_and_matrices_of_words():
    assert_array_equal(read_matrix(WORKSPACE, sheet="crossed").frame, [[1, 0], [0, 2]])
    words = read_matrix(WORKSPACE, sheet="words", answers=True).frame
    assert words.fillna("gap").to_numpy().tolist() == [["no", "gap"], ["yes", "no"], ["yes", "no"]]


def test_what_haven_declares():
    codes = read_matrix(WORKSPACE, sheet="survey").frame
    assert_array_equal(codes.T, [[1, 2, 3, np.nan], [3, np.nan, 1, 2], [1, np.nan, 2, 2]])
    assert column_labels(codes.attrs["codebook"], codes.columns) == ["First question", "q2", "q3"]
    words = read_matrix(WORKSPACE, sheet="survey", answers=True)
    assert words.frame.iloc[0].tolist() == ["low", "high", "tea"]
    assert words.codebook["missing"].tolist() == ["9", "98", ""]


def test_the_workflow_reaches_a_member_by_its_name():
    with unpacked(WORKSPACE, []) as file:
        content = r_objects(file)
    assert content["frame"]["series"].tolist() == [7, 8, 9]
    assert_array_equal(content["partly_named"]["b"], MATRIX[:2])

"""What SPSS and Stata files declare."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from conftest import ROOT

from pwcoclust import read_matrix

FILES = ROOT / "tests/data/files"
CODES = pd.DataFrame({"a": [1.0, 2, 3] * 10, "b": [3.0, 3, 1, 2, 2] * 6})
LABELS = {1: "poco", 2: "medio", 3: "molto"}


@pytest.fixture
def spss(tmp_path):
    def read(labels=LABELS, measure="ordinal", codes=CODES, missing=(), **options):
        about = {"variable_value_labels": labels, "variable_measure": measure, "missing_ranges": list(missing)}
        about = {key: dict.fromkeys(codes, value) for key, value in about.items() if value}
        pyreadstat.write_sav(codes, tmp_path / "x.sav", column_labels=["Question A", None], **about)
        return read_matrix(tmp_path / "x.sav", answers=True, **options)

    return read


def types(file):
    return read_matrix(FILES / file, answers=True).codebook.set_index("column")["type"]


def test_only_a_declared_order_is_a_scale():
    assert types("labels.sav")[["fruit_me", "own_cat", "film_a"]].tolist() == ["categorical", "categorical", "ordinal"]
    assert types("labels.dta")[["fruit_me", "own_cat", "film_a"]].tolist() == ["categorical"] * 3


@pytest.mark.parametrize("measure, kind", [("nominal", "categorical"), ("ordinal", "ordinal"), ("scale", "number")])
def test_the_measure_of_codes_without_labels(spss, measure, kind):
    line = spss(None, measure).codebook.iloc[0]
    assert (line["type"], line["label"]) == (kind, "Question A") and line["why"].startswith("declared")


@pytest.mark.parametrize("measure", ["nominal", "ordinal", None])
@pytest.mark.parametrize("unused", [{9: "non so"}, {4: "poco"}, {0: ""}])
def test_a_label_that_no_row_uses_changes_nothing(spss, measure, unused):
    pd.testing.assert_frame_equal(spss(LABELS | unused, measure).frame, spss(LABELS, measure).frame)


def test_a_blank_label_is_no_label(spss):
    pd.testing.assert_frame_equal(spss(LABELS | {2: ""}).frame, CODES)


def test_a_labelled_code_beyond_a_gap_is_pointed_out(spss):
    assert "--missing=boh" in spss(LABELS | {8: "boh"}, codes=pd.concat([CODES, CODES[:1] * 0 + 8])).doubts[0]


def test_the_user_overrules_the_file_by_code_or_by_label(spss):
    lines = {"column": ["a", "b"], "levels": ["molto | medio | poco", ""], "recode": ["", "2 = 1"]}
    frame = spss(missing=[3], codebook=pd.DataFrame(lines)).frame
    assert frame["a"].cat.codes[:3].tolist() == [2, 1, 0]
    assert frame["b"][:5].astype(object).fillna("gap").tolist() == ["gap", "gap", "poco", "poco", "poco"]
    numbers = spss(codebook=pd.DataFrame({"column": ["a"], "type": ["number"], "missing": ["medio"]})).frame
    np.testing.assert_array_equal(numbers["a"][:3], [1, np.nan, 3])


@pytest.mark.parametrize(
    "write",
    [
        lambda codes, path, labels: codes.to_stata(path, version=117, write_index=False, value_labels=labels),
        lambda codes, path, labels: pyreadstat.write_sav(codes, path, variable_value_labels=labels),
    ],
)
def test_the_encoding_applies_to_labels_and_strings(tmp_path, write):
    write(pd.DataFrame({"a": [1, 2, 1], "b": ["Xa", "Xb", "Xa"]}), path := tmp_path / "x", {"a": {1: "Xa", 2: "Xb"}})
    path.write_bytes(path.read_bytes().replace(b"Xa", "Да".encode("cp1251")))
    assert read_matrix(path, answers=True, encoding="cp1251").frame.iloc[0].tolist() == ["Да", "Да"]

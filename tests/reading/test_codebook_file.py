"""What a user can say in a codebook, and how it may be saved."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from numpy.testing import assert_array_equal
from scipy import sparse

from pwcoclust import read_matrix
from pwcoclust.codebook import column_labels

FILES = ROOT / "tests/data/files"
LEVELS = ["Nunca", "A veces", "Según, a menudo", "Siempre"]
SURVEY = pd.DataFrame(
    {
        "who": [f"p{k}" for k in range(24)],
        "q1": LEVELS * 6,
        "q2": [*LEVELS[:3], "No sé"] * 6,
        "age": ["90 or older", *range(20, 43)],
        "region": [1, 2, 3] * 8,
    }
)
LINES = pd.DataFrame(
    [
        {"column": "q2", "missing": "No sé", "label": "Second"},
        {"column": "q1:q2", "type": "ordinal", "levels": " | ".join(LEVELS)},
        {"column": "age", "recode": "90 or older = 90"},
        {"column": "region", "role": "describe", "recode": "1 = north | 2 = south | 3 = south"},
    ]
)


@pytest.fixture
def survey(tmp_path):
    SURVEY.to_csv(tmp_path / "survey.csv", index=False)
    return tmp_path / "survey.csv"


def book(*lines):
    return pd.DataFrame(lines)


@pytest.mark.parametrize(
    "save",
    [
        lambda path: LINES.to_csv(path, index=False),
        lambda path: LINES[::-1].to_csv(path, sep=";", encoding="cp1252", lineterminator="\r\n"),
        lambda path: LINES.to_csv(path, sep="\t", index=False, encoding="utf-16"),
        lambda path: LINES.to_excel(path.open("wb"), index=False, startrow=2, engine="openpyxl"),
        lambda path: path.write_text("Our codes,,\n\n" + LINES.to_csv(index=False).replace("\n", "\n,,,\n")),
        lambda path: (
            LINES.assign(column=LINES["column"].str.upper(), type=LINES["type"].str.title(), notes="mine")
            .rename(columns=str.upper)
            .to_csv(path, index=False, encoding="utf-8-sig")
        ),
    ],
)
def test_a_codebook_reads_however_it_was_saved(survey, tmp_path, save):
    save(tmp_path / "codebook")
    reading = read_matrix(survey, answers=True, codebook=tmp_path / "codebook")
    frame = reading.frame
    assert list(frame) == ["q1", "q2", "age"] and frame["age"].iloc[:2].tolist() == [90, 20]
    assert frame["q1"].dtype == frame["q2"].dtype == pd.CategoricalDtype(LEVELS, ordered=True)
    assert frame["q2"].cat.codes.iloc[:4].tolist() == [0, 1, 2, -1]
    assert reading.described["region"].iloc[:3].to_dict() == {"p0": "north", "p1": "south", "p2": "south"}
    assert column_labels(frame.attrs["codebook"], frame.columns) == ["q1", "Second", "age"]


def test_one_message_has_every_line_at_fault(survey):
    lines = book(
        {"column": "q1", "role": "ignore"},
        {"column": "agee", "type": "number"},
        {"column": "q2", "type": "likert", "levels": "a, b, c"},
        {"column": "age", "recode": "90 or older"},
        {"column": "q1", "role": "skip"},
    )
    with pytest.raises(ValueError, match="6 mistake") as caught:
        read_matrix(survey, answers=True, codebook=lines)
    assert [line[2:8] for line in str(caught.value).splitlines()[1:]] == [f"line {k}" for k in (2, 3, 4, 4, 5, 6)]
    assert "did you mean 'age'" in str(caught.value)


@pytest.mark.parametrize(
    "line, message",
    [
        ({"levels": " | ".join(LEVELS)}, r"row 5, column 3 \('q2'\) holds 'No sé', which is not among the levels"),
        ({"type": "ordinal"}, "order of the answers in column 3"),
        ({"type": "number"}, "holds the text 'Nunca'"),
    ],
)
def test_a_line_that_the_values_contradict(survey, line, message):
    with pytest.raises(ValueError, match=message):
        read_matrix(survey, answers=True, skip_columns="age", codebook=book({"column": "q2"} | line))


def test_a_run_that_stops_prints_a_codebook_that_works(survey, tmp_path):
    with pytest.raises(ValueError, match="these lines:") as caught:
        read_matrix(survey, answers=True)
    (tmp_path / "pasted.csv").write_text(str(caught.value).split("these lines:\n")[1])
    assert read_matrix(survey, answers=True, codebook=tmp_path / "pasted.csv").frame["age"].max() == 90


def test_a_line_for_one_column_overrules_a_span_that_follows_it(survey):
    lines = book({"column": "q2", "role": "data"}, {"column": "q1:region", "role": "skip"})
    assert list(read_matrix(survey, answers=True, codebook=lines).frame) == ["q2"]


def test_flags_overrule_the_codebook(survey):
    reading = read_matrix(survey, answers=True, codebook=LINES, skip_columns="q2", missing="Nunca", describe="age")
    assert list(reading.frame) == ["q1"] and list(reading.described) == ["age", "region"]
    assert reading.codebook.loc[1, ["levels", "missing"]].tolist() == [" | ".join(LEVELS[1:]), "Nunca"]


def test_a_level_may_look_like_a_gap(tmp_path):
    (tmp_path / "x.csv").write_text("continent,n\n" + "NA,1\nEU,2\n?,3\n" * 3)
    frame = read_matrix(tmp_path / "x.csv", codebook=book({"column": "continent", "levels": "NA | EU"})).frame
    assert frame["continent"].cat.codes[:3].tolist() == [0, 1, -1]


@pytest.mark.parametrize("is_sparse", [False, True])
def test_codes_of_some_columns_of_numbers(tmp_path, is_sparse):
    sparse.save_npz(tmp_path / "x.npz", sparse.csr_array([[9, 9, 1], [0, 2, 5]]))
    lines = book({"column": "1", "missing": "9"}, {"column": "2-3", "recode": "1 = 5 | 5 = 1"})
    frame = read_matrix(tmp_path / "x.npz", sparse=is_sparse, codebook=lines).frame
    assert_array_equal(frame.values.toarray() if is_sparse else frame, [[np.nan, 9, 5], [0, 2, 1]])


@pytest.mark.parametrize("shape", ["transposed", "long"])
def test_the_codebook_of_a_reshaped_file_speaks_of_the_matrix(survey, tmp_path, shape):
    if shape == "long":
        SURVEY.melt("who").to_csv(tmp_path / "x.csv", index=False)
    else:
        SURVEY.set_index("who").T.to_csv(tmp_path / "x.csv")
    options = {"long": ["who", "variable", "value"]} if shape == "long" else {"transpose": True}
    found = read_matrix(tmp_path / "x.csv", answers=True, codebook=LINES, **options)
    expected = read_matrix(survey, answers=True, codebook=LINES)
    pd.testing.assert_frame_equal(found.frame, expected.frame)
    pd.testing.assert_frame_equal(found.described, expected.described)


MATRICES = ["annotated.gct", "classes.arff", "featurecounts.txt", "frame.parquet", "htseq.tsv", "mixed_ids.tsv"]
MATRICES += ["numeric_ids.tsv", "counts.mtx", "weights.pcl", "two_headers.csv", "tenx_v2.h5", "v014.h5ad"]
SURVEYS = ["labels.sav", "labels.dta", "limesurvey.csv", "surveymonkey.csv", "qualtrics_multiline.csv", "objects.RData"]


@pytest.mark.parametrize(
    "file, options",
    [(file, options) for file in MATRICES for options in ({}, {"answers": True}, {"transpose": True})]
    + [(file, {"answers": True}) for file in SURVEYS],
)
def test_the_written_codebook_gives_the_same_frame(file, options):
    first = read_matrix(FILES / file, missing=[2], **options)
    again = read_matrix(FILES / file, codebook=first.codebook, **options)
    pd.testing.assert_frame_equal(again.frame, first.frame)
    pd.testing.assert_frame_equal(again.codebook.drop(columns="why"), first.codebook.drop(columns="why"))

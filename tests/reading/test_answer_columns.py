"""Surveys: answers in words, their levels, and what exports put around them."""

import doctest

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata
from numpy.testing import assert_array_equal

from pwcoclust import read_matrix, reading

SCALE = ["Never", "Rarely", "Often", "Always"]
CODES = np.random.default_rng(0).integers(0, 4, (30, 3))
WORDS = pd.DataFrame(np.array(SCALE)[CODES], columns=["q1", "q2", "q3"]).astype(object)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file"


def test_the_docstring_example_runs():
    results = doctest.testmod(reading)
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize(
    "write",
    [
        lambda path: WORDS.to_csv(path, index=False),
        lambda path: WORDS.to_csv(path, index=False, header=False),
        lambda path: WORDS.to_csv(path, sep=";"),
        lambda path: WORDS.to_csv(path, sep=" ", index=False),
        lambda path: WORDS.rename(index="P{}".format).to_csv(path, sep="\t", index_label=False),
        lambda path: WORDS.rename(index=lambda k: k + 1).to_csv(path, index_label="respondent"),
        lambda path: path.write_text("Our survey,,\n\n" + WORDS.to_csv(index=False) + "Source: us,,\n"),
        lambda path: WORDS.to_excel(path.open("wb"), index=False, engine="openpyxl"),
        lambda path: WORDS.set_axis([2, 0, 1], axis=1).to_csv(path, index_label="row"),
        lambda path: WORDS.to_parquet(path),
    ],
)
def test_words_are_answers_only_on_request(path, write):
    write(path)
    assert_array_equal(read_matrix(path, answers=True).frame, WORDS)
    with pytest.raises(ValueError, match="--family ordinal, categorical or mixed") as caught:
        read_matrix(path)
    assert "--delimiter" not in str(caught.value)


def test_gaps_among_answers(path):
    path.write_text("party,v,pain,sign,none\nred,y,None,+,None\nblue,?,Mild,-,None\nred,n,N/A,+,None\nred,skip,,-,\n")
    frame = read_matrix(path, answers=True, missing="skip").frame.fillna("gap")
    assert frame.to_dict("list") == {
        "party": ["red", "blue", "red", "red"],
        "v": ["y", "gap", "n", "gap"],
        "pain": ["None", "Mild", "gap", "gap"],
        "sign": ["+", "-", "+", "-"],
        "none": ["None", "None", "None", "gap"],
    }


def test_numbered_answers_are_not_cut_at_their_spaces(path):
    numbered = WORDS.map(lambda word: f"{SCALE.index(word) + 1} - {word}")
    numbered.to_csv(path, index=False)
    assert_array_equal(read_matrix(path, answers=True).frame, numbered)


def test_a_word_among_numbers_is_an_answer_only_on_a_short_scale(path):
    pd.DataFrame({"children": ["0", "1", "3+"] * 10, "age": [*range(20, 49), "refused"][::-1]}).to_csv(path)
    with pytest.raises(ValueError, match="--missing=refused"):
        read_matrix(path, answers=True)
    frame = read_matrix(path, answers=True, missing="refused").frame
    assert frame["children"].tolist() == ["0", "1", "3+"] * 10
    assert frame["age"].sum() == sum(range(20, 49))


def test_a_first_row_with_a_stray_word_is_not_taken_for_a_header(path):
    WORDS.assign(age=["#DIV/0!", *range(20, 49)]).to_csv(path, index=False)
    with pytest.raises(ValueError, match="row 2, column 4"):
        read_matrix(path, answers=True)


def test_google_forms(path):
    written = WORDS.assign(age=CODES[:, 0] + 20.0, remarks=[f"I say, of day {k}:\nit was fine" for k in range(30)])
    written.insert(0, "Timestamp", [f"2021/05/{k + 1:02} 9:30:00 AM GMT+1" for k in range(30)])
    written.to_csv(path, index=False, quoting=1)
    frame, notes = read_matrix(path, answers=True)
    pd.testing.assert_frame_equal(frame, written[["q1", "q2", "q3", "age"]])
    assert "column 1 ('Timestamp') holds dates or times and is not used as data" in notes
    assert "column 6 ('remarks') holds free text or identifiers and is not used as data" in notes


@pytest.mark.parametrize("in_words", [False, True])
def test_qualtrics(path, in_words):
    items = WORDS if in_words else pd.DataFrame(CODES, columns=WORDS.columns)
    ids = [f"R_{k}x" for k in range(30)]
    about = {"StartDate": "2021-05-10 09:00:00", "Status": "IP Address" if in_words else 0, "Progress": 100}
    about |= {"Duration (in seconds)": range(200, 230), "Finished": True, "ResponseId": ids, "RecipientEmail": ""}
    written = pd.DataFrame(about).join(items).assign(q4="")
    headers = [[f"How about {name}?" for name in written], [f'{{"ImportId":"{name}"}}' for name in written]]
    pd.concat([pd.DataFrame(headers, columns=written.columns), written]).to_csv(path, index=False)
    frame = read_matrix(path, answers=in_words).frame
    assert_array_equal(frame, items)
    assert (list(frame.index), list(frame.columns)) == (ids, ["q1", "q2", "q3"])


def test_r_factors_are_ordered_only_if_r_says_so(path):
    levels = pd.Index(SCALE, dtype=object)
    frame = pd.DataFrame({name: pd.Categorical(WORDS[name], levels, ordered=name == "q1") for name in ("q1", "q2")})
    frame.columns = frame.columns.astype(object)

    def factor(column, converter):  # rdata writes no ordered factors by itself
        classes = ["ordered", "factor"] if column.ordered else ["factor"]
        about = converter.convert_to_r_attributes({"levels": np.array(SCALE), "class": np.array(classes)})
        kind = rdata.parser.RObjectType.INT
        return rdata.conversion.to_r.build_r_object(kind, value=column.codes + 1, is_object=True, attributes=about)

    rdata.write_rds(path, frame, constructor_dict={**rdata.conversion.to_r.DEFAULT_CLASS_MAP, pd.Categorical: factor})
    found = read_matrix(path, answers=True).frame
    assert_array_equal(found, WORDS[["q1", "q2"]])
    assert [(list(kind.categories), kind.ordered) for kind in found.dtypes] == [(SCALE, True), (SCALE, False)]


@pytest.mark.parametrize("rows", ["'y, sure',3,1\n?,4,0\nn,?,1\n", "{0 'y, sure', 1 3}\n{0 ?, 1 4, 2 0}\n{1 ?}\n"])
def test_nominal_arff_attributes(path, rows):
    path.write_text("@relation r\n@attribute v {n,'y, sure'}\n@attribute x real\n@attribute k {1,0}\n@data\n" + rows)
    frame = read_matrix(path, answers=True).frame
    pd.testing.assert_series_equal(frame["v"], pd.Series(pd.Categorical(["y, sure", None, "n"]), name="v"))
    assert frame["k"].tolist() == ["1", "0", "1"]
    assert list(frame["k"].cat.categories) == ["1", "0"]
    assert_array_equal(frame["x"], [3, 4, np.nan])
    assert list(read_matrix(path).frame) == ["x"]


LABELLED = pd.DataFrame({"full": [1, 2, 3, 9], "ends": [1, 3, 5, 4], "extremes": [1, 5, 5, 1]})
LABELS = {"full": dict(enumerate(SCALE, 1)) | {9: "Refused"}, "ends": {1: "Bad", 5: "Good"}}
LABELS["extremes"] = LABELS["ends"]


def write_spss(path):
    pyreadstat.write_sav(LABELLED, path, variable_value_labels=LABELS, missing_ranges={"full": [9]})


def write_stata(path, version):
    labels = LABELS | {"full": dict(enumerate(SCALE, 1))}
    LABELLED.replace(9, np.nan).to_stata(path, write_index=False, value_labels=labels, version=version)


@pytest.mark.parametrize("write", [write_spss, lambda p: write_stata(p, 114), lambda p: write_stata(p, 118)])
def test_value_labels_and_missing_codes(path, write):
    write(path)
    assert_array_equal(read_matrix(path).frame, LABELLED.replace(9, np.nan))
    frame = read_matrix(path, answers=True).frame
    expected = pd.Categorical([*SCALE[:3], None], SCALE, ordered=True)
    pd.testing.assert_series_equal(frame["full"], pd.Series(expected, name="full"))
    assert_array_equal(frame[["ends", "extremes"]], LABELLED[["ends", "extremes"]])
    for code in (2, "Rarely"):
        column = read_matrix(path, answers=True, missing=[code]).frame["full"]
        assert column.isna().tolist() == [False, True, False, True]
        assert "Rarely" not in column.cat.categories


def test_a_long_table_of_words(path):
    WORDS.stack().rename_axis(["person", "item"]).reset_index(name="answer").to_csv(path, index=False)
    assert_array_equal(read_matrix(path, long=["person", "item", "answer"], answers=True).frame, WORDS)

"""Which columns are data, and what the reader says when it cannot tell."""

import datetime
import re
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pwcoclust import read_matrix
from pwcoclust.cli.arguments import build_parser
from pwcoclust.reading.label_files import read_labels
from pwcoclust.reading.text import body, layout, splitting

RATINGS = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (40, 4)), columns=list("abcd"), dtype=float)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file"


def error_of(path, **options):
    with pytest.raises(ValueError) as caught:
        read_matrix(path, **options)
    return str(caught.value)


def read_as_advised(path, message, flags):
    """Paste every advised use of these flags into the command, and read with the result."""
    advice = re.findall(rf"(?:{flags})[ =](?:'[^']*'|[^\s;)]+)", message)
    found = build_parser().parse_args(["fit", "x", "--out", "y", *shlex.split(" ".join(advice))])
    return read_matrix(path, missing=found.missing, skip_columns=found.skip_columns, skip_rows=found.skip_rows).frame


@pytest.mark.parametrize("place", [1, 4])
@pytest.mark.parametrize(
    "texts",
    [["2021-05-10 09:30", "2021-06-11 10:00"], ["18-24", "65+"], ["$5", "$7.50"], ['"A" b', '"C"'], ["+", "-"]],
)
def test_a_column_without_numbers_is_left_out_with_a_note(path, texts, place):
    written = RATINGS.copy()
    written.insert(place, "extra", texts * 20)
    written.to_csv(path, index=False)
    frame, notes = read_matrix(path)
    pd.testing.assert_frame_equal(frame, RATINGS)
    assert f"column {place + 1} ('extra') holds text and is not used as data" in notes


def test_text_may_outnumber_the_numbers(path):
    path.write_text("name,city,job,title,a,b\nAl,Rome,cook,Emma,,\nBo,Oslo,vet,1984,3,4\nCy,Rome,vet,Dune,5,6\n")
    path.write_text(path.read_text() + "Di,Oslo,cook,Ivanhoe,7,8\n")
    frame = read_matrix(path).frame
    assert_array_equal(frame, [[np.nan, np.nan], [3, 4], [5, 6], [7, 8]])
    assert list(frame.index) == ["Al", "Bo", "Cy", "Di"]


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
@pytest.mark.parametrize(
    "name, values, is_data",
    [
        ("Id", np.arange(40) // 2 + 1, False),
        ("Id", np.random.default_rng(1).permutation(40) // 2 + 1, False),
        ("patient", np.random.default_rng(1).permutation(40) * 7 + 100, False),
        ("patient", np.random.default_rng(1).integers(1, 6, 40), True),
        ("id", np.random.default_rng(1).poisson(0.5, 40), True),
        ("age", np.random.default_rng(1).permutation(40) + 20, True),
    ],
)
def test_values_decide_what_is_an_identifier(path, suffix, name, values, is_data):
    for place in (0, 2):
        written = RATINGS.copy()
        written.insert(place, name, values)
        getattr(written, f"to_{suffix}")(path, index=False)
        frame, notes = read_matrix(path)
        assert_array_equal(frame, written if is_data else RATINGS)
        assert_array_equal(read_matrix(path, index=False).frame, written)
        if is_data and name != "age":
            assert_array_equal(read_as_advised(path, "\n".join(notes), "--skip-column"), RATINGS)


def test_identifiers_keep_their_spelling_and_survive_a_missing_code(path):
    path.write_text("id,a,b\n007,1,99\n99,3,4\n123456789012345678,5,6\nNA,7,8\n")
    frame = read_matrix(path, missing=[99]).frame
    assert list(frame.index) == ["007", "99", "123456789012345678", "NA"]
    assert_array_equal(frame, [[1, np.nan], [3, 4], [5, 6], [7, 8]])


def test_an_empty_column_is_pointed_out_unless_it_stood_for_names(path):
    path.write_text("name,a,b,c\n,1,,2\n,3,,5\n")
    frame, notes = read_matrix(path)
    assert_array_equal(frame, [[1, np.nan, 2], [3, np.nan, 5]])
    assert "none fills column(s) 'b'" in notes[-1]


def test_a_distinct_column_names_the_rows_if_the_first_repeats(path):
    path.write_text("Description,Accession,a,b\nkinase,A0,1,2\nchannel,A1,3,4\nkinase,A2,5,7\n")
    assert list(read_matrix(path).frame.index) == ["A0", "A1", "A2"]
    assert list(read_matrix(path, index=True).frame.index) == ["kinase", "channel", "kinase"]


def test_one_error_reports_everything_and_its_advice_works(path):
    path.write_text("id,a,b,c,d\nr1,1,2,3,4\nr2,n.d.,5,6,7\nr3,1,2\nr4,8,no reply,9,inf\nr5,2,3,<0.1,5\nr6,1,1,2,2\n")
    message = error_of(path)
    assert "5 problems" in message
    advice = re.sub(r"--skip-column [ab]", "", message)
    frame = read_as_advised(path, advice, "--missing|--skip-rows|--skip-column")
    assert_array_equal(frame, [[1, 2, 4], [np.nan, 5, 7], [8, np.nan, np.nan], [2, 3, 5], [1, 1, 2]])


def test_advice_covers_more_columns_than_are_listed(path):
    written = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 15))).add_prefix("v").astype(object)
    for k in range(15):
        written.iat[k + 2, k] = f"code {k}"
    written.to_csv(path)
    assert read_as_advised(path, error_of(path), "--missing").isna().sum().tolist() == [1] * 15


def test_a_count_formatted_as_a_date_does_not_cost_its_column(path):
    book = openpyxl.Workbook()
    for row in (["id", "a", "b"], ["x", 1, 2], ["y", datetime.date(2021, 3, 4), 4], ["z", 5, 6]):
        book.active.append(row)
    book.active["XFD1000000"].number_format = "0.00"  # a format alone does not count toward the limit
    book.save(path)
    message = error_of(path)
    assert "row 3, column 2 ('a')" in message
    assert "--skip-column" not in message
    assert_array_equal(read_as_advised(path, message, "--missing"), [[1, 2], [np.nan, 4], [5, 6]])


def test_a_sum_under_another_name_is_pointed_out(path):
    path.write_text(",a,b\nNorth,76,95\nSouth,74,36\nEast,92,34\nCountry,242,165\n")
    frame, notes = read_matrix(path)
    assert "'Country' is data, though it is the sum" in notes[-1]
    pd.testing.assert_frame_equal(read_as_advised(path, notes[-1], "--skip-rows"), frame[:3])


@pytest.mark.parametrize(
    "text, message",
    [
        ('!Series_title\t"T"\n!series_matrix_table_begin\n"ID_REF"\t"GSM1"\t"GSM2"\n', "GEO"),
        ("tissue,gene,n\n" + "".join(f"{t},{g},{k}\n" for k in (1, 2) for t in "ab" for g in "xyz"), "replicates"),
        ("a,b\n5%,6%\n7%,8%\n", "percentages"),
    ],
)
def test_the_cause_is_named(path, text, message):
    path.write_text(text)
    assert message in error_of(path)


def test_stray_quotation_marks_do_not_merge_rows(path):
    path.write_text('#1.2\n3\t2\nName\tDescription\ta\tb\nx\t"one\t1\t2\ny\tna\t3\t5\nz\ttwo"\t6\t9\n')
    assert_array_equal(read_matrix(path).frame, [[1, 2], [3, 5], [6, 9]])


def test_a_decimal_comma_may_first_show_far_down(path):
    path.write_text("a;b\n" + "1;2\n" * 12_000 + "1,234;0,5\n")
    assert read_matrix(path).frame.iloc[-1].tolist() == [1.234, 0.5]


def test_a_long_preamble_above_a_wide_table(path):
    written = pd.DataFrame(np.random.default_rng(0).normal(size=(90, 100))).add_prefix("v")
    path.write_text("".join(f"Remark {k}" + "," * 99 + "\n" for k in range(40)) + written.to_csv(index=False))
    pd.testing.assert_frame_equal(read_matrix(path).frame, written)


def test_fortran_exponents_in_text(path):
    path.write_text("1.5D+02 2.0d-01\n3 4\n")
    assert_array_equal(read_matrix(path).frame, [[150, 0.2], [3, 4]])


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
def test_odd_lines_deep_in_a_file_keep_their_numbers(path, monkeypatch, delimiter):
    monkeypatch.setattr(layout, "_SAMPLE_CELLS", 100)
    monkeypatch.setattr(splitting, "_BLOCK_CELLS", 70)
    monkeypatch.setattr(body, "_BATCH_CELLS", 1)
    monkeypatch.setattr(body, "_BATCH_ROWS", 300)
    lines = ["id,a,b", *(f'"r{k}",{k}.5,{k % 7}' for k in range(2000))]
    lines[1500:1500] = ["# a comment,,", "", '"say ""hi""",1.5,2', "bad,1,oops"]
    path.write_text("\n".join([*lines, "Source:census"]).replace(",", delimiter))
    assert "row 1504, column 3" in error_of(path)
    frame = read_matrix(path, skip_rows=[1504]).frame
    assert frame.index[1499] == 'say "hi"'
    assert_array_equal(frame.drop('say "hi"'), [[k + 0.5, k % 7] for k in range(2000)])


def test_names_that_were_guarded_as_formulas_come_back(path):
    names = ["=x", "-y", "+dox", "@z", "'quoted"]
    written = pd.DataFrame(np.random.default_rng(0).normal(size=(5, 5)), names, names)
    guarded = ["'=x", "'-y", "'+dox", "'@z", "'quoted"]
    written.set_axis(guarded).set_axis(guarded, axis=1).to_csv(path)
    pd.testing.assert_frame_equal(read_matrix(path).frame, written)
    path.write_text("row,cluster\n'=x,'+ve\n'-y,'-ve\n")
    assert read_labels(path, names[:2], "row")["cluster"].tolist() == ["+ve", "-ve"]

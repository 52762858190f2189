import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from pwcoclust import read_matrix
from pwcoclust.reading import unpacking

NUMBERS = [[1.5, 2, -3], [4, np.nan, 6.25], [0.5, 8, 9]]
BODY = "1.5,2,-3\n4,,6.25\n0.5,8,9\n"
NAMED = "x,1.5,2,-3\ny,4,NA,6.25\nz,0.5,8,9\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("reading") / "file"

    def run(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_matrix(path, **options)

    return run


@settings(max_examples=400)
@given(
    shape=st.tuples(st.integers(3, 9), st.integers(2, 6), st.integers(0, 99)),
    dialect=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", "|."]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    corner=st.sampled_from([None, "", "id", "short"]),
    gap=st.sampled_from(["NA", "N/A", "NaN", ""]),
    top=st.sampled_from([[], ["Ratings"], ["# exported, by hand; v2", "# 2 of 3"], ["Survey", ""]]),
    flags=st.fixed_dictionaries(dict.fromkeys(["header", "trailing", "blank", "gzip"], st.booleans())),
)
def test_the_same_numbers_however_they_are_saved(read, shape, dialect, encoding, newline, corner, gap, top, flags):
    x = np.random.default_rng(shape[2]).normal(size=shape[:2]).round(2)
    x[1, 1] = np.nan
    (separator, decimal), spaced = dialect, dialect[0] == " "
    gap = gap or ("NA" if spaced else "")
    rows = [[gap if np.isnan(value) else f"{value:.2f}".replace(".", decimal) for value in row] for row in x]
    names, columns = [f"Zoë{i}" for i in range(len(x))], [f"größe{j}" for j in range(x.shape[1])]
    if corner is not None:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if flags["header"]:
        rows.insert(0, columns if corner in (None, "short") else [corner, *columns])
    lines = [separator.join(row) + separator * flags["trailing"] for row in rows]
    lines[2:2] = [""] * flags["blank"]
    content = newline.join([*top, *lines, ""]).encode(encoding)
    frame = read(gzip.compress(content) if flags["gzip"] else content).frame
    assert_array_equal(frame, x)
    assert list(frame.columns) == (columns if flags["header"] else list(range(x.shape[1])))
    assert list(frame.index) == (names if corner is not None else list(range(len(x))))


@given(st.binary(max_size=60) | st.text('12.,;\t\n" a#-', max_size=60))
@settings(max_examples=600)
def test_any_content_gives_a_matrix_or_a_value_error(read, content):
    try:
        frame = read(content).frame
    except ValueError as error:
        assert "file: " in str(error)
    else:
        assert frame.size > 0
        assert set(frame.dtypes) == {np.dtype(float)}


@pytest.mark.parametrize(
    "text, note",
    [
        (BODY, "assumed that row 1 is data"),
        ("# a,b,c\n" + BODY, "row 1 is the header"),
        ("sep=;\n" + BODY.replace(",", ";"), "semicolon"),
        ("0,1,2\n" + BODY, "numbers on row 1 are a header"),
        ("gene,2001,2005,2010\n" + NAMED, "numbers on row 1 are a header"),
        (",0,1,2\n0,1.5,2,-3\n1,4,,6.25\n2,0.5,8,9\n", "numbers on row 1 are a header"),
        ("user_id,a,b,c\n71,1.5,2,-3\n5,4,,6.25\n19,0.5,8,9\n", "assumed that the first column holds row names"),
        ("1,1.5,2,-3\n2,4,,6.25\n3,0.5,8,9\n", "assumed that the first column holds row names"),
        ('"a" "b" "c"\n"1" 1.5 2 -3\n"2" 4 NA 6.25\n"3" 0.5 8 9\n', "row names"),
        ("Title,,,\nYear,2024,,\n,,,\nname,a,b,c\n,-,-,-\n" + NAMED + "Total,6,10,12\nSource: us,,,\n", "skipped"),
        ("a,b,c,class\n1.5,2,-3,cat\n4,,6.25,dog\n0.5,8,9,cat\n", "column 4 ('class') holds text"),
        ("a, b, c\n1.5, 2, \u22123\n4, NA, 6.25\n0.5, 8, 9", "comma"),
        ('"1,5",2,-3\n4,,"6,25"\n"0,5",8,9\n', "decimal commas"),
        (",id,a,b,c\n0,71,1.5,2,-3\n1,5,4,,6.25\n2,19,0.5,8,9\n", "column 2 ('id') holds identifiers"),
        ("PatientNo,a,b,c\n71,1.5,2,-3\n5,4,,6.25\n19,0.5,8,9\n", "first column holds row names"),
        ("Subject #,a,b,c\n71,1.5,2,-3\n5,4,,6.25\n19,0.5,8,9\n", "first column holds row names"),
        ("a,b,c,Total\n1.5,2,-3,0.5\n4,,6.25,10.25\n0.5,8,9,17.5\n", "skipped as totals: column(s) 'Total'"),
        ("name,a,b,c\n" + NAMED + "Mean,2,5,4.1\nSD,1.8,4.2,6.3\n", "totals: row(s) 5, 6"),
        ("2024\nname,a,b,c\n" + NAMED, "row(s) 1"),
        ("2024,,,\nname,a,b,c\n" + NAMED, "row(s) 1"),
        ("#1.2\n3,3\nName,a,b,c\n" + NAMED, "row(s) 1, 2"),
        ("!Series_title,T\n!Sample_count,1,1,1\nID_REF,a,b,c\n" + NAMED + "!series_matrix_table_end\n", "1, 2, 7"),
        ("name,a,b,c\nunits,mg,mg,mg\n" + NAMED, "row(s) 2"),
        (BODY.replace("\n", "\n,,\n", 1), "skipped as blank: row(s) 2"),
        (",1.5,2,-3\n,4,,6.25\n,0.5,8,9\n", "1 empty, unnamed first column"),
    ],
)
def test_layouts_and_what_is_said_of_them(read, text, note):
    frame, notes = read(text)
    assert_array_equal(frame, NUMBERS)
    assert note in "\n".join(notes)


@pytest.mark.parametrize(
    "text, shape, note",
    [
        ("a,b,total\n1,2,9\n3,4,1\n5,6,2\n", (3, 3), "--skip-column"),
        (",a,b,c\ndose,1,2,1\nx,0.1,0.2,0.3\ny,1.5,0.5,2.5\n", (3, 3), "--skip-rows 2"),
        ("a\tb\n1.250\t980\n2.100\t750\n", (2, 2), "--decimal"),
        ("name,a,b\nAl,1,2\nBo,3,4\nCy Li,NA,NA\n", (3, 2), "row names"),
        ("name,a,b\nAl Wu,1,2\nBo,3,4\nCy Li,,\n", (3, 2), "row names"),
        ("name,a,b\nAl,1,2\nBo,3,4\nMax,5,6\n", (3, 2), "row names"),
        ("name,lipid,acid\nAl,1,2\nBo,3,4\n", (2, 2), "row names"),
    ],
)
def test_doubtful_rows_and_columns_stay_data(read, text, shape, note):
    frame, notes = read(text)
    assert frame.shape == shape
    assert note in "\n".join(notes)


def test_rows_and_columns_can_be_skipped(read):
    text = "7;8\n9;1\nage,a,b,x,c\n30,1.5,2,0,-3\n41,4,,?!,6.25\n25,0.5,8,0,9\n"
    assert_array_equal(read(text, skip_rows=range(1, 3), skip_columns=[1, "x"]).frame, NUMBERS)
    with pytest.raises(ValueError, match="'y' is neither"):
        read(text, skip_rows=[1, 2], skip_columns="y")


def test_a_fractional_code_matches_in_single_precision(read):
    array = saved(lambda buffer: np.save(buffer, np.nan_to_num(NUMBERS, nan=-999.9).astype(np.float32)))
    assert_array_equal(read(array, missing=[-999.9]).frame, NUMBERS)


def test_integer_scores_are_not_mistaken_for_names(read):
    assert read("1,2,3\n2,5,1\n3,3,4\n").frame.shape == (3, 3)


def test_options_override_detection(read):
    assert read("0,1,2\n" + BODY, header=False).frame.shape == (4, 3)
    assert_array_equal(read(BODY, header=True, index=True).frame, [[np.nan, 6.25], [8, 9]])
    assert_array_equal(read(BODY.replace(",,", ",99.0,"), missing=[99], transpose=True).frame.T, NUMBERS)
    assert_array_equal(read(BODY.replace(",,", ",refused,"), missing="refused").frame, NUMBERS)
    assert read("1,234\t5\n6\t7\n", decimal=".").frame.iat[0, 0] == 1234
    assert list(read("я,ю\n1,2\n".encode("cp1251"), encoding="cp1251").frame) == ["я", "ю"]


@pytest.mark.parametrize(
    "content, message",
    [
        ("a,b\n1,2\n3,oops\n5,6\n", r"row 3, column 2 \('b'\) holds the text 'oops'"),
        ("a,b\n1,2\noops,4\n5,6\n", "row 3, column 1"),
        ("1,oops,3\n4,5,6\n7,8,9\n", "row 1, column 2"),
        ("a,b\n1,oops\n3,4\n5,6\n", "row 2, column 2"),
        ("a,b\n1,2\n3,1_0\n", "row 3, column 2"),
        ("a,b\n1,5%\n3,7\n", "row 2, column 2"),
        (",a,b,c\nAnn,n.d.,n.d.,n.d.\n" + NAMED, "row 2, column 2"),
        ("name,a,b,c\nAnn,n.d.,n.d.,n.d.\n" + NAMED, "row 2, column 2"),
        ("1,2,3\n4,5\n7,8,9\n", "row 2 has 2 fields"),
        ("1,2\n3,inf\n", "infinite"),
        ("1,234\t5\n6\t7\n", "--decimal"),
        ("", "empty"),
        ("a,b\n", "no rows of numbers"),
        (gzip.compress(BODY.encode() * 50, mtime=0)[:-12], "cut short"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not text"),
    ],
)
def test_errors_name_the_cause(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def saved(save):
    save(buffer := io.BytesIO())
    return buffer.getvalue()


def test_spreadsheets_arrays_and_archives(read):
    def workbook(buffer):
        with pd.ExcelWriter(buffer) as writer:
            pd.DataFrame([[7]]).to_excel(writer, sheet_name="notes", header=False, index=False)
            pd.DataFrame(NUMBERS, list("xyz"), list("abc")).to_excel(writer, sheet_name="data", startrow=2, startcol=1)

    def archive(buffer):
        with zipfile.ZipFile(buffer, "w") as members:
            members.writestr("inner.xlsx", saved(workbook))

    array = saved(lambda buffer: np.save(buffer, np.float32(NUMBERS)))
    for content in (saved(workbook), saved(archive), array, gzip.compress(array)):
        assert_array_equal(read(content).frame, NUMBERS)
    assert read(saved(workbook), sheet="notes").frame.equals(read(saved(workbook), sheet=1).frame)
    with pytest.raises(ValueError, match="the sheets are 'notes', 'data'"):
        read(saved(workbook), sheet="other")


def test_oversized_files_are_refused_before_they_are_built(read, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    for content in (saved(book.save), saved(lambda buffer: np.lib.format.write_array_header_1_0(buffer, header))):
        with pytest.raises(ValueError, match="limit"):
            read(content)
    monkeypatch.setattr(unpacking, "MAX_FILE_BYTES", 10_000)
    with pytest.raises(ValueError, match="limit"):
        read(gzip.compress(b"1,2\n" * 10_000) + gzip.compress(b"1,2\n"))


@pytest.mark.parametrize("n_kept", [399, 400])
def test_compressed_content_is_read_whole_and_within_the_limit_whatever_is_kept_of_it(read, n_kept, monkeypatch):
    content = gzip.compress(b"1,2\n" * 99) + gzip.compress(b"3,4\n")
    monkeypatch.setattr(unpacking, "_CHUNK", 150)
    monkeypatch.setattr(unpacking, "_KEPT_UNCOUNTED", n_kept)
    assert read(content).frame.to_numpy().tolist() == [[1, 2]] * 99 + [[3, 4]]
    monkeypatch.setattr(unpacking, "MAX_FILE_BYTES", 399)
    with pytest.raises(ValueError, match="limit"):
        read(content)


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("delimiter", [";", "\t", "|"])
def test_a_decimal_comma_after_words_is_no_delimiter(tmp_path, delimiter, header):
    table = pd.DataFrame({"a": ["Yes", "No"] * 10, "b": ["Agree", "Disagree"] * 10, "weight": np.arange(20) + 60.5})
    table.to_csv(tmp_path / "x.csv", sep=delimiter, decimal=",", index=False, header=header)
    frame = read_matrix(tmp_path / "x.csv", answers=True, header=header).frame
    assert frame.to_numpy().tolist() == table.to_numpy().tolist()


def test_a_header_of_counted_columns_may_have_a_word_in_it(tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 8)))
    table.insert(0, "dose", np.linspace(1, 2, 20))
    table.to_csv(tmp_path / "x.csv")
    assert list(read_matrix(tmp_path / "x.csv").frame) == list(map(str, table))


def test_a_header_that_looks_like_data_is_named_by_refusals_and_known_by_its_codebook(tmp_path):
    (path := tmp_path / "x.csv").write_text("30,dose,10,25\n1.5,2,3,4\n5,6.5,7,1\n2,1,8.5,3\n")
    for options in ({}, {"describe": ["dose"]}, {"codebook": pd.DataFrame({"column": ["dose"], "role": ["skip"]})}):
        with pytest.raises(ValueError, match="--header"):
            read_matrix(path, **options)
    first = read_matrix(path, header=True, skip_columns=["dose"])
    pd.testing.assert_frame_equal(read_matrix(path, codebook=first.codebook).frame, first.frame)


def test_only_what_is_nearly_a_number_is_offered_as_one(tmp_path):
    words = ["#DIV/0!", "1.2k", "(3)", "<5", "90 or older"]
    pd.DataFrame({"a": range(20, 0, -1), "b": [*range(15), *words]}).to_csv(tmp_path / "x.csv")
    with pytest.raises(ValueError) as refusal:
        read_matrix(tmp_path / "x.csv")
    assert str(refusal.value).endswith("b,data,#DIV/0! | 1.2k | (3),<5 = 5 | 90 or older = 90")


def test_full_width_numbers(tmp_path):
    (tmp_path / "x.csv").write_text("a,b\n1.5,\uff0d\uff12\uff0e\uff15\n3.5,4\n", encoding="utf-8")
    assert read_matrix(tmp_path / "x.csv").frame["b"].tolist() == [-2.5, 4]

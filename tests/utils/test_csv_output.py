import csv

import pandas as pd
import pytest

from pwcoclust import read_matrix
from pwcoclust.utils.csv_output import write_table

FORMULAS = ["=1+1", "@x", "+cmd", "-2+3", "'=quoted"]


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_no_cell_is_a_formula_and_each_reads_back(tmp_path, dtype):
    answers = pd.Series(FORMULAS * 4, dtype=dtype)
    table = pd.DataFrame({"=a": answers, "b": answers[::-1].to_numpy(), "-c": -1.5}).rename(index="=row{}".format)
    before = table.copy()
    write_table(table, tmp_path / "x.csv")
    cells = {cell for line in csv.reader((tmp_path / "x.csv").read_text().splitlines()) for cell in line}
    assert {cell for cell in cells if cell.startswith(("=", "@", "+", "-"))} == {"-1.5"}
    assert read_matrix(tmp_path / "x.csv", answers=True).frame.to_dict() == table.to_dict()
    pd.testing.assert_frame_equal(table, before)


def test_gaps_and_negative_numbers_stay_bare(tmp_path):
    write_table(pd.DataFrame({"a": ["-1", None, "-2.5e-3"], "b": 1}), tmp_path / "x.csv", index=False)
    assert (tmp_path / "x.csv").read_text() == "a,b\n-1,1\n,1\n-2.5e-3,1\n"

import pytest

from pwcoclust.workflow import csv_files
from pwcoclust.workflow.gathering import gather

RECORDS = [
    {"dataset": "NA", "seed": 4_000_000_001, "ari": 1 / 3},
    {"dataset": 'é, "quoted"\nand broken', "seed": 2, "ari": float("nan")},
    {"dataset": "007", "seed": 3, "rmse": 1e-20},
]


def gathered(batches, folder):
    paths = [folder / f"{number}.csv" for number in range(len(batches))]
    for records, path in zip(batches, paths, strict=True):
        csv_files.write(records, path)
    gather({"batches": list(map(str, paths))}, {"table": folder / "gathered.csv"})
    return (folder / "gathered.csv").read_bytes()


@pytest.mark.parametrize("cut", range(4))
def test_the_table_is_the_same_however_the_batches_are_cut(cut, tmp_path):
    csv_files.write(RECORDS, tmp_path / "whole.csv")
    assert gathered([RECORDS[:cut], RECORDS[cut:]], tmp_path) == (tmp_path / "whole.csv").read_bytes()


def test_batches_without_any_result_are_an_error(tmp_path):
    with pytest.raises(ValueError, match="none of these batches has any result"):
        gathered([[], []], tmp_path)

import pandas as pd
import pytest

from pwcoclust.studies.summaries import lead_over_studies, summarise


def test_differences_are_paired(tmp_path):
    fits = [
        {"replicate": k, "method": name, "protocol": "default", "row_ari": k / 10 + shift}
        for k in range(9)
        for name, shift in (("a", 0.01), ("b", 0))
    ]
    pd.DataFrame(fits).to_csv(tmp_path / "batch.csv", index=False)
    summarise(
        {"batches": [tmp_path / "batch.csv"]},
        {name: tmp_path / name for name in ("replicates", "summary", "differences")},
        [],
    )
    assert pd.read_csv(tmp_path / "differences").loc[0, ["low", "high"]].tolist() == pytest.approx([0.01, 0.01])


def test_copies_of_one_study_do_not_narrow_an_interval():
    def interval(copies):
        cells = [
            (s, f"{s}-{k}", name, s / 10 * (name == "recipe"))
            for s in range(6)
            for k in range(copies)
            for name in ("recipe", "ward")
        ]
        found = lead_over_studies(pd.DataFrame(cells, columns=["study", "dataset", "method", "ari"]), "ari", "ward")
        return found["low"], found["high"]

    assert interval(5) == pytest.approx(interval(1))

from pwcoclust.replication import verify


def test_verify_names_each_difference(tmp_path):
    for side, text in (("old", "a,b\n1.00000001,2\n3,4\n"), ("new", "a,b\n1.00000002,2.1\n")):
        (tmp_path / side / "results").mkdir(parents=True)
        (tmp_path / side / "results/x.csv").write_text(text)
    (tmp_path / "old/results/stale.csv").write_text("a\n")
    assert list(verify.differences(tmp_path / "old", tmp_path / "new")) == [
        "results/stale.csv: stored, but not recomputed",
        "results/x.csv, line 2, b: stored 2, recomputed 2.1",
        "results/x.csv, line 3, a: stored 3, recomputed (nothing)",
        "results/x.csv, line 3, b: stored 4, recomputed (nothing)",
    ]

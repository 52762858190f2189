from conftest import ROOT

from pwcoclust.workflow import fingerprint
from pwcoclust.workflow.fingerprint import PACKAGE, dependencies, script_digest

SCRIPTS = ROOT / "workflow/scripts"


def test_scripts_depend_on_just_the_code_that_they_import():
    for script in ("fit_replicates", "search_grid", "fit_resamples"):
        reached = {path.as_posix() for path in dependencies(SCRIPTS / f"{script}.py")}
        assert {
            f"{PACKAGE}/{name}.py" for name in ("core/draws", "families/gaussian/tuned", "estimators/counts", "search")
        } <= reached
        assert not any(f"/{part}/" in name for name in reached for part in ("plotting", "cli", "audit", "reading"))
    assert PACKAGE / "plotting/heatmaps.py" in dependencies(SCRIPTS / "figure_coclusters.py")


def test_a_digest_ignores_words_but_not_code_or_versions(tmp_path, monkeypatch):
    def digest(name, text):
        (tmp_path / name).write_text(text)
        return script_digest(tmp_path / name)

    plain = digest("a.py", "import scipy\ndef f():\n    return 1\n")
    assert digest("b.py", '"""Why."""\nimport scipy\ndef f():\n    """What."""\n    return (1)  # how\n') == plain
    assert digest("c.py", "import scipy\ndef f():\n    return 2\n") != plain
    monkeypatch.setattr(fingerprint, "installed", lambda name: "0.1")
    assert digest("d.py", "import scipy\ndef f():\n    return 1\n") != plain
    used = script_digest.__wrapped__(SCRIPTS / "fit_replicates.py")
    assert all(f" {name}=0.1" in used for name in ("numpy", "scipy", "numba", "pandas", "scikit-learn"))

import shutil

import pandas as pd
import pytest
import yaml
from in_process import PROTOCOLS, SCHEMAS, Project

from pwcoclust.studies.replay import main
from pwcoclust.studies.running import Replicate

CODE = "def broken(x, word):\n    return {}[word]"


@pytest.fixture
def project(tmp_path, monkeypatch):
    project = Project(tmp_path)
    shutil.copytree(SCHEMAS, tmp_path / "workflow/schemas")
    (tmp_path / "config/config.yaml").write_text(yaml.safe_dump({"seed": 1, "protocols": PROTOCOLS}))
    project.load(CODE, methods=["parameter_wise", "broken"], sweep={"signal": [1, 0.5], "word": ["NA", "007"]})
    monkeypatch.chdir(tmp_path)
    return project


def test_a_replay_gives_the_studys_numbers_and_saves_its_data_exactly(project, capsys):
    words = "mine --replicate 1 --at signal=.50 --method parameter_wise --save saved"
    assert main(words.split()) == 0
    output, rows = capsys.readouterr().out, project.fit().query("replicate == 1 and signal == 0.5")
    assert f"icl_bic: {rows['icl_bic'].iloc[0]:.9g}" in output
    truth, _ = Replicate("mine", 1, project.study, {"signal": 0.5}, 1).drawn
    assert (pd.read_csv("saved/x.csv", index_col=0, dtype=str).map(float).to_numpy() == truth.x).all()
    assert pd.read_csv("saved/row_labels.csv")["cluster"].tolist() == truth.row_labels.tolist()
    assert pd.read_csv("saved/column_labels.csv")["variance_cluster"].tolist() == truth.variance_labels.tolist()


def test_a_failure_shows_its_whole_traceback(project, capsys):
    assert main(["mine", "--replicate", "0", "--at", "word=007"]) == 1
    shown = capsys.readouterr().err
    assert 'own.py", line 4, in broken' in shown and "KeyError: '007'" in shown


@pytest.mark.parametrize(
    "words, message",
    [
        ("mien --replicate 0", "did you mean 'mine'"),
        ("mine --replicate 2", "replicates 0 to 1"),
        ("mine --replicate 0 --at signl=1", "did you mean 'signal'"),
        ("mine --replicate 0 --at word=7", "which has NA, 007"),
        ("mine --replicate 0 --method brokn", "did you mean 'broken'"),
        ("mine --replicate 0 --save .", "x.csv is not from a replay"),
    ],
)
def test_a_mistake_is_explained(project, capsys, words, message):
    (project.folder / "x.csv").write_text("the user's own")
    assert main(words.split()) == 2 and message in capsys.readouterr().err

"""The data sets and collections of config.yaml, and their lists of files."""

import pytest
from conftest import ROOT, code_blocks

from pwcoclust.datasets.config import load_data
from pwcoclust.datasets.file_lists import read_file_list
from pwcoclust.workflow.config_files import ConfigWarning, read_yaml, read_yaml_value

SCHEMAS = ROOT / "workflow/schemas"
CONFIG = read_yaml(ROOT / "config/config.yaml")


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"sead": 1}, "sead.*did you mean 'seed'"),
        ({"datasets": {"mine": {"file": "absent.csv"}}}, "datasets.mine: file: absent.csv"),
        ({"datasets": {"mine": {"file": __file__, "protocols": ["defualt"]}}}, "did you mean 'default'"),
        ({"datasets": {"cancer": {"file": __file__}}}, "collections.cancer: a data set has this name"),
        ({"collections": {"mine": {"files": "absent.tsv"}}}, "collections.mine.files: .*absent.tsv does not exist"),
    ],
)
def test_a_mistake_in_the_main_config(changes, message):
    with pytest.raises(ValueError, match=rf"config\.yaml: .*{message}"):
        load_data(CONFIG | changes, SCHEMAS, ROOT)


@pytest.mark.parametrize(
    "entry, message",
    [
        ({"loader": "cluto"}, "a loader reads counts"),
        ({"class_file": {"file": "y", "sha256": "0" * 64}}, "public file"),
    ],
)
def test_a_mistake_in_a_collection(entry, message):
    collections = {"mine": {"files": {"a": {"file": __file__} | entry}}}
    with pytest.raises(ValueError, match=rf"collections\.mine: files\.a: .*{message}"):
        load_data(CONFIG | {"collections": collections}, SCHEMAS)


def test_a_data_sets_strategy_gets_a_warning():
    datasets = {"mine": {"file": __file__, "fit": {"strategy": "lookahead"}}}
    with pytest.warns(ConfigWarning, match="datasets.mine.fit.strategy has no effect"):
        load_data(CONFIG | {"datasets": datasets}, SCHEMAS, ROOT)


def test_the_lists_of_files_say_what_the_fourth_release_wrote_in_line():
    _, in_line = load_data(read_yaml(ROOT / "tests/data/config_v4/config.yaml"), SCHEMAS)
    _, listed = load_data(CONFIG, SCHEMAS, ROOT)
    for name, collection in in_line.items():
        assert list(listed[name]["files"].items()) == list(collection["files"].items())


def test_the_documented_list_says_what_the_documented_collection_does(tmp_path):
    (tmp_path / "mine.tsv").write_text(code_blocks("docs/extending.md", "text")[0])
    in_line = read_yaml_value(code_blocks("docs/extending.md", "yaml")[-1])["collections"]["mine"]["files"]
    assert read_file_list(tmp_path / "mine.tsv") == in_line


@pytest.mark.parametrize(
    "text, message",
    [
        ("name,file\na,a.csv\n", "headings between tabs"),
        ("name\tfile\na\ta.csv\na\tb.csv\n", "line 3: the name a is given twice"),
        ("name\tfile\n\ta.csv\n", "line 2: it has no name"),
        ("name\tfile\na\ta.csv\ttrue\n", "line 2: it has more cells"),
    ],
)
def test_a_mistake_in_a_list_of_files(tmp_path, text, message):
    (tmp_path / "mine.tsv").write_text(text)
    with pytest.raises(ValueError, match=rf"mine\.tsv.*{message}"):
        read_file_list(tmp_path / "mine.tsv")

import hashlib
import shutil

import pytest
import yaml
from conftest import ROOT, serving

from pwcoclust.datasets import data_files, sources
from pwcoclust.datasets.data_files import data_file
from pwcoclust.datasets.sources import DataUnavailableError


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "user_cache_path", lambda name: tmp_path / "cache")
    monkeypatch.delenv("PWCOCLUST_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def test_a_file_is_downloaded_once_and_one_that_cannot_be_had_says_why(tmp_path):
    shutil.copytree(ROOT / "workflow/schemas", tmp_path / "workflow/schemas")
    (tmp_path / "config").mkdir()
    (tmp_path / "here.csv").write_bytes(b"right")
    files = {name: {"file": f"{name}.csv", "sha256": hashlib.sha256(b"right").hexdigest()} for name in ("here", "gone")}
    config = {"seed": 1, "protocols": {"default": {}, "single_chain": {}}, "datasets": {}}
    with serving(tmp_path) as url:
        config["collections"] = {"mine": {"url": url, "files": files}}
        (tmp_path / "config/config.yaml").write_text(yaml.safe_dump(config))
        assert data_file("here", tmp_path) == tmp_path / "cache/here.csv"
        with pytest.raises(DataUnavailableError, match=r"gone\.csv .* 404"):
            data_file("gone", tmp_path)
    assert data_file("here", tmp_path).read_bytes() == b"right"
    with pytest.raises(ValueError, match="no data set 'other'; it has gone, here"):
        data_file("other", tmp_path)


@pytest.mark.parametrize("name", ["jester", "bfi", "pbmc_facs", "classic3"])
def test_the_examples_data_have_a_public_source(name, monkeypatch):
    monkeypatch.setattr(data_files, "fetch", lambda wanted: {source.file: "no network" for source in wanted})
    with pytest.raises(DataUnavailableError, match=f"^{name}.* from https://.*: no network"):
        data_file(name)


@pytest.fixture
def namesakes(tmp_path):
    """Two data sets whose public files are both called data.csv, and a third."""
    shutil.copytree(ROOT / "workflow/schemas", tmp_path / "workflow/schemas")
    (tmp_path / "config").mkdir()
    config = {"seed": 1, "protocols": {"default": {}, "single_chain": {}}, "datasets": {}}
    with serving(tmp_path) as url:
        for name, file in (("first", "data.csv"), ("second", "data.csv"), ("third", "other.csv")):
            (tmp_path / name).write_text(name)
            sha256 = hashlib.sha256(name.encode()).hexdigest()
            config["datasets"][name] = {"file": file, "url": f"{url}/{name}", "sha256": sha256}
        (tmp_path / "config/config.yaml").write_text(yaml.safe_dump(config))
        (tmp_path / "cache").mkdir()
        yield tmp_path


def test_two_public_files_may_share_a_name(namesakes):
    (namesakes / "cache/data.csv").write_text("second")  # from before the other was added
    paths = [data_file(name, namesakes) for name in ("first", "second")]
    assert [path.read_text() for path in paths] == ["first", "second"] and paths[1] == namesakes / "cache/data.csv"


def test_a_bad_cached_file_blocks_only_its_own_study(namesakes):
    (namesakes / "cache/other.csv").write_text("rotten")
    assert data_file("first", namesakes).read_text() == "first"
    with pytest.raises(ValueError, match=r"other\.csv has the wrong checksum.*delete or replace it"):
        data_file("third", namesakes)

import hashlib

import pytest
from conftest import serving

from pwcoclust.replication.inputs import sources

SHA256 = hashlib.sha256(b"right").hexdigest()


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.delenv("PWCOCLUST_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (tmp_path / "good").write_bytes(b"right")
    (tmp_path / "bad").write_bytes(b"wrong")


def test_downloads_once_then_uses_the_cache(tmp_path):
    with serving(tmp_path) as url:
        path = sources.locate("data", f"{url}/good", SHA256)
    assert path.read_bytes() == b"right"
    assert sources.locate("data", f"{url}/good", SHA256) == path
    path.write_bytes(b"rotten")
    with pytest.raises(ValueError, match="wrong checksum"):
        sources.locate("data", f"{url}/good", SHA256)


def test_a_corrupt_download_is_an_error_and_is_not_kept(tmp_path):
    with serving(tmp_path) as url, pytest.raises(ValueError, match="wrong checksum"):
        sources.locate("data", f"{url}/bad", SHA256)
    assert not list((tmp_path / "cache").iterdir())


def test_not_found_and_offline_are_not_errors(tmp_path):
    with serving(tmp_path) as url:
        assert sources.locate("data", f"{url}/absent", SHA256) is None
    assert sources.locate("data", f"{url}/good", SHA256) is None


def test_the_named_folder_comes_first_and_is_checked(tmp_path, monkeypatch):
    monkeypatch.setenv("PWCOCLUST_DATA", str(tmp_path))
    with serving(tmp_path) as url:
        assert sources.locate("good", f"{url}/bad", SHA256) == tmp_path / "good"
        with pytest.raises(ValueError, match="wrong checksum"):
            sources.locate("bad", f"{url}/good", SHA256)

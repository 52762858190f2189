import gzip
import hashlib
import socket
import time
from http.server import SimpleHTTPRequestHandler

import pytest
from conftest import serving

from pwcoclust.datasets import downloads, sources
from pwcoclust.datasets.sources import Source

SHA256 = hashlib.sha256(b"right").hexdigest()


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "user_cache_path", lambda name: tmp_path / "cache")
    monkeypatch.setattr(downloads, "_PAUSE", 0)
    monkeypatch.delenv("PWCOCLUST_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name, content in {"good": b"right", "bad": b"wrong", "page": b"<!DOCTYPE html><p>Sign in"}.items():
        (tmp_path / name).write_bytes(content)


def test_a_download_is_retried_and_then_found_in_the_cache(tmp_path):
    failures = [503, 500]

    class Flaky(SimpleHTTPRequestHandler):
        def do_GET(self):
            return self.send_error(failures.pop()) if failures else super().do_GET()

    with serving(tmp_path, Flaky) as url:
        source = Source("data", f"{url}/good", SHA256)
        assert sources.locate(*source) is None
        assert downloads.fetch([source]) == {}
    path = sources.locate(*source)
    assert path.read_bytes() == b"right"
    path.write_bytes(b"rotten")
    with pytest.raises(ValueError, match="wrong checksum"):
        sources.locate(*source)


@pytest.mark.parametrize("pause, succeeds", [("1", True), ("3600", False), ("Fri, 01 Jan 2100 00:00:00 GMT", False)])
def test_retry_after_is_heeded(tmp_path, monkeypatch, pause, succeeds):
    monkeypatch.setattr(downloads, "_PATIENCE", 0.5)
    requests = []

    class Busy(SimpleHTTPRequestHandler):
        def do_GET(self):
            requests.append(time.monotonic())
            if requests[-1] > requests[0] + 0.9:
                return super().do_GET()
            self.send_response(429)
            self.send_header("Retry-After", pause)
            self.end_headers()

    with serving(tmp_path, Busy) as url:
        causes = downloads.fetch([Source("data", f"{url}/good", SHA256)])
    assert len(requests) == 1 + succeeds
    assert causes == {} if succeeds else "asked for a pause" in causes["data"]


def test_a_corrupt_download_is_an_error_and_is_not_kept(tmp_path):
    with serving(tmp_path) as url, pytest.raises(ValueError, match="wrong checksum"):
        downloads.fetch([Source("data", f"{url}/bad", SHA256)])
    assert not (tmp_path / "cache/data").exists()


def test_each_failure_names_its_cause(tmp_path):
    with serving(tmp_path) as url:
        causes = downloads.fetch([Source(name, f"{url}/{name}", SHA256) for name in ("absent", "page", "good")])
    assert list(causes) == ["absent", "page"] and "404" in causes["absent"] and "HTML" in causes["page"]
    assert "refused" in downloads.fetch([Source("data", f"{url}/good", SHA256)])["data"]


@pytest.mark.parametrize("limit, cause", [("_TIMEOUT", "no answer"), ("_PATIENCE", "silent")])
def test_a_silent_server_is_given_up_on(monkeypatch, limit, cause):
    monkeypatch.setattr(downloads, limit, 0.1)
    with socket.create_server(("127.0.0.1", 0), backlog=100) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}"
        causes = downloads.fetch([Source(str(k), url, SHA256) for k in range(21)])
    assert len(causes) == 21 and all(cause in text for text in causes.values())


def test_the_named_folder_is_checked(tmp_path, monkeypatch):
    monkeypatch.setenv("PWCOCLUST_DATA", str(tmp_path))
    assert sources.locate("good", "unused", SHA256) == tmp_path / "good"
    with pytest.raises(ValueError, match="wrong checksum"):
        sources.locate("bad", "unused", SHA256)


@pytest.mark.parametrize("is_gz_file, n_packings", [(False, 1), (True, 0), (True, 1)])
def test_gzip_encoding_may_mean_the_journey_or_the_file(tmp_path, is_gz_file, n_packings):
    content = gzip.compress(b"right") if is_gz_file else b"right"

    class Packing(SimpleHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Encoding", "gzip")
            self.end_headers()
            self.wfile.write(gzip.compress(content) if n_packings else content)

    with serving(tmp_path, Packing) as url:
        source = Source("data", f"{url}/data", hashlib.sha256(content).hexdigest())
        assert downloads.fetch([source]) == {}
    assert sources.require(*source).read_bytes() == content


def test_a_slow_server_gets_the_documented_twenty_seconds(tmp_path, monkeypatch):
    """Both limits are shortened by one factor. The server takes a fifth of the documented time."""
    assert min(downloads._TIMEOUT, downloads._PATIENCE) >= 20
    for limit in ("_TIMEOUT", "_PATIENCE"):
        monkeypatch.setattr(downloads, limit, getattr(downloads, limit) / 4)

    class Slow(SimpleHTTPRequestHandler):
        def do_GET(self):
            time.sleep(1)
            super().do_GET()

    with serving(tmp_path, Slow) as url:
        assert downloads.fetch([Source("data", f"{url}/good", SHA256)]) == {}

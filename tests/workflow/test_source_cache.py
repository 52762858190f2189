import os

import pytest

from pwcoclust.workflow import fingerprint, source_cache
from pwcoclust.workflow.fingerprint import read_source
from pwcoclust.workflow.source_cache import SourceCache


@pytest.fixture
def module(tmp_path, monkeypatch):
    """The one file of a package, which has been parsed and stored."""
    (package := tmp_path / "package").mkdir()
    (path := package / "first.py").write_text("import numpy\nfrom . import second\nx = 1\n")
    monkeypatch.setattr(source_cache, "PACKAGE", package)
    cache = next_run(path)
    read_source(path)
    cache.save()
    return path


def next_run(module):
    fingerprint.KNOWN_SOURCES.clear()
    cache = SourceCache(module.parents[1] / "sources.json")
    cache.load()
    return cache


def test_a_later_run_parses_nothing(module, monkeypatch):
    parsed = read_source(module)
    next_run(module)
    monkeypatch.delattr(fingerprint, "source_of")
    assert read_source(module) == parsed


def test_an_edit_is_noticed_even_if_it_keeps_the_files_time_and_size(module):
    status = module.stat()
    module.write_text(module.read_text().replace("x = 1", "x = 2"))
    os.utime(module, ns=(status.st_atime_ns, status.st_mtime_ns))
    next_run(module)
    assert "x = 2" in read_source(module).code


def test_a_new_file_is_noticed_by_the_file_that_imports_it(module):
    (second := module.with_name("second.py")).touch()
    next_run(module)
    assert read_source(module).files == {second}


@pytest.mark.parametrize("content", [b"", b"\xff", b"[]", b'{"cut'])
def test_a_damaged_cache_is_passed_over(module, content):
    (module.parents[1] / "sources.json").write_bytes(content)
    next_run(module)
    assert "x = 1" in read_source(module).code

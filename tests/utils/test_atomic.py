"""Outputs go through links and pipes, keep permissions, and leave nothing behind."""

import os
import subprocess
import sys

import pytest

from pwcoclust.utils.atomic import atomic_file, atomic_folder

KILLED = """
import os, sys
from pwcoclust.utils.atomic import atomic_file
with atomic_file(sys.argv[1]) as partial:
    partial.write_text("half")
    os.kill(os.getpid(), 9)
"""


@pytest.fixture(params=["file", "folder"])
def write(request):
    def write(path, text):
        if request.param == "file":
            with atomic_file(path) as partial:
                partial.write_text(text)
        else:
            with atomic_folder(path.parent, [path.name]) as folder:
                (folder / path.name).write_text(text)

    return write


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_written_through(tmp_path, write, exists):
    if exists:
        (tmp_path / "real").write_text("old")
    (tmp_path / "link").symlink_to("real")
    write(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_text() == "new"


def test_a_named_pipe_is_written_through(tmp_path, write):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write(pipe, "new")
        assert pipe.is_fifo() and reader.read() == "new"


def test_an_open_descriptor_keeps_what_was_written_to_it(tmp_path):
    with (tmp_path / "log").open("a") as log:
        print("before", file=log, flush=True)
        with atomic_file(f"/dev/fd/{log.fileno()}") as partial:
            partial.write_text("new")
    assert (tmp_path / "log").read_text() == "before\nnew"


def test_permissions_are_kept(tmp_path, write):
    (path := tmp_path / "private").touch(0o600)
    write(path, "new")
    assert (path.stat().st_mode & 0o777, path.read_text()) == (0o600, "new")


def test_what_a_killed_run_left_is_cleared_but_not_what_others_are_using(tmp_path, write):
    others = [tmp_path / ".partial-abcd1234@another-machine", tmp_path / ".partial-my-notes"]
    for folder in others:
        folder.mkdir()
    with atomic_file(tmp_path / "slow") as partial:
        subprocess.run([sys.executable, "-c", KILLED, tmp_path / "killed"])
        assert len(list(tmp_path.iterdir())) == 4
        write(tmp_path / "quick", "new")
        partial.write_text("new")
    assert set(tmp_path.iterdir()) == {*others, tmp_path / "slow", tmp_path / "quick"}

"""The docs' examples run, and their links lead somewhere."""

import re
import shlex

import matplotlib
import pytest
from conftest import ROOT, code_blocks

import pwcoclust
from pwcoclust.cli import main
from pwcoclust.cli.arguments import build_parser

PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/auditing.md"])
def test_examples(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(ROOT if "auditing" in page else tmp_path)
    commands = [
        line for block in code_blocks(page, "sh") for line in block.splitlines() if line.startswith("pwcoclust ")
    ]
    programs = code_blocks(page, "python")
    assert commands or programs
    for command in commands:
        assert main(shlex.split(command, comments=True)[1:]) == 0
    exec("\n".join(programs), {})


@pytest.mark.parametrize("page", [*PAGES, "manuscript/README.md"])
def test_links(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", (ROOT / page).read_text())
    assert [target for target in targets if not ((ROOT / page).parent / target).exists()] == []


def test_the_reference_names_every_public_name_option_and_flag():
    api, command = ((ROOT / f"docs/{page}.md").read_text() for page in ("api", "command"))
    assert [
        name for name in (*pwcoclust.__all__, *pwcoclust.ParameterWiseCoclustering().get_params()) if name not in api
    ] == []
    subcommands = build_parser()._subparsers._group_actions[0].choices.values()
    flags = {flag for parser in subcommands for flag in re.findall(r"--[a-z-]+", parser.format_help())}
    assert [flag for flag in flags - {"--help"} if flag not in command] == []

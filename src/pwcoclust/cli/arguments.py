"""The command's flags."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .. import __version__

SIZE_FLAGS = {"rows": "row", "means": "mean", "variances": "variance", "columns": "column"}
DEFAULT_MOST = {"rows": 12, "means": 6, "variances": 6, "columns": 12}


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text) or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def _jobs(text: str) -> int:
    return -1 if text == "-1" else _count(text)


def _span(text: str) -> range:
    bounds = [_count(part) for part in re.split(r"-|:|\.\.", text, maxsplit=1)]
    if bounds[0] > bounds[-1]:
        raise argparse.ArgumentTypeError(f"{text!r} runs backwards")
    return range(bounds[0], bounds[-1] + 1)


def _add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="CSV, TSV, whitespace-separated text, xlsx, xls or npy; may be gzipped")
    add = parser.add_argument_group("reading the file (detected unless given)").add_argument
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row holds column names")
    add("--index", action=argparse.BooleanOptionalAction, help="whether the first column holds row names")
    add("--sheet", help="name of the sheet, or its number from 1")
    add("--missing", action="append", default=[], metavar="CODE", help="a code for missing cells; may be repeated")
    add("--delimiter", help="one character, 'tab' or 'whitespace'")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", help="such as cp1251")
    add("--skip-rows", type=_span, default=(), metavar="LOW-HIGH", help="rows of the file to leave out, from 1")
    add(
        "--skip-column",
        action="append",
        default=[],
        dest="skip_columns",
        metavar="COLUMN",
        help="a name, or a number from 1; may be repeated",
    )
    add("--transpose", action="store_true", help="swap rows and columns after reading")


def _add_fitting(parser: argparse.ArgumentParser, parse_size: Callable[[str], Any]) -> None:
    _add_reading(parser)
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="folder for the results")
    add("--model", choices=["parameter-wise", "traditional"], default="parameter-wise")
    for flag, name in SIZE_FLAGS.items():
        default = f" to try (default 1-{DEFAULT_MOST[flag]})" if parse_size is _span else ""
        add(f"--{flag}", type=parse_size, metavar="LOW-HIGH" if default else "N", help=f"{name} clusters{default}")
    add("--standardize", "--standardise", action="store_true", help="give each column mean 0 and variance 1")
    add("--seed", type=int, default=0, help="default 0")
    add("--jobs", type=_jobs, default=-1, metavar="N", help="threads (default: one a core)")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pwcoclust", description="Gaussian co-clustering of a matrix.")
    parser.add_argument("--version", action="version", version=f"pwcoclust {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    _add_fitting(command("fit", "fit given numbers of clusters"), _count)

    select = command("select", "choose the numbers of clusters by ICL-BIC")
    _add_fitting(select, _span)
    select.add_argument("--strategy", choices=["lookahead", "greedy", "exhaustive"], default="lookahead")

    predict = command("predict", "assign new rows to the row clusters of a saved model")
    predict.add_argument("model", type=Path, help="a model file, or the folder that holds model.npz")
    _add_reading(predict)
    predict.add_argument("--out", type=Path, metavar="FILE", help="CSV file to write (default: standard output)")

    add = command("simulate", "write a CSV file drawn from the paper's first simulation").add_argument
    add("--out", type=Path, required=True, metavar="FILE")
    add("--n", type=_count, default=300, help="rows (default 300)")
    add("--p", type=_count, default=60, help="columns (default 60)")
    add("--missing-share", type=float, default=0.0, metavar="SHARE", help="share of cells left empty")
    add("--seed", type=int, default=0, help="default 0")
    return parser

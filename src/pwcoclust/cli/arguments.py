"""The command's flags."""

import argparse
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from .. import __version__
from ..catalogue import FAMILIES

FAMILY_CHOICES = [name.replace("_", "-") for name in FAMILIES]

# The flag of each partition, by the partition's name, which is also where the parser puts its value.
SIZE_FLAGS = {
    name: f"--{name}" if name.endswith("s") else f"--{name}s"
    for name in ("row", "column", *(name for entry in FAMILIES.values() for name in entry.partitions))
}
_OTHER_SPELLINGS = {"--skewness": ["--skews"], "--center": ["--centre"], "--standardize": ["--standardise"]}


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text) or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def _size(text: str) -> int | None:
    """None leaves the number of clusters to the fit."""
    return None if text == "auto" else _count(text)


def _count_or_zero(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 0")
    return int(text)


def _jobs(text: str) -> int:
    return -1 if text == "-1" else _count(text)


def _span(text: str) -> range:
    bounds = [_count(part) for part in re.split(r"-|:|\.\.", text, maxsplit=1)]
    if bounds[0] > bounds[-1]:
        raise argparse.ArgumentTypeError(f"{text!r} runs backwards")
    return range(bounds[0], bounds[-1] + 1)


def _floor(text: str) -> float | str:
    try:
        return text if text == "auto" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor 'auto'") from None


class _Spans(argparse.Action):
    """Gathers ranges such as 1-3,7 over repeats of a flag, without listing their members."""

    def __call__(self, parser: Any, namespace: Any, text: Any, option_string: Any = None) -> None:
        try:
            spans = [_span(part.strip()) for part in text.split(",")]
        except argparse.ArgumentTypeError as error:
            raise argparse.ArgumentError(self, str(error)) from None
        setattr(namespace, self.dest, Ranges([*getattr(namespace, self.dest).spans, *spans]))


class Ranges(Collection[int]):
    def __init__(self, spans: Sequence[range] = ()) -> None:
        self.spans = spans

    def __contains__(self, number: object) -> bool:
        return bool(self.spans) and any(number in span for span in self.spans)

    def __iter__(self) -> Iterator[int]:
        return chain(*self.spans)

    def __len__(self) -> int:
        return sum(map(len, self.spans))


def _add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="text, a spreadsheet, or a file of R, MATLAB, SPSS, Stata or the like")
    add = parser.add_argument_group("reading the file (detected unless given)").add_argument
    add("--codebook", type=Path, metavar="FILE", help="how to read some or all columns, as in a run's codebook.csv")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row holds column names")
    add("--index", action=argparse.BooleanOptionalAction, help="whether the first column holds row names")
    add("--sheet", help="name of the sheet, object, layer or kind of feature, or its number from 1")
    add("--missing", action="append", default=[], metavar="CODE", help="a code for missing cells; may be repeated")
    add("--delimiter", help="one character, 'tab' or 'whitespace'")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", help="such as cp1251")
    add("--skip-rows", action=_Spans, default=Ranges(), metavar="ROWS", help="rows to leave out, from 1, such as 1-3,7")
    add("--long", nargs=3, metavar=("ROW", "COLUMN", "VALUE"), help="the columns of a table with one cell a line")
    add(
        "--skip-column",
        action="append",
        default=[],
        dest="skip_columns",
        metavar="COLUMN",
        help="a name, or a number from 1; may be repeated",
    )
    add("--transpose", action="store_true", help="swap rows and columns after reading")


def _spellings(flag: str) -> list[str]:
    return [flag, *_OTHER_SPELLINGS.get(flag, [])]


def _add_family_options(parser: argparse.ArgumentParser, parse_size: Callable[[str], Any]) -> None:
    """The flags that a group of a mixed model takes too."""
    add = parser.add_argument_group("numbers of clusters (each family takes its own)").add_argument
    for name, flag in SIZE_FLAGS.items():
        metavar, ending = ("LOW-HIGH", " to try") if parse_size is _span else ("N", "")
        add(*_spellings(flag), dest=name, type=parse_size, metavar=metavar, help=f"{name} clusters{ending}")
    add = parser.add_argument_group("the data (guessed or left alone unless given)").add_argument
    add("--levels", nargs="+", metavar="LEVEL", help="the possible answers in order, as numbers or words")
    add(*_spellings("--standardize"), action="store_true", default=None, help="give each column mean 0 and variance 1")
    add(*_spellings("--center"), choices=["rows", "columns", "both"], help="take out each row's or column's own level")
    add(
        "--normalize",
        choices=["expression", "counts", "intensities", "ratios", "logs"],
        help="the kind of expression values, which 'expression' guesses",
    )
    add("--min-variance", type=_floor, metavar="FLOOR", help="the least variance of a block (default: auto)")


def group_parser() -> argparse.ArgumentParser:
    """For the settings that may follow a group's columns, once each `key=value` is written as a flag."""
    parser = argparse.ArgumentParser(prog="pwcoclust --group", usage="--group NAME FAMILY COLUMNS [KEY=VALUE ...]")
    _add_family_options(parser, _span)
    return parser


def _add_fitting(parser: argparse.ArgumentParser, parse_size: Callable[[str], Any]) -> None:
    _add_reading(parser)
    _add_family_options(parser, parse_size)
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="folder for the results")
    add("--model", choices=["parameter-wise", "traditional"], default="parameter-wise")
    add("--family", choices=FAMILY_CHOICES, default="gaussian")
    add("--preset", choices=["expression"], help="a whole recipe for samples (rows) by genes (columns)")
    add(
        "--group",
        action="append",
        nargs="+",
        default=[],
        dest="groups",
        metavar=("NAME FAMILY COLUMNS", "KEY=VALUE"),
        help="a group of --family mixed, such as: mood ordinal q1:q9,q12 modes=2; may be repeated",
    )
    add(
        "--describe",
        action="append",
        default=[],
        metavar="COLUMN",
        help="a column to keep out of the fit and to show by cluster, also one of an h5ad file's obs; may be repeated",
    )
    add("--known-rows", type=Path, metavar="FILE", help="rows whose cluster is known: a name and a label a line")
    add("--row-annotations", type=Path, metavar="FILE", help="known classes to draw beside the rows")
    add("--column-annotations", type=Path, metavar="FILE", help="known classes to draw above the columns")
    add("--reordered", action=argparse.BooleanOptionalAction, help="write reordered.csv (default: to a million cells)")
    add("--resamples", type=_count_or_zero, metavar="N", help="refits that check the clusters (default 10; 0 for none)")
    add("--seed", type=int, default=0, help="default 0")
    add("--jobs", type=_jobs, default=-1, metavar="N", help="threads (default: one a core)")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pwcoclust", description="Model-based co-clustering of a matrix.")
    parser.add_argument("--version", action="version", version=f"pwcoclust {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    _add_fitting(command("fit", "fit a model, and choose any number of clusters that is not given"), _size)

    select = command("select", "search the numbers of clusters by the paper's criterion, ICL-BIC")
    _add_fitting(select, _span)
    select.add_argument("--strategy", choices=["lookahead", "greedy", "exhaustive"], default="lookahead")
    select.add_argument("--criterion", choices=["icl", "marginal"], help="default icl; marginal suits wide matrices")

    predict = command("predict", "assign new rows to the row clusters of a saved model")
    predict.add_argument("model", type=Path, help="a model file, or the folder that holds model.npz")
    _add_reading(predict)
    predict.add_argument(
        "--allow-absent-columns", action="store_true", help="take columns that the file lacks as missing"
    )
    predict.add_argument("--out", type=Path, metavar="FILE", help="CSV file to write (default: standard output)")

    add = command("simulate", "write a CSV file drawn from the paper's first simulation").add_argument
    add("--out", type=Path, required=True, metavar="FILE")
    add("--n", type=_count, default=300, help="rows (default 300)")
    add("--p", type=_count, default=60, help="columns (default 60)")
    add("--missing-share", type=float, default=0.0, metavar="SHARE", help="share of cells left empty")
    add("--seed", type=int, default=0, help="default 0")
    return parser

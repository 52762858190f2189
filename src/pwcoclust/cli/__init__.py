"""The `pwcoclust` command."""

import io
import shlex
import sys
import warnings
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module
from types import ModuleType

from ..utils.quick_start import quick_imports
from .arguments import build_parser


@cache
def _import_commands() -> ModuleType:
    """After parsing, so that --help is instant."""
    with quick_imports():
        return import_module(".commands", __name__)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    arguments.command_line = shlex.join(["pwcoclust", *(sys.argv[1:] if argv is None else argv)])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names may not fit the terminal's encoding
    say_once = cache(partial(print, file=sys.stderr))
    try:
        commands = _import_commands()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            warnings.showwarning = lambda message, *_, **__: say_once(f"warning: {message}")
            getattr(commands, arguments.command)(arguments)
    except BrokenPipeError:  # as under `| head`
        return 141
    except (ValueError, OSError, RuntimeError) as error:
        message = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else str(error)
        print(f"pwcoclust: error: {message}", file=sys.stderr)
        return 2
    except MemoryError:
        print("pwcoclust: error: out of memory", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("pwcoclust: interrupted; earlier results are untouched", file=sys.stderr)
        return 130
    return 0

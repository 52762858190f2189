"""Which files of a result folder a run may replace: those that an earlier run wrote, if they are unchanged.

The summary of each run records the checksums of its files.
"""

import hashlib
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, count
from pathlib import Path
from typing import Any

from ..utils.atomic import atomic_folder, check_writable

MODEL_FILE = "model.npz"
REPORT_FILE = "report.html"
SUMMARY_FILE = "summary.json"
_CODEBOOK_FILE = "codebook.csv"
_ALWAYS_WRITTEN = (
    MODEL_FILE,
    REPORT_FILE,
    SUMMARY_FILE,
    "rows.csv",
    "row_probabilities.csv",
    "columns.csv",
    "profiles.csv",
    "profiles.png",
    "coclusters.png",
)
RESULT_FILES = (  # besides the codebook, whose name gives way to any file that must stay
    *_ALWAYS_WRITTEN,
    "nested_rows.csv",
    "stability.csv",
    "agreement.png",
    "dendrogram.png",
    "search.csv",
    "search.png",
    "reordered.csv",
)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _recorded_checksums(folder: Path) -> dict[str, str]:
    """By the names of the files that the last run wrote. Earlier releases kept no checksums, so theirs are empty."""
    try:
        summary = json.loads((folder / SUMMARY_FILE).read_bytes()) if (folder / SUMMARY_FILE).is_file() else {}
        if not {"version", "icl_bic", "n_rows"} <= summary.keys():
            return {}
        recorded = summary.get("checksums", dict.fromkeys(RESULT_FILES, ""))
        return {path.name: str(recorded[path.name]) for path in folder.iterdir() if path.name in recorded}
    except (ValueError, TypeError, AttributeError):  # it is somebody else's summary
        return {}


class ResultFolder:
    """Refuses at once if a file of the user's own is sure to be in the way."""

    def __init__(self, path: Path, given_codebook: Path | None) -> None:
        self.path, self._given_codebook = path, given_codebook
        self._recorded = _recorded_checksums(path)
        self.remarks: list[str] = []
        for name in _ALWAYS_WRITTEN:
            check_writable(path / name)
        if foreign := [name for name in _ALWAYS_WRITTEN if name not in self._recorded and self._may_be_users(name)]:
            raise ValueError(
                f"--out {path} holds {', '.join(foreign)}, which no earlier run is known to have written; "
                "move what you want to keep and delete the rest, or choose another folder"
            )

    def _is_unchanged(self, name: str) -> bool:
        recorded, path = self._recorded.get(name), self.path / name
        if not (recorded and path.is_file()):
            return False
        content = path.read_bytes()
        return _checksum(content.replace(recorded.encode(), b"") if name == SUMMARY_FILE else content) == recorded

    def _may_be_users(self, name: str, staged: Path | None = None) -> bool:
        """Whether the user could lose work if the file were removed, or replaced by the staged one."""
        path = self.path / name
        if not path.is_file() or path.stat().st_size == 0 or self._is_unchanged(name):
            return False
        return not (staged and staged.exists() and staged.read_bytes() == path.read_bytes())

    def _is_given(self, name: str) -> bool:
        path = self.path / name
        return self._given_codebook is not None and path.exists() and path.samefile(self._given_codebook)

    def name_codebook(self, staged: Path) -> str:
        """Give the staged codebook its name. One that was given, edited or written by the user stays where it is."""
        for name in chain([_CODEBOOK_FILE, "codebook_used.csv"], (f"codebook_used_{k}.csv" for k in count(2))):
            if self._is_given(name):
                continue
            if not self._may_be_users(name, staged):
                break
            self.remarks.append(
                f"{name} may hold your own work, so it is left as it is. This run did not use it; --codebook would."
            )
        staged.rename(staged.with_name(name))
        return name

    def write_summary(self, staging: Path, summary: dict[str, Any]) -> None:
        """Call this last. The summary's own checksum is that of its text without that checksum."""
        checksums = {name: own for name, own in self._recorded.items() if self._is_given(name)}
        checksums |= {path.name: _checksum(path.read_bytes()) for path in sorted(staging.iterdir())}

        def content(own_checksum: str) -> bytes:
            whole = summary | {"checksums": checksums | {SUMMARY_FILE: own_checksum}}
            return (json.dumps(whole, indent=2, default=_plain) + "\n").encode()

        (staging / SUMMARY_FILE).write_bytes(content(_checksum(content(""))))

    def _keep_copies(self, staging: Path) -> list[str]:
        """Of the results that were changed since a run wrote them, and of any other file that is in the way."""
        at_risk = [name for name in RESULT_FILES if name in self._recorded or (staging / name).exists()]
        if names := [name for name in at_risk if self._may_be_users(name, staging / name)]:
            copies = next(folder for k in count(1) if not (folder := self.path / f"kept_{k}").exists())
            copies.mkdir()
            for name in names:
                shutil.copy2(self.path / name, copies)
            self.remarks.append(f"The earlier {', '.join(names)} may hold your own work, and can be found in {copies}.")
        return names

    def _clear_earlier_scratch(self) -> None:
        """A killed run of an earlier release left a folder that can be told only by what it holds."""
        for folder in self.path.glob(".partial-" + "?" * 8):
            if folder.is_dir() and {path.name for path in folder.iterdir()} <= {*RESULT_FILES, _CODEBOOK_FILE}:
                shutil.rmtree(folder, ignore_errors=True)

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """Yield a folder for the new results. Files are judged at the end, since they may be edited during a fit."""
        removable: list[str] = []
        with atomic_folder(self.path, removable) as staging:
            yield staging
            removable += self._keep_copies(staging)
            removable += [name for name in self._recorded if self._is_unchanged(name) and not self._is_given(name)]
        self._clear_earlier_scratch()


def _plain(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else str(value)

"""Find a data file on this machine: a user's own, or a public one in PWCOCLUST_DATA or the cache. Always checked."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path


class Source(NamedTuple):
    file: str
    url: str | None
    sha256: str | None


class DataUnavailableError(FileNotFoundError):
    """A public data file is not on this machine."""


def cache_folder() -> Path:
    return user_cache_path("pwcoclust")


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _own_folder(sha256: str | None) -> str:
    return f"{str(sha256)[:12]}/"


def told_apart(sources: list[Source]) -> dict[Source, Source]:
    """Different public files of one name each lie in a folder that is named for their checksum."""
    namesakes = {one for one in sources for other in sources if one.file == other.file and one.sha256 != other.sha256}
    return {source: source._replace(file=_own_folder(source.sha256) + source.file) for source in namesakes}


def find(file: str, url: str | None, sha256: str | None) -> Path | None:
    """Where the file lies, unchecked, or None if it has yet to be downloaded."""
    folders = list(filter(None, (os.environ.get("PWCOCLUST_DATA"), str(cache_folder())))) if url else [""]
    if path := next(filter(Path.is_file, (Path(folder, file) for folder in folders)), None):
        return path
    # Under its plain name lies either this file or a namesake.
    plain = filter(Path.is_file, (Path(folder, file.removeprefix(_own_folder(sha256))) for folder in folders))
    return next((path for path in plain if checksum(path) == sha256), None)


def locate(file: str, url: str | None, sha256: str | None) -> Path | None:
    """The checked file, or None if it has yet to be downloaded."""
    path = find(file, url, sha256)
    if path and sha256 and (found := checksum(path)) != sha256:
        raise ValueError(f"{path} has the wrong checksum (sha256 {found}, expected {sha256}); delete or replace it")
    return path


def require(file: str, url: str | None, sha256: str | None) -> Path:
    if (path := locate(file, url, sha256)) is None:
        raise DataUnavailableError(f"{file} is neither in PWCOCLUST_DATA nor in {cache_folder()}; get it from {url}")
    return path


def notice(title: str, stored: bool, failures: dict[Source, str]) -> str:
    """What to tell the user of a study whose files could not be had, given the cause for each."""
    source, cause = next(iter(failures.items()))
    others = f" ({len(failures) - 1} more of its files failed too)" if len(failures) > 1 else ""
    fate = "are the stored ones" if stored else "are left out"
    return (
        f"\nNOT RERUN: {title}. {source.file} could not be had: {cause}{others}.\n"
        f"Its results, tables and figures {fate}. Everything else is recomputed.\n"
        f"Get it from {source.url}\nand put it in {cache_folder()}, or in a folder that PWCOCLUST_DATA names."
    )

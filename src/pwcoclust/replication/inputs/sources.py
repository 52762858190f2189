"""Find a public data file: in PWCOCLUST_DATA, else in the cache, else by download. Always checked."""

import os
from pathlib import Path

import pooch


def cache_folder() -> Path:
    return Path(pooch.os_cache("pwcoclust"))


def check(path: Path, sha256: str) -> Path:
    if (found := pooch.file_hash(str(path))) != sha256:
        raise ValueError(f"{path} has the wrong checksum (sha256 {found}, expected {sha256}); delete or replace it")
    return path


def locate(file: str, url: str, sha256: str) -> Path | None:
    """The checked file, or None if it cannot be had."""
    for folder in filter(None, (os.environ.get("PWCOCLUST_DATA"), str(cache_folder()))):
        if (path := Path(folder, file)).is_file():
            return check(path, sha256)
    try:
        return Path(pooch.retrieve(url, sha256, file, cache_folder(), downloader=pooch.HTTPDownloader(timeout=20)))
    except OSError:  # what requests raises for every network or HTTP failure
        return None
    except ValueError as error:
        raise ValueError(f"the download of {url} has the wrong checksum: {error}") from None

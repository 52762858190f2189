"""Fetch public files into the cache, all at once, so that a dead network costs one wait however many there are."""

import gzip
import hashlib
import json
import re
import threading
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import requests
from urllib3.exceptions import HTTPError, InvalidHeader
from urllib3.util import Retry

from ..utils.atomic import atomic_file
from .sources import Source, cache_folder

_TRIES, _TIMEOUT, _PAUSE = 3, 20.0, 0.5  # the last two in seconds
_PATIENCE, _PROGRESS = 20.0, 20_000  # give up when this many seconds bring under this many bytes in all
_LONGEST_WAIT = 60.0  # seconds. If a server asks for more, the stored results are of more use than waiting
_HTML = re.compile(rb"\s*(<\?xml.*?>\s*|<!--.*?-->\s*)*<(!doctype|html|head|body|title|meta|h1|p>|script)", re.I | re.S)


def _cause(error: BaseException) -> str:
    while inner := error.__cause__ or error.__context__:
        error = inner
    return f"no answer in {_TIMEOUT:g} s" if isinstance(error, TimeoutError) else str(error) or type(error).__name__


class _Download(threading.Thread):
    """A daemon, since a name lookup can hang for longer than any timeout."""

    def __init__(self, source: Source) -> None:
        super().__init__(daemon=True)
        self.source, self.n_bytes, self.content, self.corrupt = source, 0, b"", False
        self.cause = "the server was silent or too slow"
        self.next_try = 0.0  # on the monotonic clock, if the server has asked for a pause

    def _heed_retry_after(self, response: requests.Response) -> bool:
        """Returns whether the pause that the server asks for, if any, is short enough to sit out."""
        with suppress(InvalidHeader):
            wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
            if wait > _LONGEST_WAIT:
                self.cause += f", and asked for a pause of {wait:.0f} s"
                return False
            self.next_try = time.monotonic() + wait
        return True

    def _attempt(self) -> bool:
        """Returns whether another try could go differently."""
        with requests.get(
            str(self.source.url), headers={"Accept-Encoding": "gzip"}, timeout=_TIMEOUT, stream=True
        ) as response:
            if not response.ok:
                self.cause = f"the server answered {response.status_code} {response.reason}"
                passing = response.status_code >= 500 or response.status_code in (408, 429)
                return passing and self._heed_retry_after(response)
            content = bytearray()
            for chunk in response.raw.stream(2**13, decode_content=False):
                content += chunk
                self.n_bytes += len(chunk)
        # A server says gzip both of a file that it has packed for the journey, and of a .gz file as it is.
        is_packed = "gzip" in response.headers.get("Content-Encoding", "")
        if is_packed and hashlib.sha256(content).hexdigest() != self.source.sha256:
            content = bytearray(gzip.decompress(content))
        if (found := hashlib.sha256(content).hexdigest()) == self.source.sha256:
            self.content = bytes(content)
            return False
        if "html" in response.headers.get("Content-Type", "") or _HTML.match(content[:4096]):
            self.cause = "an HTML page came in its place, perhaps a proxy's or a sign-in page"
            return False
        self.cause, self.corrupt = f"wrong checksum (sha256 {found}, expected {self.source.sha256})", True
        return True

    def run(self) -> None:
        for attempt in range(_TRIES):
            time.sleep(max(attempt * _PAUSE, self.next_try - time.monotonic()))
            self.corrupt = False
            try:
                if not self._attempt():
                    return
            except (OSError, HTTPError, EOFError, zlib.error) as error:  # of the network, or of a packed answer
                self.cause = _cause(error)


def fetch(sources: Sequence[Source]) -> dict[str, str]:
    """Returns the cause for each file that could not be had. A whole file with the wrong checksum is an error."""
    downloads = [_Download(source) for source in sources]
    for download in downloads:
        download.start()
    received = -_PROGRESS
    while (now := sum(download.n_bytes for download in downloads)) >= received + _PROGRESS:
        received, deadline = now, time.monotonic() + _PATIENCE
        while any(map(_Download.is_alive, downloads)) and time.monotonic() < deadline:
            time.sleep(0.02)
            deadline = max(deadline, *(download.next_try + _PATIENCE for download in downloads))
            if sum(download.n_bytes for download in downloads) >= received + _PROGRESS:
                break
    for download in (download for download in downloads if download.content):
        with atomic_file(cache_folder() / download.source.file) as partial:
            partial.write_bytes(download.content)
    for download in (download for download in downloads if download.corrupt):
        raise ValueError(f"the download of {download.source.url} has the {download.cause}")
    return {download.source.file: download.cause for download in downloads if not download.content}


def download(inputs: dict[str, Any], outputs: dict[str, Any], sources: list[list[str]]) -> None:
    outputs["failures"].write_text(json.dumps(fetch([Source(*source) for source in sources]), indent=1))

"""Find a benchmark file: in KPLIB_DATA, then in the user cache, then by a checksummed download."""

import csv
import hashlib
import logging
import os
import re
import threading
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import tenacity

from kplib import atomic, folders
from kplib.errors import InputError

ANSWER_SECONDS = 10.0
STALL_SECONDS = 30.0
TRANSFER_SECONDS = 120.0
# A host or address that failed for good is left alone for this long, so that many instances cost one wait.
RETRY_AFTER_SECONDS = 600.0
ROUNDS = 4  # through all mirrors of a file
FIRST_PAUSE_SECONDS = 1.0  # between two rounds; it doubles each time
PATIENCE_SECONDS = 60.0  # of pauses for all files together, in any RETRY_AFTER_SECONDS

_ON_GITHUB = re.compile(r"https://raw\.githubusercontent\.com/([^/]+/[^/]+)/([0-9a-f]{40})/")
_ON_CDN = r"https://cdn.jsdelivr.net/gh/\1@\2/"


class Pin(NamedTuple):
    url: str
    sha256: str


class DownloadError(InputError):
    """No mirror gave the pinned bytes."""


class _Failure(NamedTuple):
    reason: str
    until: float  # nothing is asked before this time
    passing: bool  # whether it is worth waiting for


_failures: dict[str, _Failure] = {}  # by host or address
_pauses: list[tuple[float, float]] = []  # when, and how long
_one_at_a_time = threading.Lock()


@cache
def pins() -> dict[str, list[Pin]]:
    """The mirrors of each file, in the order tried: GitHub, a CDN of the same commits, the publisher."""
    with (folders.bundled("data") / "instances" / "downloads.csv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines))
    addresses = [(row, row["url"]) for row in rows]
    addresses += [(row, _ON_GITHUB.sub(_ON_CDN, row["url"])) for row in rows]
    addresses += [(row, row["origin"]) for row in rows if row["origin"].endswith("/" + row["file"])]
    mirrors: dict[str, dict[str, Pin]] = {}
    for row, url in addresses:
        mirrors.setdefault(row["file"], {}).setdefault(url, Pin(url, row["sha256"]))
    return {file: list(by_url.values()) for file, by_url in mirrors.items()}


def cache_folder() -> Path:
    return folders.user_cache() / "instances"


def in_data_folder(file: str) -> list[Path]:
    """Every file of this name, in any letter case, under KPLIB_DATA. Their content is not checked."""
    if not os.environ.get("KPLIB_DATA"):
        return []
    root = Path(os.environ["KPLIB_DATA"]).expanduser()
    found, visited = [], set()
    for folder, subfolders, files in os.walk(root, followlinks=True):
        real = Path(folder).resolve()
        if real in visited:  # a link back to a parent
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        found += [Path(folder, name) for name in sorted(files) if name.lower() == file.lower()]
    return found


def in_cache(file: str) -> Path | None:
    """The downloaded copy, unless it is missing or damaged."""
    path = cache_folder() / file
    try:
        return path if _is_pinned(file, path.read_bytes()) else None
    except OSError:
        return None


def find(file: str) -> Path | None:
    """The first copy on this machine. Never downloads."""
    return next(iter(in_data_folder(file)), None) or in_cache(file)


def download(file: str) -> Path:
    """Bring `file` into the user cache. Every mirror is tried before any is waited for."""
    if os.environ.get("KPLIB_OFFLINE", "").strip().lower() not in ("", "0", "false", "no"):
        raise DownloadError("KPLIB_OFFLINE forbids downloads")
    path = cache_folder() / file
    with _one_at_a_time:
        try:
            atomic.check_writable(path.parent)
            atomic.write(path, _with_retries(file))
        except OSError as error:
            reason = error.strerror or "permission denied"
            raise DownloadError(f"cannot write to {path.parent} ({reason}); set KPLIB_CACHE") from None
    return path


def _is_pinned(file: str, content: bytes) -> bool:
    """Copies differ in their line ends, so the checksum of any mirror will do."""
    return hashlib.sha256(content).hexdigest() in {pin.sha256 for pin in pins()[file]}


def _with_retries(file: str) -> bytes:
    back_off = tenacity.wait_exponential(FIRST_PAUSE_SECONDS)

    def pause(state: tenacity.RetryCallState) -> float:
        soonest = min(failure.until for failure in _obstacles(file).values() if failure.passing)
        return max(back_off(state), soonest - time.monotonic())

    def is_passing(error: BaseException) -> bool:
        return isinstance(error, DownloadError) and any(each.passing for each in _obstacles(file).values())

    def gives_up(state: tenacity.RetryCallState) -> bool:
        now = time.monotonic()
        if state.attempt_number < ROUNDS:
            spent = sum(seconds for when, seconds in _pauses if now - when < RETRY_AFTER_SECONDS)
            return spent + state.upcoming_sleep > PATIENCE_SECONDS
        for key, failure in _obstacles(file).items():
            _failures[key] = _Failure(failure.reason, max(failure.until, now + RETRY_AFTER_SECONDS), False)
        return True

    def sleep(seconds: float) -> None:
        logging.getLogger(__name__).warning("No mirror gave %s. Trying again in %.0f s.", file, seconds)
        _pauses.append((time.monotonic(), seconds))
        time.sleep(seconds)

    retry = tenacity.retry_if_exception(is_passing)
    return tenacity.Retrying(sleep, gives_up, pause, retry, reraise=True)(_from_any_mirror, file)


def _from_any_mirror(file: str) -> bytes:
    from kplib.problems import transfer  # which takes a while to import

    for url, _ in pins()[file]:
        host = urlsplit(url).netloc
        if any(key in _failures and time.monotonic() < _failures[key].until for key in (host, url)):
            continue
        for key in host, url:
            _failures.pop(key, None)
        try:
            content = transfer.get(url, ANSWER_SECONDS, STALL_SECONDS, TRANSFER_SECONDS)
            if _is_pinned(file, content):
                return content
            raise transfer.Setback(f"the copy at {host} has the wrong checksum", whole_host=False)
        except transfer.Setback as setback:
            rest = RETRY_AFTER_SECONDS if setback.wait is None else max(setback.wait, FIRST_PAUSE_SECONDS)
            failure = _Failure(str(setback), time.monotonic() + rest, setback.wait is not None)
            _failures[host if setback.whole_host else url] = failure
    raise DownloadError("; ".join(dict.fromkeys(failure.reason for failure in _obstacles(file).values())))


def _obstacles(file: str) -> dict[str, _Failure]:
    """For each mirror of a file, the failure of its host or address that lasts longest."""
    mirrors = ([key for key in (urlsplit(url).netloc, url) if key in _failures] for url, _ in pins()[file])
    keys = [max(keys, key=lambda key: _failures[key].until) for keys in mirrors if keys]
    return {key: _failures[key] for key in keys}

"""Find a benchmark file: in KPLIB_DATA, then in the user cache, then by a checksummed download."""

import csv
import hashlib
import logging
import os
import threading
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from kplib import folders
from kplib.errors import InputError

ANSWER_SECONDS = 6.0
STALL_SECONDS = 30.0
# A host or address that failed is left alone for this long, so that many instances cost one wait.
RETRY_AFTER_SECONDS = 600.0

_reached: set[str] = set()
_failures: dict[str, tuple[float, str]] = {}  # by host or address: when, and why
_one_at_a_time = threading.Lock()


class Pin(NamedTuple):
    url: str
    sha256: str


class DownloadError(InputError):
    """No mirror gave the pinned bytes."""


@cache
def pins() -> dict[str, list[Pin]]:
    """The mirrors of each benchmark file, in the order in which they are tried."""
    mirrors: dict[str, list[Pin]] = {}
    with (folders.bundled("data") / "instances" / "downloads.csv").open(encoding="utf-8") as rows:
        for row in csv.DictReader(rows):
            mirrors.setdefault(row["file"], []).append(Pin(row["url"], row["sha256"]))
    return mirrors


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
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None
    return path if any(digest == pin.sha256 for pin in pins()[file]) else None


def find(file: str) -> Path | None:
    """The first copy on this machine. Never downloads."""
    return next(iter(in_data_folder(file)), None) or in_cache(file)


def download(file: str) -> Path:
    """Bring `file` into the user cache from the first mirror that has the pinned bytes."""
    if os.environ.get("KPLIB_OFFLINE", "").strip().lower() not in ("", "0", "false", "no"):
        raise DownloadError("KPLIB_OFFLINE forbids downloads")
    failures = []
    with _one_at_a_time:
        for pin in pins()[file]:
            try:
                return _from_mirror(file, pin)
            except DownloadError as failure:
                failures.append(str(failure))
    raise DownloadError("; ".join(dict.fromkeys(failures)))


def _from_mirror(file: str, pin: Pin) -> Path:
    host = urlsplit(pin.url).netloc
    for key in (host, pin.url):
        if key in _failures and time.monotonic() < _failures[key][0] + RETRY_AFTER_SECONDS:
            raise DownloadError(_failures[key][1])
    reachable = host in _reached or _answers(pin.url)
    try:
        if not reachable:
            raise DownloadError(f"{host} cannot be reached")
        _reached.add(host)
        return _retrieve(file, pin, host)
    except DownloadError as failure:
        _failures[pin.url if reachable else host] = time.monotonic(), str(failure)
        _reached.discard(host)  # the network may have gone
        raise


def _answers(url: str) -> bool:
    """Asked in a thread: a socket's timeout does not cover the name look-up, and restarts at each address."""
    import requests

    answered = threading.Event()

    def ask() -> None:
        with suppress(OSError):
            requests.head(url, timeout=ANSWER_SECONDS)
            answered.set()

    thread = threading.Thread(target=ask, daemon=True)
    thread.start()
    thread.join(ANSWER_SECONDS)
    return answered.is_set()


def _retrieve(file: str, pin: Pin, host: str) -> Path:
    import pooch
    import requests

    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.WARNING)
    try:
        # pooch writes to a temporary file, and moves it into place only if the checksum is right.
        downloader = pooch.HTTPDownloader(timeout=STALL_SECONDS, chunk_size=1 << 16)
        return Path(pooch.retrieve(pin.url, pin.sha256, file, cache_folder(), downloader=downloader))
    except requests.HTTPError as error:
        raise DownloadError(f"{host} answered {getattr(error.response, 'status_code', error)}") from None
    except requests.RequestException:
        raise DownloadError(f"the download from {host} broke off") from None
    except ValueError:
        raise DownloadError(f"the copy at {host} has the wrong checksum") from None
    except OSError as error:
        reason = error.strerror or "permission denied"
        raise DownloadError(f"cannot write to {cache_folder()} ({reason}); set KPLIB_CACHE") from None
    finally:
        logger.setLevel(level)

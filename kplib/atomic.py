"""Replace a file in one step, so that a reader sees the old content or the new, never a part."""

import os
import sys
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

UNFINISHED = ".*.tmp"  # the glob for what a killed writer leaves behind
_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5, 1.0)  # seconds
T = TypeVar("T")


def when_released(action: Callable[[], T]) -> T:
    """Do `action` on a file that another process may have open for a moment.

    Windows denies access while a file is being renamed or deleted, and will not replace one that is open.
    """
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def write(path: str | os.PathLike[str], content: bytes | str) -> None:
    """Text is written as UTF-8, with its line ends as they are. Missing folders are made."""
    path = Path(path)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        when_released(lambda: draft.replace(path))
    except OSError as error:
        is_open = sys.platform == "win32" and isinstance(error, PermissionError) and path.exists()
        cause = "another program, such as Excel, may have it open" if is_open else error.strerror
        raise OSError(error.errno, cause, str(path)) from None  # name the file, not its draft
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(folder: Path) -> None:
    """Raise now the OSError that writing into `folder` would raise after the work is done."""
    probe = folder / f".{uuid.uuid4().hex}.tmp"
    try:
        write(probe, b"probe")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(folder)) from None
    when_released(lambda: probe.unlink(missing_ok=True))

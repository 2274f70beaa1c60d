"""Replace a file in one step, so that a reader sees the old content or the new, never a part."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

UNFINISHED = ".*.tmp"  # the glob for what a killed writer leaves behind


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
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None  # name the file, not its draft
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
    probe.unlink(missing_ok=True)

"""Keep a notebook's new output from destroying a fuller one."""

import shutil
import warnings
from pathlib import Path

from kplib import atomic
from kplib.errors import InputError
from kplib.folders import bundled

_PARTIAL = "partial.txt"  # marks the output of a narrowed run, and says how it was narrowed


def published() -> Path:
    """The committed tables and figures. A checkout has them; a wheel does not."""
    return bundled("notebooks").parent / "figures" / "paper"


def is_published(folder: Path) -> bool:
    return folder.resolve().is_relative_to(published())


def prepare(folder: Path, narrowing: str) -> None:
    """Make `folder` ready for a run. `narrowing` says how it falls short of its preset, if it does."""
    if narrowing and is_published(folder):
        raise InputError(
            f"Only the whole protocol may replace the published {folder.name}, and this run has {narrowing}. "
            "Choose another folder with `out`."
        )
    marker = folder / _PARTIAL
    if narrowing and not marker.exists() and any(folder.glob("*.csv")):
        aside = folder.with_name(f"{folder.name}-full")
        shutil.rmtree(aside, ignore_errors=True)  # an older full output, which this one has replaced
        folder.rename(aside)
        warnings.warn(
            f"This run has {narrowing}, so the earlier full output is now in {aside}.", stacklevel=2
        )
    atomic.check_writable(folder)
    if narrowing:
        atomic.write(marker, narrowing + "\n")
    else:
        marker.unlink(missing_ok=True)

"""Where kplib finds the files it ships with, and where it keeps what it downloads or computes."""

import os
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parent


def bundled(name: str) -> Path:
    """The `data` or `notebooks` folder: inside the package in a wheel, beside it in a checkout."""
    packaged = PACKAGE / "_bundled" / name
    return packaged if packaged.is_dir() else PACKAGE.parent / name


def user_cache() -> Path:
    """KPLIB_CACHE, or the platform's cache folder for this user. It may not exist yet."""
    return Path(os.environ.get("KPLIB_CACHE") or platformdirs.user_cache_dir("kplib"))

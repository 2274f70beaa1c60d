"""Reads `frozen/`, which the released commits wrote. If a test here fails, mend kplib, never those files."""

import json
from pathlib import Path

import pytest

FROZEN = Path(__file__).parent / "frozen"
RELEASES = sorted(folder.name for folder in FROZEN.iterdir())
each_release = pytest.mark.parametrize("release", RELEASES)


def frozen(release, name):
    file = FROZEN / release / f"{name}.json"
    return json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}


def each_entry(name):
    """A test for each key of this file in each release."""
    return pytest.mark.parametrize(
        ("release", "key"), [(r, key) for r in RELEASES for key in frozen(r, name)]
    )

"""An earlier release, taken from git's history, so that a benchmark can time it beside today's code."""

import io
import os
import subprocess
import sys
import tarfile
from functools import cache
from pathlib import Path

from benchmarks.peers import HERE

COMMIT = "b996d23"


@cache
def checkout(commit: str = COMMIT) -> Path:
    folder = HERE / ".peers" / commit
    if not (folder / "pyproject.toml").exists():
        command = ["git", "archive", commit, "data", "kplib", "notebooks", "pyproject.toml"]
        archive = subprocess.run(command, cwd=HERE.parent, stdout=subprocess.PIPE, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder


def python(*arguments: str, **environment: str) -> str:
    """What this interpreter prints when `import kplib` finds the release."""
    return python_in(checkout(), *arguments, **environment)


def python_in(folder: Path, *arguments: str, **environment: str) -> str:
    variables = os.environ | {"PYTHONPATH": str(folder)} | environment
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=folder, env=variables, stdout=subprocess.PIPE, text=True, check=True
    ).stdout

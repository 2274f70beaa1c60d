"""The peers' own Python environments, so that their dependencies never meet kplib's."""

import os
import subprocess
import sys
import venv
from pathlib import Path

from kplib.errors import unknown

HERE = Path(__file__).resolve().parent


def pins() -> dict[str, list[str]]:
    """Each peer's requirements."""
    lines = (HERE / "peers.txt").read_text().splitlines()
    return {line.partition("==")[0]: line.split() for line in lines if line.strip() and line[0] != "#"}


def peers_python(peer: str = "ortools") -> Path:
    """The interpreter of the peer's environment, which is created on first use or when its pins change."""
    if peer not in pins():
        raise unknown("peer", peer, pins())
    requirements, folder = pins()[peer], HERE / ".peers" / peer
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    receipt = folder / "installed.txt"
    if not (python.exists() and receipt.exists() and receipt.read_text().split() == requirements):
        print(f"Installing {' '.join(requirements)} ...", file=sys.stderr)
        venv.create(folder, clear=True, with_pip=True, symlinks=os.name != "nt")
        install = [
            str(python),
            "-m",
            "pip",
            "install",
            "--quiet",
            "--no-compile",
            "--disable-pip-version-check",
        ]
        subprocess.run([*install, *requirements], check=True)
        receipt.write_text(" ".join(requirements))
    return python

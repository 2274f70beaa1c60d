"""Reads `frozen/`, which version 0.1.0 wrote. If a test here fails, mend kplib, never those files."""

import json
from pathlib import Path

FROZEN = Path(__file__).parent / "frozen"


def frozen(name):
    return json.loads((FROZEN / f"{name}.json").read_text(encoding="utf-8"))

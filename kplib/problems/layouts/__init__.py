"""Readers for the layouts of the benchmark files."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from kplib.problems.instance import Instance


def _numbers(text: str) -> Any:
    return np.array(text.split(), dtype=float)


def read_file(path: Path) -> list[Instance]:
    text, found = path.read_text(encoding="latin-1"), []
    if "cubage" in text:
        for name, body in re.findall(r"(?s)(.DKP\d+):(.*?)(?=.DKP\d+:|\*+ The end)", text):
            head, profits, weights = (re.findall(r"\d+", part) for part in body.split("are:"))
            arrays = np.array(profits, dtype=int), np.array(weights, dtype=int), int(head[-1])
            found.append(Instance(*arrays, kind="dkp", name=name.lower()))
    elif "problem " in text:
        for name, body in re.findall(r"problem (\w+)\.DAT\s+\++([\d\s]+)", text):
            t = _numbers(body)
            m, n = int(t[0]), int(t[1])
            arrays = t[2 : 2 + n], t[2 + n + m : -1].reshape(m, n), t[2 + n : 2 + n + m]
            found.append(Instance(*arrays, name=name.lower(), best_known=int(t[-1])))
    elif path.name.startswith(("mknap", "gk")):
        t = _numbers(text)[path.name.startswith("mknap") :]
        while len(t):
            n, m = int(t[0]), int(t[1])
            end = 3 + n + n * m
            arrays = t[3 : 3 + n], t[3 + n : end].reshape(m, n), t[end : end + m]
            found.append(Instance(*arrays, name=path.stem, best_known=float(t[2])))
            t = t[end + m :]
    else:
        t = _numbers(text)
        n = int(t[0])
        if path.name.startswith("ks_"):
            return [Instance(t[1 + n : -1], t[1 : 1 + n], t[-1], name=path.stem)]
        return [Instance(t[2 : 2 + 2 * n : 2], t[3 : 2 + 2 * n : 2], t[1], name=path.stem)]
    return found

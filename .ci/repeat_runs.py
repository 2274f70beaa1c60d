"""Repeat a sample of the committed runs in this interpreter, and compare them bit for bit.

Usage: python .ci/repeat_runs.py [ALGORITHM...]. With no names, every algorithm is repeated.
"""

import platform
import sys
from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

from kplib.experiments import archive, audit, records

INSTANCES_EACH = 3  # for each algorithm and reading, in each file of runs


def sample(algorithms: list[str], library: audit.Library) -> Iterator[dict[str, Any]]:
    """Cheap runs that still improved late. One that is solved at once would agree under any arithmetic."""
    for file in archive.files(archive.committed()):
        table = records.read(file).drop_columns("stored")
        runs = table.select(["algorithm", "reading", "instance", "evaluations", "n"]).to_pandas()
        last = [trace.values[-1].as_py() if len(trace) else 0 for trace in table["trace_evaluations"]]
        runs = runs.assign(idle=last < runs.evaluations / 4, work=runs.evaluations * runs.n)
        runs = runs[runs.algorithm.isin(algorithms or runs.algorithm.unique())]
        for _, group in runs.sort_values(["idle", "work"], kind="stable").groupby(["algorithm", "reading"]):
            rows = (table.slice(k, 1).to_pylist()[0] for k in group.drop_duplicates("instance").index)
            usable = (row for row in rows if not library.obstacle(row, any_code=True))
            yield from (row for _, row in zip(range(INSTANCES_EACH), usable, strict=False))


def main(algorithms: list[str]) -> int:
    versions = f"Python {platform.python_version()}, Numba {numba.__version__}, NumPy {np.__version__}"
    print(f"{platform.machine()}, {versions}", flush=True)
    library, repeated, different = audit.Library(), [], 0
    for row in sample(algorithms, library):
        repeated.append(row["algorithm"])
        if fault := library.repeat(row):
            different += 1
            print(f"{audit.describe(row)}: {fault}", flush=True)
    print(f"{len(repeated) - different} of {len(repeated)} runs of {len(set(repeated))} algorithm(s) agree.")
    if missing := sorted(set(algorithms) - set(repeated)):
        print(f"No run of {', '.join(missing)} could be repeated. Check the names, and run `kplib fetch`.")
    return 1 if different or missing or not repeated else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

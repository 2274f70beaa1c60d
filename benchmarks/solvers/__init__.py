"""kplib.solve beside a full table, OR-Tools and HiGHS. Times are CPU times on one core, unless stated."""

from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.solvers import beside_release, multidimensional, single
from benchmarks.solvers.measure import Peers

PARTS = ("kp", "hard", "release", "dkp", "mkp")


def main(
    peers_python: Callable[[str], Path],
    parts: Sequence[str] = PARTS,
    *,
    every: bool = False,
    fresh: bool = False,
) -> None:
    """`peers_python(name)` gives a peer's interpreter. `every` and `fresh` are as on the command line."""
    peers = Peers(peers_python)
    if "kp" in parts:
        single.pisinger_files(peers)
    if "hard" in parts:
        single.hard_classes()
    if "release" in parts:
        beside_release.report()
    if "dkp" in parts:
        single.discounted(peers)
    if "mkp" in parts:
        multidimensional.papers_instances(peers, every=every, fresh=fresh)
        multidimensional.small_instances()
        multidimensional.hard_sets(peers, fresh=fresh)

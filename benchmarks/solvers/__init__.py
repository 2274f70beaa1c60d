"""kplib.solve beside Bellman's recursion, OR-Tools and HiGHS. Times are processor times, unless stated."""

from collections.abc import Callable, Sequence
from pathlib import Path

PARTS = ("kp", "hard", "lines", "release", "dkp", "mkp")


def main(
    peers_python: Callable[[str], Path],
    parts: Sequence[str] = PARTS,
    *,
    every: bool = False,
    fresh: bool = False,
) -> None:
    """`peers_python(name)` gives a peer's interpreter. `every` and `fresh` are as on the command line."""
    from benchmarks.solvers import beside_release, measure, multidimensional, single

    peers = measure.Peers(peers_python)
    if "kp" in parts:
        single.pisinger_files(peers)
    if "hard" in parts:
        single.hard_classes()
    if "lines" in parts:
        beside_release.parallel_lines()
    if "release" in parts:
        beside_release.other_classes()
    if "dkp" in parts:
        single.discounted(peers)
    if "mkp" in parts:
        multidimensional.papers_instances(peers, every=every, fresh=fresh)
        multidimensional.small_instances()
        multidimensional.hard_sets(peers, fresh=fresh)

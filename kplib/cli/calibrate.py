"""Find a paper's closest and plausible readings again, and compare them with those that kplib uses."""

import argparse

from kplib.errors import whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("papers", nargs="*", metavar="PAPER", help="gmbo, hlms, dehlo or bms (default: all)")
    add("--runs", type=int, help="runs for each mean of a finalist (default: 8 to 48, by the paper)")
    add("--workers", type=int, help="threads (default: one for each core)")
    add("--write", action="store_true", help="replace the readings in data/calibration by those found")


def main(arguments: argparse.Namespace) -> int:
    from kplib import atomic, papers
    from kplib.experiments import default_store
    from kplib.metaheuristics import conventions
    from kplib.replication.protocol import candidates
    from kplib.replication.running.calibration import calibrate

    runs = None if arguments.runs is None else whole_number("--runs", arguments.runs)
    for paper in list(map(papers.paper, arguments.papers or papers.NAMES)):
        rules = conventions(paper.name)
        print(f"{paper.name}: distance from the printed means on {', '.join(rules.calibration_instances)}")
        found = calibrate(
            paper,
            lambda line: print(f"  {line}", flush=True),
            runs=runs,
            workers=arguments.workers,
            store=default_store(),
        )
        print(f"  Of {len(found)} readings these are kept; * marks the plausible ones.")
        for each in found:
            if each.name:
                print(f"  {' *'[each.plausible]} {each.distance:.3f} {each.name:13}{each.options}")
        same = found[0].options == rules.closest
        verdict = "as kplib has it" if same else f"but kplib has {dict(rules.closest)}"
        print(f"  closest: {found[0].options}, {verdict}\n", flush=True)
        if arguments.write:
            atomic.write(candidates.file_of(paper), candidates.as_csv(found))
    return 0

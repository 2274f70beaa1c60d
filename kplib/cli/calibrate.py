"""Find a paper's closest reading again, and compare it with the one that kplib uses."""

import argparse

from kplib.errors import whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("papers", nargs="*", metavar="PAPER", help="gmbo, hlms, dehlo or bms (default: all)")
    parser.add_argument("--runs", type=int, help="runs for each cell (default: 5)")
    parser.add_argument("--workers", type=int, help="threads (default: one for each core)")


def main(arguments: argparse.Namespace) -> int:
    from kplib.experiments import default_store
    from kplib.metaheuristics import conventions
    from kplib.papers import NAMES, paper
    from kplib.replication.running import calibration

    runs = calibration.RUNS if arguments.runs is None else whole_number("--runs", arguments.runs)

    def show(step: calibration.Step) -> None:
        kept = step.reading[step.option]
        tried = (f"{'*' * (value == kept)}{value} {far:.3f}" for value, far in step.distances.items())
        print(f"  {step.option:16}{'   '.join(tried)}", flush=True)

    for name, rules in {name: conventions(name) for name in arguments.papers or NAMES}.items():
        print(f"{name}: distance from the printed means on {', '.join(rules.calibration_instances)}")
        found = calibration.calibrate(
            paper(name), show, runs=runs, workers=arguments.workers, store=default_store()
        )
        verdict = "as kplib has it" if found == rules.closest else f"but kplib has {dict(rules.closest)}"
        print(f"  closest: {found}, {verdict}\n")
    return 0

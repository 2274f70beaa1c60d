"""The tuned algorithms against other libraries, with one instance, population and constraint handling."""

import json
import subprocess
from pathlib import Path

from benchmarks.peers import peers_python, pins
from benchmarks.searches.measuring import nanoseconds, ratio, table, tuned, whole_run
from kplib import Instance
from kplib.kernels.evaluation.ordering import item_order, marginal_prices
from kplib.metaheuristics import Setup
from kplib.problems.catalogue import load_or_stand_in

# Library, its algorithm, its generations, kplib's algorithms, their settings.
CASES = [
    ("pymoo", "binary GA", 100, ("shlo", "mbde", "dehlo1", "dehlo2"), {"constraints": "penalty"}),
    ("mealpy", "moth search", 60, ("ms",), {"constraints": "drop-add"}),
    ("niapy", "MBO", 6, ("mbo",), {"constraints": "drop-add"}),
]
ROUNDS = 5


def library_time(library: str, instance: Instance, setup: Setup, generations: int) -> list[float]:
    """Nanoseconds for an evaluation, and the share of them spent in the objective function."""
    order = item_order(instance, "utility")
    floor = marginal_prices(instance) * (1 + setup.options["penalty_margin"] * instance.m)
    job = {
        "profits": instance.profits[order].tolist(),
        "weights": instance.weights.T[order].tolist(),
        "capacities": instance.capacities.tolist(),
        "penalties": floor.clip(setup.options["penalty"]).tolist(),
        "population": setup.options["population"],
    } | {"library": library, "generations": generations}
    command = [peers_python(library), "-P", Path(__file__).with_name("library_run.py")]
    output = subprocess.run(command, input=json.dumps(job), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(output.stdout.splitlines()[-1])


def report(tiny: bool) -> str:
    instance, rows = load_or_stand_in("cb-5.250-00"), []
    for library, method, generations, algorithms, settings in CASES:
        setups = [whole_run(algorithm, instance, tiny, **settings) for algorithm in algorithms]
        rivals = [tuned(setup, instance) for setup in setups]
        their_rounds, our_rounds = [], []
        for _ in range(1 if tiny else ROUNDS):  # in turns, because a shared machine's speed drifts
            their_rounds.append(library_time(library, instance, setups[0], 1 if tiny else generations))
            our_rounds.append(nanoseconds(*rivals, tiny=tiny, rounds=1))
        theirs, share = min(their_rounds)
        peer = f"{pins()[library][0].replace('==', ' ')}, {method}"
        times = map(min, zip(*our_rounds, strict=True))
        for algorithm, ours in zip(algorithms, times, strict=True):
            rows.append([algorithm, ours, peer, theirs, f"{share:.0%}", ratio(theirs / ours)])
    header = ["Algorithm", "kplib, ns", "Peer", "Peer, ns", "In the objective", "Ratio"]
    return table(f"One evaluation on {instance.name}, against other libraries", header, rows)

"""The golden runs: short runs that between them use every value of every option of an algorithm."""

import hashlib
import random
from functools import cache
from importlib import import_module

import numpy as np

import kplib
from kplib.metaheuristics import OPTIONS, configure, conventions, info
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.metaheuristics.filing import COMPILED, PLAIN
from kplib.metaheuristics.readings import PAPERS

NAMES = (*BUILT_IN, PLAIN, COMPILED, "dp")  # all whose stored runs can outlive a change of the code
RUNS = 36  # of each algorithm; enough for most pairs of values to meet
_NUMBERS = {
    "population": [10, 21, 70],  # even, odd, and more than an evaluator takes at once
    "bound": [5.0, 3.0, 1e-6],  # from so small a box, coordinates shrink to where `decoding` matters
    "smax": [1.0, 0.5, 0.0],
    "compete_every": [100, 3, 2, 1],
}


def _climber(problem, rng, rate=0.03):
    """A user's algorithm whose every step depends on what `problem` and `rng` have given it."""
    x, fitness = problem.evaluate(rng.random((70, problem.n)) - 0.5)
    best, highest = x[fitness.argmax()], fitness.max()
    slack = problem.instance.profits[0] * (1 + len(problem.starts)) / problem.instance.m
    while True:
        trial, value = problem.evaluate(best ^ (rng.random(problem.n) < rate))
        if value > highest - slack * (1 - problem.progress):
            best, highest = trial, value


@cache
def algorithm(name):
    if name == "dp":  # the exact method of the GMBO notebook; importing the papers is slow
        probes = import_module("kplib.papers.gmbo").PAPER.probes
        return next(probe.algorithm for probe in probes if probe.label == name)
    return info({PLAIN: _climber, COMPILED: kplib.compiled(_climber)}.get(name, name))


def _instance(name, n, m, unit=1, group=0):
    draw = random.Random(name).random  # the one generator whose numbers Python promises to keep
    weights = np.array([[1 + int(1000 * draw()) for _ in range(n)] for _ in range(m)])
    profits = weights.sum(axis=0) // m + [1 + int(500 * draw()) for _ in range(n)]
    numbers = profits, weights, weights.sum(axis=1) * 11 // (20 * (group or 1))
    scaled = [each * unit if unit >= 1 else each / round(1 / unit) for each in numbers]
    return kplib.Instance(*scaled, groups=np.arange(n) // group if group else None, name=name)


@cache
def instances():
    """The three kinds of problem, and the shapes that take other evaluators."""
    listed = [
        _instance("kp", 300, 1),
        _instance("mkp", 150, 5),
        _instance("dkp", 270, 1, group=3),
        _instance("decimals", 61, 3, unit=0.01),
        _instance("64-bit", 140, 20, unit=2**24),
        _instance("groups under two constraints", 130, 2, group=2),
    ]
    return {instance.name: instance for instance in listed}


def option_values(name):
    """The values to try: all named ones, and for a number its default, the papers' values and one more."""
    values = {}
    for option, default in configure(algorithm(name), 100).options.items():
        if option not in OPTIONS:
            values[option] = [default]
        elif OPTIONS[option].values or isinstance(default, bool):
            values[option] = list(OPTIONS[option].values or (False, True))
        else:
            read = [value for paper in PAPERS for value in conventions(paper).choices.get(option, ())]
            # A small count brings restarts and the like within a short run.
            other = max(3, int(OPTIONS[option].low)) if isinstance(default, int) else default / 2 or 0.5
            values[option] = _NUMBERS.get(option, [*dict.fromkeys([default, other, *read])])
    return values


def missing_values(name, tried):
    """The options, and the named values of options, that the golden runs do not try."""
    missing = {}
    for option, values in option_values(name).items():
        is_named = isinstance(values[0], str | bool)
        if new := [
            each for each in values if option not in tried or (is_named and each not in tried[option])
        ]:
            missing[option] = new
    return missing


def cases(name, tried):
    """The settings of each run. Each option's values are dealt out evenly, in an order of its own."""
    axes = {
        "instance": ["kp"] if name == "dp" else [*instances()],
        "budget": [{"evaluations": 2503}, {"generations": 30}],
        "start": [None, None, "greedy", "given"],
        "target": [False, False, True],
        **tried,
    }
    dealt = {}
    for axis, values in axes.items():
        order = sorted(range(RUNS), key=lambda k: hashlib.sha256(f"{name} {axis} {k}".encode()).digest())
        dealt[axis] = [values[k % len(values)] for k in order]
    return [{"seed": run, **{axis: dealt[axis][run] for axis in axes}} for run in range(RUNS)]


def outcome(name, case):
    """A digest of all that one run returns, but for its time."""
    settings = dict(case)
    instance, budget, has_target = (
        instances()[settings.pop("instance")],
        *map(settings.pop, ("budget", "target")),
    )
    if settings["start"] == "given":
        rows = 2 if "population" in settings else 1
        settings["start"] = [np.arange(instance.n) % (3 + row) == 0 for row in range(rows)]
    results = [kplib.run(algorithm(name), instance, **budget, **settings)]
    if has_target and len(trace := results[0].trace):  # one that the run is known to reach on its way
        results.append(
            kplib.run(algorithm(name), instance, target=trace[len(trace) // 2, 1], **budget, **settings)
        )
    facts = [
        (r.value, r.x.tolist(), r.evaluations, r.generations, r.trace.tolist(), bool(r.reached))
        for r in results
    ]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:6]


def outcomes(tried):
    """For each algorithm that `tried` names, the outcomes of its runs."""
    runs = [(name, case) for name, values in tried.items() for case in cases(name, values)]
    found = {name: [""] * RUNS for name in tried}
    # In this order an instance's tables are built only once.
    runs.sort(key=lambda run: [str(run[1].get(axis)) for axis in ("instance", "ranking", "constraints")])
    for name, case in runs:
        found[name][case["seed"]] = outcome(name, case)
    return found

"""The checks of printed values that only GMBO needs."""

import numpy as np

from kplib.analysis.consistency import is_mean_of_whole_numbers
from kplib.analysis.rounding import PrintedValue
from kplib.problems import catalogue, generators
from kplib.problems.instance import Instance
from kplib.replication.judging.errata import Findings, faults
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper

SMALL_ITERATIONS = 50
_DRAWS = 12
_FAR = 8  # standard deviations


def iterations(paper: Paper) -> Findings:
    """Counts of iterations in table 5 that 50 runs of 50 iterations cannot give."""
    for key, text in printed.cells(paper, 5).items():
        if key.statistic == "max_iter" and float(text) > SMALL_ITERATIONS:
            yield key, f"≤ {SMALL_ITERATIONS}"
        elif key.statistic == "mean_iter" and not is_mean_of_whole_numbers(PrintedValue.of(text), paper.runs):
            yield key, f"a multiple of {1 / paper.runs}"


def rank_sums(paper: Paper) -> Findings:
    """If GMBO's worst run beats a rival's best, any rank test favours GMBO."""
    values = {key[1:]: float(text) for key, text in printed.cells(paper, 8, 9, 10).items()}
    for key, text in printed.cells(paper, 11).items():
        doubted = key.statistic == "rank_sum" and text != "1"
        if doubted and values[key.instance, "gmbo", "worst"] > values[key.instance, key.algorithm, "best"]:
            yield key, "1"


def unsolved(paper: Paper) -> Findings:
    """The part of every paper's checks that sets the values against a success rate."""
    return ((key, fault.allowed) for key, fault in faults(paper) if fault.check == "success-rate")


def recipes(paper: Paper) -> Findings:
    """Each printed optimum against instances drawn by equations 5 to 7 as printed."""
    for key, text in printed.cells(paper, 8, 9, 10).items():
        if key.statistic == "opt":
            entry = catalogue.entry(key.instance)
            kind = entry.recipe.removeprefix("gmbo/")
            optima = [
                _nearly_optimal(generators.gmbo(kind, entry.n, seed, as_printed=True))
                for seed in range(_DRAWS)
            ]
            if abs(float(text) - np.mean(optima)) > _FAR * np.std(optima):
                yield key, f"about {round(np.mean(optima), -3):.0f}"


def _nearly_optimal(instance: Instance) -> float:
    """The profit of the items before the break item, which is within one item of the optimum."""
    order = np.argsort(-instance.profits / instance.weights[0])
    return float(instance.profits[order][instance.weights[0, order].cumsum() <= instance.capacities[0]].sum())


CHECKS = (iterations, rank_sums, recipes)

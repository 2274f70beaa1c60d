"""Which printed best values belong to no feasible selection, as far as a fixed amount of work can tell."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from kplib.analysis.consistency import Fault
from kplib.analysis.rounding import PrintedValue
from kplib.problems.instance import Instance
from kplib.solvers.mkp.branch_and_bound.enumeration import attained_values

WORK = 15 * 10**8  # for a whole table
_ROUNDS = (10**7, 2 * 10**8)  # for one value: the cheap ones are settled first
_WORK_PER_WEIGHT = 2000  # what the relaxation before each search costs, about
_LARGEST = 1250  # weights of an instance with several constraints, beyond which no search ends in time

Best = tuple[Instance, PrintedValue]


class Attainment(NamedTuple):
    faults: dict[Best, Fault]
    undecided: set[Best]


def attainment(bests: Mapping[Instance, Iterable[PrintedValue]], work: int = WORK) -> Attainment:
    queues = {
        instance: sorted(
            {each for each in statistics if not (instance.best_known and each.allows(instance.best_known))},
            key=lambda each: (each.value, each.unit, each.text),
        )
        for instance, statistics in sorted(bests.items(), key=lambda pair: pair[0].weights.size)
    }
    faults = {}
    for allowance in _ROUNDS:
        for instance, queue in queues.items():
            while queue and work > 0 and (instance.m == 1 or instance.weights.size <= _LARGEST):
                low, high = queue[-1].span(instance.integers.profit_scale == 1)
                listing = attained_values(instance, low, high, work=allowance)
                work -= listing.work + _WORK_PER_WEIGHT * instance.weights.size
                if not (listing.values or listing.complete):
                    break  # lower values are dearer still
                best = queue.pop()
                if not listing.values:
                    proof = (
                        f"An exhaustive search finds no feasible selection with the best value {best.text}."
                    )
                    faults[instance, best] = Fault("best", "unattained", "no selection has it", proof)
    return Attainment(faults, {(instance, each) for instance, queue in queues.items() for each in queue})

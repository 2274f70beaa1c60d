"""The algorithms that kplib ships with. A new family needs one entry here."""

from kplib.metaheuristics.families import (
    binary_rivals,
    butterflies,
    classical,
    learners,
    moths,
    mutating_moths,
    quoted,
    yardsticks,
)

FAMILIES = (butterflies, classical, moths, quoted, learners, binary_rivals, mutating_moths, yardsticks)

CONTROLS = ("greedy", "random")
BUILT_IN = {algorithm.name: algorithm for family in FAMILIES for algorithm in family.ALGORITHMS}

"""Worked examples on tiny instances, computed by the same kernels that the experiments use."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError
from kplib.metaheuristics import Problem, run
from kplib.parameters import READINGS
from kplib.problems.instance import Instance
from kplib.report.prose import Page, Paragraph, listing
from kplib.report.tables import Row, Table

MOST_ITEMS = 14  # the optimum is found by trying every selection


def repair(paper: str, instance: Instance, position: Sequence[float]) -> Page:
    """Decode a real vector, repair it as `paper` does, and set the result beside greedy and the optimum."""
    optimum = _optimum(instance)
    asked = np.asarray(position) > 0
    selections = {
        "Asked for": asked,
        "After the repair": _evaluate(instance, asked, f"{paper}/closest")[0],
        "Plain greedy": run("greedy", instance, reading=f"{paper}/closest").x,
        "Optimum": optimum,
    }
    shares = (instance.weights / instance.capacities[:, None]).sum(axis=0)
    ratios = instance.profits / (instance.weights[0] if instance.m == 1 else shares)
    rows = [
        *_data(instance),
        ["Ratio", *(f"{ratio:.2f}" for ratio in ratios), "", "", ""],
        ["Position", *(f"{coordinate:g}" for coordinate in position), "", "", ""],
    ]
    footer = [[name, *_outcome(instance, x)] for name, x in selections.items()]
    repaired, best = instance.value(selections["After the repair"]), instance.value(optimum)
    dropped, added = (asked > selections["After the repair"]), (asked < selections["After the repair"])
    text = (
        f"The repair takes out {_items(dropped)} and puts in {_items(added)}. "
        f"The result is worth {repaired:g}, and the optimum is {best:g}."
    )
    return Page(Table("", _header(instance), rows, footer), Paragraph(text))


def penalty(paper: str, instance: Instance, selections: Sequence[Sequence[int]]) -> Table:
    """The fitness of some selections, and of the optimum, under both readings of a paper's penalty."""
    named = {f"Selection {letter}": np.asarray(x) for letter, x in zip("ABCDEFGH", selections, strict=False)}
    footer: list[Row] = [
        [name, *_outcome(instance, x), *(f"{_evaluate(instance, x, f'{paper}/{r}')[1]:g}" for r in READINGS)]
        for name, x in {**named, "Optimum": _optimum(instance)}.items()
    ]
    header = [*_header(instance), *(f"Fitness, {reading}" for reading in READINGS)]
    return Table("", header, [[*row, "", ""] for row in _data(instance)], footer)


def _evaluate(instance: Instance, selection: ArrayLike, reading: str) -> tuple[NDArray[np.bool_], float]:
    instance.value(selection)  # refuses the wrong length
    seen: list[Any] = []

    def once(problem: Problem, rng: np.random.Generator) -> None:
        seen.extend(problem.evaluate(np.atleast_2d(selection)))

    run(once, instance, reading=reading, evaluations=2)
    return seen[0][0], float(seen[1][0])


def _optimum(instance: Instance) -> NDArray[np.bool_]:
    if instance.n > MOST_ITEMS:
        raise InputError(f"A worked example takes at most {MOST_ITEMS} items, not {instance.n}.")
    every = np.array(list(product((False, True), repeat=instance.n)))
    return max(filter(instance.is_feasible, every), key=instance.value)


def _header(instance: Instance) -> list[str]:
    return ["Item", *map(str, range(1, instance.n + 1)), "Value", "Load", "Feasible"]


def _data(instance: Instance) -> list[Row]:
    rows: list[Row] = [["Profit", *(f"{profit:g}" for profit in instance.profits), "", "", ""]]
    for weights, capacity in zip(instance.weights, instance.capacities, strict=True):
        rows.append([f"Weight (capacity {capacity:g})", *(f"{weight:g}" for weight in weights), "", "", ""])
    if instance.groups is not None:
        rows.insert(0, ["Group", *(str(group + 1) for group in instance.groups), "", "", ""])
    return rows


def _outcome(instance: Instance, x: NDArray[Any]) -> list[str]:
    load = ", ".join(f"{load:g}" for load in instance.weights @ x)
    feasible = "yes" if instance.is_feasible(x) else "no"
    return [*(str(int(bit)) for bit in x), f"{instance.value(x):g}", load, feasible]


def _items(chosen: NDArray[np.bool_]) -> str:
    numbers = [str(index + 1) for index in np.flatnonzero(chosen)]
    return f"item{'s' * (len(numbers) > 1)} {listing(numbers)}" if numbers else "nothing"

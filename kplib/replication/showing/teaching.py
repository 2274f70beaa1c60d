"""Pictures of an algorithm written in plain NumPy: one generation of it, and its runs beside the kernel's."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from kplib.metaheuristics import Problem, run
from kplib.problems.instance import Instance
from kplib.report import charts
from kplib.report.figures import Picture, render
from kplib.report.style import label

Plain = Callable[..., None]

_MOST_RUNS = {"smoke": 4, "quick": 20}
_FATES = {  # by twice whether an item is packed, plus whether it was asked for
    "left out": "#DDDDDD",
    "asked for, but dropped by the repair": "#E69F00",
    "added by the repair": "#88CCEE",
    "asked for and packed": "#332288",
}


def one_generation(
    plain: Plain, instance: Instance, reading: str, steps: Sequence[str], **parameters: Any
) -> Picture | None:
    """The selections of the algorithm's first calls of `evaluate`, one panel for each title in `steps`."""
    batches: list[tuple[NDArray[np.int64], NDArray[np.float64]]] = []

    def watched(problem: Problem, rng: np.random.Generator) -> None:
        evaluate = problem.evaluate

        def noting(solutions: ArrayLike) -> Any:
            packed, fitness = evaluate(solutions)
            batches.append((2 * packed + (np.asarray(solutions) > 0), fitness))
            return packed, fitness

        problem.evaluate = noting  # type: ignore[method-assign]
        plain(problem, rng, **parameters)

    run(watched, instance, reading=reading, generations=len(steps))

    def draw() -> Figure:
        figure, panels = charts.canvas(len(steps), (charts.WIDE[0], 2.9))
        for axes, title, (fates, fitness) in zip(panels, steps, batches, strict=False):
            axes.pcolormesh(
                fates, cmap=ListedColormap(list(_FATES.values())), vmin=0, vmax=3, edgecolors="white"
            )
            axes.set_yticks(np.arange(len(fitness)) + 0.5, [f"{each:.0f}" for each in fitness])
            axes.get_yticklabels()[fitness.argmax()].set_fontweight("bold")
            axes.set(title=title, xticks=[], xlabel="Items", ylim=(len(fitness), 0), frame_on=False)
            axes.tick_params(length=0)
            axes.grid(False)
        panels[0].set_ylabel("Members, with their fitness")
        seen = np.unique([fates for fates, _ in batches])
        keys = [
            Patch(color=colour, label=fate) for k, (fate, colour) in enumerate(_FATES.items()) if k in seen
        ]
        figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
        return figure

    return render(draw, f"One generation on {instance.n} items. The best fitness of each step is bold")


def both_runs(
    plain: Plain, kernel: str, instance: Instance, reading: str, evaluations: int, runs: int
) -> tuple[NDArray[np.float64], NDArray[np.float64], float]:
    """The results of the plain function and of the kernel, and the p-value of a test that they differ."""
    ours, theirs = (
        np.array(
            [run(each, instance, reading=reading, evaluations=evaluations, seed=k).value for k in range(runs)]
        )
        for each in (plain, kernel)
    )
    return ours, theirs, float(stats.ks_2samp(ours, theirs, method="asymp").pvalue)


def beside_the_kernel(
    plain: Plain,
    kernel: str,
    instance: Instance,
    reading: str,
    evaluations: int,
    runs: int = 50,
    preset: str = "paper",
) -> Picture | None:
    """Two staircases that lie on one another if the function and the kernel are the same algorithm.

    The shorter presets make fewer runs than `runs`.
    """
    runs = min(runs, _MOST_RUNS.get(preset, runs))
    ours, theirs, p = both_runs(plain, kernel, instance, reading, evaluations, runs)
    title = f"{runs} runs each, of {evaluations:,} evaluations. Kolmogorov-Smirnov test: p = {p:.2f}"
    return render(partial(_staircases, {"Plain NumPy": ours, f"{label(kernel)} kernel": theirs}), title)


def _staircases(values: dict[str, NDArray[np.float64]]) -> Figure:
    figure, (axes,) = charts.canvas(size=(5.6, 2.9))
    for (name, results), colour, dashes in zip(
        values.items(), ("#EE7733", "#332288"), ("-", "--"), strict=True
    ):
        axes.ecdf(results, label=name, color=colour, linestyle=dashes)
    axes.set(xlabel="Value of a run", ylabel="Share of runs at or below it")
    axes.legend(loc="upper left")
    return figure

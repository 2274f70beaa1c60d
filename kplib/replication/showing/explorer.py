"""A few controls that run one algorithm again, and draw its runs against the printed mean."""

import time
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from kplib.analysis.verdicts import gap
from kplib.metaheuristics import algorithms, run
from kplib.problems import catalogue
from kplib.replication.protocol import candidates, printed
from kplib.replication.running.results import Results
from kplib.report import charts
from kplib.report.figures import Picture, render
from kplib.report.option_names import describe
from kplib.report.style import label, styles

_SECONDS, _MOST_RUNS = 0.6, 30
_UNMOVED = "as in the reading"


class Explorer:
    """It displays as widgets where they can run, and elsewhere as a picture of the tables' own runs."""

    def __init__(self, results: Results, instance: str) -> None:
        self.results, self.paper, self.instance = results, results.paper, instance
        self.rules = results.plan.conventions

    def still(self) -> Picture | None:
        runs = [
            (i, a) for i, a in self.results.main if i in self.paper.instances and a in self.paper.algorithms
        ]
        if not runs:
            return None
        instance, name = min(runs, key=lambda key: (key[0] != self.instance, key[1] != self.paper.main))
        sample, real = self.results.main[instance, name], instance not in self.results.stand_ins
        return self._picture(instance, name, sample.values, sample.reference, real)

    def picture(
        self, instance: str, algorithm: str, reading: str, options: Mapping[str, Any]
    ) -> Picture | None:
        """As many fresh runs as fit into a moment, and at least one."""
        data, deadline = catalogue.load_or_stand_in(instance), time.monotonic() + _SECONDS
        settings = {
            "reading": f"{self.paper.name}/{reading}",
            **candidates.taken(self.paper, algorithm, options),
        }
        values: list[float] = []
        while not values or (len(values) < _MOST_RUNS and time.monotonic() < deadline):
            values.append(run(algorithm, data, seed=len(values), **settings).value)
        return self._picture(
            instance, algorithm, np.array(values), data.best_known or max(values), data.name == instance
        )

    def _picture(
        self, instance: str, name: str, values: NDArray[Any], reference: float, real: bool
    ) -> Picture | None:
        is_printed = real and (instance, name) in printed.means(self.paper)
        theirs = printed.level(self.paper, instance, name, reference).gap if is_printed else None
        gaps = [gap(value, reference) for value in values]
        notice = "" if real else "The benchmark file is missing, so these runs are on a stand-in."
        title = f"{label(name)} on {instance}: {len(gaps)} of our runs"
        return render(partial(_strip, name, gaps, theirs), title, notice)

    def widget(self) -> Any:
        import ipywidgets as widgets

        def menu(name: str, options: Any, value: Any) -> Any:
            return widgets.Dropdown(
                description=name, options=options, value=value, style={"description_width": "9em"}
            )

        reading = self.results.parameters.reading
        instance = menu("instance", self.paper.instances, self.instance)
        algorithm = menu(
            "algorithm", [a for a in self.paper.algorithms if a in algorithms()], self.paper.main
        )
        named = menu("reading", list(self.rules.readings), reading)
        choices = {
            option: menu(
                option, [(_UNMOVED, _UNMOVED), *((describe(option, v), v) for v in values)], _UNMOVED
            )
            for option, values in self.rules.choices.items()
        }
        still = self.still()
        image = widgets.Image(
            value=still._repr_png_()[0] if still else b"", layout={"max_width": "100%"}, width=660
        )
        status = widgets.Label()

        def redraw(change: Any) -> None:
            status.value = "Running. An algorithm is compiled when it is first used."
            moved = {option: each.value for option, each in choices.items() if each.value != _UNMOVED}
            if picture := self.picture(instance.value, algorithm.value, named.value, moved):
                image.value = picture._repr_png_()[0]
            status.value = ""

        menus = [instance, algorithm, named, *choices.values()]
        for each in menus:
            each.observe(redraw, "value")
        return widgets.VBox([widgets.Box(menus, layout={"flex_flow": "row wrap"}), image, status])

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        view = {"model_id": self.widget().model_id, "version_major": 2, "version_minor": 0}
        data: dict[str, Any] = {
            "application/vnd.jupyter.widget-view+json": view,
            "text/plain": "The explorer",
        }
        if (still := self.still()) is None:
            return data, {}
        png, about = still._repr_png_()
        return {**data, "image/png": png}, {"image/png": about}


def _strip(name: str, gaps: list[float], theirs: float | None) -> Figure:
    figure, (axes,) = charts.canvas(size=(6.5, 2.1))
    style = styles([name])[name]
    axes.plot(gaps, range(len(gaps)), linestyle="none", alpha=0.7, label="a run", **charts.pen(style))
    axes.axvline(float(np.mean(gaps)), color=style.colour, label="our mean")
    if theirs is not None:
        axes.axvline(theirs, color=charts.PRINTED, linestyle="--", label="printed mean")
    axes.set(xlabel="Gap, % (left is better)", yticks=[], xlim=(0, 1.1 * max(*gaps, theirs or 0, 0.01)))
    figure.legend(loc="outside right center")
    return figure

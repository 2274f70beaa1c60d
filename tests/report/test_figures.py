import json
from itertools import combinations
from pathlib import Path

import matplotlib.style
import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageColor

from kplib import papers
from kplib.analysis.samples import Sample
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.replication.protocol import printed
from kplib.report import charts, run_plots
from kplib.report.figures import render
from kplib.report.style import dashes, styles


def test_every_released_algorithm_has_its_own_style_whatever_its_company():
    released = json.loads(
        (Path(__file__).parents[1] / "released/frozen/4e11ae6/algorithms.json").read_bytes()
    )
    names = [name for name in released if name not in ("hlms-c2", "bmmvo")]  # second names
    together = styles([*names, "mine"])
    assert len(set(together.values())) == len(names) + 1
    assert all(styles([name])[name] == together[name] for name in together)


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_columns_of_a_table_differ_in_colour_in_marker_and_in_grey(name):
    paper = papers.paper(name)
    for spec in paper.tables:
        columns = {key.algorithm for key in printed.cells(paper, spec.number)} & {*BUILT_IN, *paper.quoted}
        chosen = styles([*columns, "greedy", "random", "mine", "yours"]).values()
        assert (
            len({style.colour for style in chosen}) == len({style.marker for style in chosen}) == len(chosen)
        )
        for first, second in combinations(styles(columns).values(), 2):
            greys = [ImageColor.getcolor(style.colour, "L") for style in (first, second)]
            assert dashes(first) != dashes(second) or abs(greys[0] - greys[1]) > 40


def test_a_figure_has_the_same_bytes_with_any_names_and_leaves_the_users_settings_alone(tmp_path, recwarn):
    def draw():
        figure, (axes,) = charts.canvas()
        frame = pd.DataFrame({"ms": [1, 2], r"_$\bad{$": [2, 1], "背包": [0, 1]}, index=["a", "b"])
        charts.lines(axes, frame)
        charts.legend(figure, frame.columns)
        return figure

    render(draw, "Title", "Notice").save(tmp_path / "a")
    own = {"savefig.bbox": "tight", "savefig.transparent": True, "figure.dpi": 37, "text.usetex": True}
    with matplotlib.style.context(["dark_background", own]):
        before = dict.copy(matplotlib.rcParams)
        render(draw, "Title", "Notice").save(tmp_path / "b")
        assert dict.copy(matplotlib.rcParams) == before
    for suffix in ("png", "pdf"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()
    with Image.open(tmp_path / "a.png") as image:
        assert (image.size, image.convert("RGB").getpixel((0, 300))) == ((920, 640), (255, 255, 255))
    assert not recwarn


def convergence_to(*gaps):
    """Of two runs of each algorithm, with a gap of 50% until half of the budget is spent."""
    trace = {"evaluations": 1000, "trace_evaluations": [1, 500]}
    runs = [pd.DataFrame([trace | {"value": 100 - gap, "trace_values": [50, 100 - gap]}] * 2) for gap in gaps]
    samples = {f"a{k}": Sample(rows, 100) for k, rows in enumerate(runs)}
    return run_plots.convergence([run_plots.InstanceRuns("", samples)])


def test_convergence_clips_no_curve_and_says_that_its_axis_is_logarithmic():
    figure = convergence_to(0, 0.1, 2)
    charts.state_scales(figure)
    (axes,) = figure.axes
    low, high = axes.get_ylim()
    ends = [line.get_ydata()[[0, -1]].round(9).tolist() for line in axes.lines[:3]]
    assert ends == [[50, 0], [50, 0.1], [50, 2]] and low < 0 and high > 50
    assert "log scale" in axes.get_ylabel() and "log" not in axes.get_xlabel()


def test_crowded_curves_are_magnified_and_named_apart_in_their_order():
    names = convergence_to(10.2, 10, 10.001, 10.002, 10.1).axes[1].texts
    assert [text.get_text() for text in names] == ["a1", "a2", "a3", "a4", "a0"]
    assert np.diff([text.get_position()[1] for text in names]).min() > 0.05

import matplotlib.style
import pandas as pd
import pytest
from PIL import Image

from kplib import papers
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.replication.protocol import printed
from kplib.report import charts
from kplib.report.figures import render
from kplib.report.style import styles


def test_every_algorithm_has_its_own_style_whatever_its_company():
    names = [name for name in BUILT_IN if name != "hlms-c2"]  # which is hlms-b
    together = styles([*names, "mine"])
    assert len(set(together.values())) == len(names) + 1
    assert all(styles([name])[name] == together[name] for name in together)


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_columns_of_a_table_differ_in_colour_and_in_marker(name):
    paper = papers.paper(name)
    for spec in paper.tables:
        columns = {key.algorithm for key in printed.cells(paper, spec.number)} & {*BUILT_IN, *paper.quoted}
        chosen = styles([*columns, "greedy", "random", "mine", "yours"]).values()
        assert (
            len({style.colour for style in chosen}) == len({style.marker for style in chosen}) == len(chosen)
        )


def test_a_figure_saves_the_same_bytes_twice_with_any_names(tmp_path, recwarn):
    def draw():
        figure, (axes,) = charts.canvas()
        frame = pd.DataFrame({"ms": [1, 2], r"_$\bad{$": [2, 1], "背包": [0, 1]}, index=["a", "b"])
        charts.lines(axes, frame)
        charts.legend(figure, frame.columns)
        return figure

    for stem in "ab":
        render(draw, "Title", "Notice").save(tmp_path / stem)
    for suffix in ("png", "pdf"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()
    with Image.open(tmp_path / "a.png") as image:
        assert (image.size, image.convert("RGB").getpixel((0, 300))) == ((920, 640), (255, 255, 255))
    assert not recwarn


def test_the_users_settings_neither_change_a_figure_nor_are_changed():
    def draw():
        figure, (axes,) = charts.canvas()
        charts.boxes(axes, {"ms": [1, 2, 4], "hlms": [2, 3, 9]})
        charts.legend(figure, ["ms", "hlms"])
        return figure

    plain = render(draw, "Title")
    own = {"savefig.bbox": "tight", "savefig.transparent": True, "figure.dpi": 37, "text.usetex": True}
    with matplotlib.style.context(["dark_background", own]):
        before = dict.copy(matplotlib.rcParams)
        styled = render(draw, "Title")
        assert dict.copy(matplotlib.rcParams) == before
    assert (styled.image, styled.pdf) == (plain.image, plain.pdf)

"""A paper's numbered tables and figures, made from our runs. They need no verdict on the paper as a whole."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial

from matplotlib.figure import Figure

from kplib.errors import unknown
from kplib.replication.running.results import Results
from kplib.replication.showing import captions
from kplib.replication.showing.layout import Layout
from kplib.report.escaping import to_html
from kplib.report.figures import Gallery, Picture
from kplib.report.outputs import OutputFolder
from kplib.report.prose import Exhibit, Markup, Page, Paragraph, anchor
from kplib.report.tables import Table

_COLUMN = "display:inline-block;vertical-align:top;width:440px;max-width:100%;margin-right:16px"
NOTHING_TO_DRAW = "There is nothing to draw: the runs that this figure needs were not made."


class Exhibits:
    """Each method returns something to display, and saves it under `folder`. `runs` has one row a run."""

    def __init__(self, results: Results) -> None:
        self.results, self.paper, self.runs = results, results.paper, results.runs
        self.folder = results.parameters.folder(self.paper.name)
        self._outputs = OutputFolder(self.folder)

    def contents(self) -> Markup:
        """A list of the paper's tables and figures, each a link to its place in the notebook."""
        columns = []
        for kind, titles in (
            ("Table", {spec.number: spec.title for spec in self.paper.tables}),
            ("Figure", {spec.number: spec.title for spec in self.paper.figures}),
        ):
            names = {f"{kind} {number}": to_html(titles[number]) for number in sorted(titles)}
            links = [f'<a href="#{anchor(name)}">{name}</a>. {title}' for name, title in names.items()]
            columns.append(f'<p style="{_COLUMN}">{"<br>".join(links)}</p>')
        return Markup(f"<p><b>The paper's tables and figures</b></p><div>{''.join(columns)}</div>")

    def tables(self, *numbers: int) -> Page:
        """The paper's tables with these numbers, ours beside the printed values."""
        require("table", numbers, [spec.number for spec in self.paper.tables])
        return Page(*map(self._table, numbers))

    def _table(self, number: int) -> Exhibit:
        layout = Layout(self.results, number)
        table = self.keep(f"table-{number:02}", layout.table())
        sentence = captions.of_table(self.results, number, layout.pairs)
        return Exhibit(f"Table {number}", self.results.spec(number).title, replace(table, title=""), sentence)

    def figures(self, *numbers: int) -> Gallery:
        """The paper's figures with these numbers, drawn from our runs."""
        specs = {spec.number: spec for spec in self.paper.figures}
        require("figure", numbers, specs)
        pictures, shown = [], []
        for spec in map(specs.__getitem__, numbers):
            name, title = f"Figure {spec.number}", f"figure {spec.number}. {spec.title}"
            if few := captions.few_runs(self.results, spec):
                title += f" ({few})"
            if picture := self._draw(f"figure-{spec.number:02}", title, partial(spec.draw, self.results)):
                sentence = picture.caption or captions.of_figure(self.results, spec)
                pictures.append(picture)
                shown.append(Exhibit(name, spec.title, picture.untitled(), sentence, picture.shown_width))
            else:
                shown.append(Exhibit(name, spec.title, Paragraph(NOTHING_TO_DRAW)))
        return Gallery(pictures, shown)

    def keep(self, stem: str, table: Table) -> Table:
        """Save a table with this paper's results, and list it in the overview."""
        return self._outputs.table(stem, table)

    def forget(self, stem: str) -> None:
        """Delete an output, so that an earlier selection's does not pass for this one's."""
        self._outputs.forget(stem)

    def _draw(self, stem: str, title: str, draw: Callable[[], Figure | None]) -> Picture | None:
        return self._outputs.picture(stem, f"{self.paper.label} {title}", draw, self.results.notice())


def require(what: str, numbers: Iterable[int], known: Collection[int]) -> None:
    for number in numbers:
        if number not in known:
            raise unknown(what, number, map(str, known))

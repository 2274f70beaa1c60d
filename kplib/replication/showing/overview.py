"""The scorecard of all papers, for the overview notebook and for index.html. It reads their summaries."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Self

from kplib import atomic, destinations
from kplib.errors import unknown
from kplib.parameters import Parameters
from kplib.replication.showing import gallery
from kplib.replication.showing.conclusions import MARKS_HEADER, Summary
from kplib.report.escaping import to_html
from kplib.report.pages import document
from kplib.report.prose import Markup, Page, Paragraph, listing
from kplib.report.tables import Cell, Table

_TERMS = (
    "The closest reading of a paper came nearest to its numbers on a few instances, and the as-printed "
    "reading follows its text. The counts cover the other instances. A strict match allows for noise and "
    "rounding alone. A decoy is a wrong algorithm scored against the same means, and levels are telling "
    "only if we match significantly more of them. An effect is a printed difference between the paper's "
    "algorithm and a rival on one instance."
)


class Overview:
    """The papers `names` under `root`, which is <out>/<preset>, with links that work from `base`."""

    def __init__(self, root: Path, base: Path, names: Sequence[str]) -> None:
        self.root, self.base = root, base
        self.summaries = {name: Summary.load(root / name) for name in names}

    @classmethod
    def for_notebook(cls, parameters: Parameters, names: Sequence[str]) -> Self:
        """Links start in the working folder if the notebook is there, else beside its executed copy."""
        base = Path.cwd() if Path("overview.ipynb").is_file() else parameters.folder("overview")
        root = parameters.out / parameters.preset
        is_beside = parameters.preset == "paper" and parameters.out.parent == destinations.published().parent
        if is_beside and (parameters.from_results or not any(root.glob("*/summary.json"))):
            root = destinations.published()  # it is only read, so it needs no protection
        return cls(root, base, names)

    def scorecard(self) -> Page:
        done = [summary for summary in self.summaries.values() if summary]
        missing = [name for name, summary in self.summaries.items() if not summary]
        advice = f"No results yet for {listing(missing)}. Run their notebooks, or `kplib reproduce`."
        return Page(
            Paragraph(advice, warning=True) if missing else None,
            *(Paragraph(each.notice, lead=f"{each.label}.", warning=True) for each in done if each.notice),
            Table(
                f"Scorecard ({self.root.name} preset)",
                ["Paper", *MARKS_HEADER],
                [
                    [Cell(each.label, strong=True), *row]
                    for name, each in self.summaries.items()
                    if each
                    for row in each.marks_rows(self._files(name).page)
                ],
                notes=[_TERMS, *(note for each in done for note in each.caveats())],
                text_columns=8,
                group_columns=1,
            ),
        )

    def scorecard_text(self) -> str:
        """The marks and findings of the papers that have results, for the terminal."""
        return "\n".join(
            f"{each.label * (index == 0):<7}{line}"
            for each in filter(None, self.summaries.values())
            for index, line in enumerate(each.lines())
        )

    def paper(self, name: str) -> Page:
        """One paper's picture and findings, with links to everything that its notebook made."""
        if name not in self.summaries:
            raise unknown("paper", name, self.summaries)
        if not (summary := self.summaries[name]):
            return Page(Paragraph(f"There are no results of {name.upper()} yet.", warning=True))
        files = self._files(name)
        return Page(
            files.picture("headline", summary.outputs.get("headline", "")),
            replace(summary.claims_table(files.page), title=f"{summary.label}'s claims"),
            Markup(f'<p class="kplib-links">{files.main_links()}</p>'),
            files.listed(summary.outputs),
        )

    def papers(self, pictures: bool = False) -> Page:
        """Each paper's conclusions, with links to everything that its notebook made."""
        return Page(
            *(gallery.paper(self._files(name), each, pictures) for name, each in self.summaries.items()),
            gallery.arena(self._files("arena"), pictures),
        )

    def _files(self, name: str) -> gallery.NotebookFiles:
        """Beside the source notebooks, a paper is read in its notebook."""
        is_beside = (self.base / f"{name}.ipynb").is_file() and self.root == destinations.published()
        return gallery.NotebookFiles(self.root, name, self.base, f"{name}.ipynb" * is_beside)


def write_index(out: str | PathLike[str], preset: str, names: Sequence[str]) -> Path:
    """Write <out>/<preset>/index.html, a gallery that needs no network, and return its path."""
    root, title = Path(out).resolve() / preset, "Do the papers replicate?"
    overview = Overview(root, root, names)
    own = gallery.NotebookFiles(root, "overview", root).main_links()
    own += ' · <a href="report.pdf">The article as a PDF</a>' * (root / "report.pdf").is_file()
    sections = [
        f'<a href="#{name}">{to_html(each.label)}</a>' for name, each in overview.summaries.items() if each
    ]
    body = Page(
        Markup(f"<h1>{title}</h1>" + f"<p>Start with the overview: {own}</p>" * bool(own)),
        overview.scorecard(),
        Markup(
            f"<p>Below, each paper's findings, tables and figures: {' · '.join(sections)}</p>"
            * bool(sections)
        ),
        overview.papers(pictures=True),
    )
    atomic.write(root / "index.html", document(title, body.html(), gallery.STYLE))
    return root / "index.html"

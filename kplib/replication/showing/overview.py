"""The scorecard of all papers, for the overview notebook and for index.html. It reads their summaries."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from os.path import relpath
from pathlib import Path
from typing import Self
from urllib.parse import quote

from kplib import atomic, destinations
from kplib.errors import unknown
from kplib.parameters import Parameters
from kplib.replication.showing.conclusions import MARKS_HEADER, Summary
from kplib.report.escaping import to_html
from kplib.report.prose import Page, Paragraph, Part, listing
from kplib.report.tables import Cell, Table

_FORMATS = {".png": "PNG", ".pdf": "PDF", ".md": "Markdown", ".csv": "CSV", ".tex": "LaTeX"}
_VERDICT_FILES = (
    "cells.csv",
    "effects.csv",
    "claims.csv",
    "multiverse.csv",
    "findings.csv",
    "confirmation.csv",
)
_TERMS = (
    "The closest reading of a paper came nearest to its numbers on a few instances, and the as-printed "
    "reading follows its text. The counts cover the other instances. A strict match allows for noise and "
    "rounding alone. A decoy is a wrong algorithm scored against the same means, and levels are telling "
    "only if we match significantly more of them. An effect is a printed difference between the paper's "
    "algorithm and a rival on one instance."
)
_INDEX = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Do the papers replicate?</title><link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark }}
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }}
h2 {{ margin: 2.5rem 0 0; border-bottom: 1px solid #8888 }}
table {{ border-collapse: collapse; font-size: 0.92rem }}
th, td {{ padding: 0.3rem 0.7rem; border-bottom: 1px solid #8885; text-align: right; vertical-align: top }}
small {{ opacity: 0.75 }} img {{ max-width: 100% }} summary {{ cursor: pointer }}
</style></head><body>
<h1>Do the papers replicate?</h1>
{body}
</body></html>
"""


@dataclass(frozen=True, repr=False)
class _Markup:
    text: str

    def html(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return ""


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
                    for row in each.marks_rows(self._page(name))
                ],
                notes=[_TERMS, *filter(None, (each.left_out() for each in done))],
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
        links = f'<p class="kplib-links">{self._main_links(name)}</p>{self._outputs(name, summary.outputs)}'
        return Page(
            _Markup(self._picture(name, "headline.png")),
            summary.claims_table(self._page(name)),
            _Markup(links),
        )

    def _page(self, name: str) -> str:
        """The address of a paper's evidence. Beside the source notebooks that is its notebook."""
        if (self.base / f"{name}.ipynb").is_file() and self.root == destinations.published():
            return f"{name}.ipynb"
        return self._address(name, f"{name}.html") * (self.root / name / f"{name}.html").is_file()

    def papers(self, pictures: bool = False) -> Page:
        """Each paper's conclusions, with links to everything that its notebook made."""
        parts: list[Part | None] = []
        for name, summary in self.summaries.items():
            if summary:
                heading = f"<h2>{to_html(summary.label)}: {to_html(summary.problem)}</h2>"
                parts += [
                    _Markup(
                        f"{heading}<p><small>{to_html(summary.citation)}</small><br>{self._main_links(name)}</p>"
                    )
                ]
                parts += [
                    summary.page(self._page(name)),
                    _Markup(
                        (self._picture(name, "headline.png") or self._picture(name)) * pictures
                        + self._outputs(name, summary.outputs)
                    ),
                ]
            elif links := self._main_links(name):
                parts.append(_Markup(f"<h2>{name.upper()}</h2><p>The notebook did not finish: {links}</p>"))
        if links := self._main_links("arena"):
            stems = sorted({path.stem for path in (self.root / "arena").iterdir() if path.suffix in _FORMATS})
            about = "Every algorithm on every problem, at the same budget."
            picture = self._picture("arena", "leaderboard.png", "The leaderboard") * pictures
            outputs = self._outputs("arena", {stem: stem for stem in stems})
            parts.append(_Markup(f"<h2>The arena</h2><p>{about}<br>{links}</p>{picture}{outputs}"))
        return Page(*parts)

    def _address(self, folder: str, file: str) -> str:
        path = self.root / folder / file
        try:
            return quote(Path(relpath(path, self.base)).as_posix())
        except ValueError:  # another drive
            return path.as_uri()

    def _links(self, folder: str, files: dict[str, str]) -> str:
        present = {file: text for file, text in files.items() if (self.root / folder / file).is_file()}
        return " · ".join(
            f'<a href="{self._address(folder, file)}">{text}</a>' for file, text in present.items()
        )

    def _main_links(self, name: str) -> str:
        page = self._page(name)
        files = self._links(name, {file: file for file in (f"{name}.ipynb", *_VERDICT_FILES)})
        return " · ".join(filter(None, [page and f'<a href="{page}">Read the notebook</a>', files]))

    def _picture(self, name: str, file: str = "gaps.png", about: str = "Our gaps against the printed") -> str:
        tag = f'<img src="{self._address(name, file)}" width="760" alt="{about}">'
        return tag * (self.root / name / file).is_file()

    def _outputs(self, name: str, titles: dict[str, str]) -> str:
        items = ""
        for stem in sorted(titles, key=lambda stem: (stem[:5] != "table", stem[:6] != "figure", stem)):
            links = self._links(name, {stem + suffix: text for suffix, text in _FORMATS.items()})
            items += f"<li>{to_html(titles[stem])}: {links}</li>"
        return f"<details><summary>All {len(titles)} tables and figures</summary><ul>{items}</ul></details>"


def write_index(out: str | PathLike[str], preset: str, names: Sequence[str]) -> Path:
    """Write <out>/<preset>/index.html, which needs no network, and return its path."""
    root = Path(out).resolve() / preset
    overview = Overview(root, root, names)
    own = overview._main_links("overview")
    own += ' · <a href="report.pdf">The article as a PDF</a>' * (root / "report.pdf").is_file()
    body = Page(
        _Markup(f"<p>Start with the overview: {own}</p>" * bool(own)),
        overview.scorecard(),
        overview.papers(pictures=True),
    )
    atomic.write(root / "index.html", _INDEX.format(body=body.html()))
    return root / "index.html"

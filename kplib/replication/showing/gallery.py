"""What the notebooks wrote, as links and as the gallery of index.html."""

import csv
import html
import re
from collections.abc import Mapping
from itertools import islice
from os.path import relpath
from pathlib import Path
from urllib.parse import quote

from kplib.replication.showing.conclusions import Summary
from kplib.report.escaping import to_html
from kplib.report.outputs import FORMATS
from kplib.report.prose import Fold, Markup, Page, Paragraph, anchor

STYLE = """
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(13rem, 1fr)); gap: 1rem }
.cards figure { margin: 0; font-size: 0.82rem; line-height: 1.35 }
.cards figure > a { display: block; height: 8rem; overflow: hidden; border: 1px solid #8886 }
.cards figure > a { background: white; color: #333; text-decoration: none; margin-bottom: 0.3rem }
.cards img { width: 100%; height: 100%; object-fit: contain }
.cards table { width: 100%; font-size: 0.55rem; white-space: nowrap } .cards td { padding: 0.1rem 0.2rem }
"""
_FOR_PROGRAMS = ("cells", "effects", "claims", "multiverse", "findings", "confirmation")
_NUMBERED = re.compile(r"(table|figure)-(\d+)")
_THUMBNAIL_ROWS, _THUMBNAIL_COLUMNS = 9, 6


class NotebookFiles:
    """The outputs of the notebook `name` under `root`, with links that work from `base`.

    `page` is the address at which the notebook is read, if it is not that of its HTML page.
    """

    def __init__(self, root: Path, name: str, base: Path, page: str = "") -> None:
        self.folder, self.name, self.base = root / name, name, base
        self.page = page or self.address(f"{name}.html")

    def address(self, file: str) -> str:
        """Empty if there is no such file."""
        path = self.folder / file
        if not path.is_file():
            return ""
        try:
            return quote(Path(relpath(path, self.base)).as_posix())
        except ValueError:  # another drive
            return path.as_uri()

    def main_links(self) -> str:
        files = [f"{self.name}.ipynb", *(f"{stem}.csv" for stem in _FOR_PROGRAMS)]
        return _links({"Read the notebook": self.page} | {file: self.address(file) for file in files})

    def picture(self, stem: str, about: str) -> Markup:
        source = self.address(f"{stem}.png")
        return Markup(f'<img src="{source}" width="860" alt="{html.escape(about)}">' * bool(source))

    def listed(self, titles: Mapping[str, str], summary: str = "All {} tables and figures") -> Fold:
        """A folded list of these outputs, by stem, with a link to each format."""
        items = [f"<li>{to_html(titles[stem])}: {self._formats(stem)}</li>" for stem in _in_order(titles)]
        return Fold(summary.format(len(items)), Markup(f"<ul>{''.join(items)}</ul>"))

    def cards(self, titles: Mapping[str, str]) -> Markup:
        """A thumbnail for each of these outputs. The browser shrinks the pictures, so they need no files."""
        cards = []
        for stem in _in_order(titles):
            target = self.address(f"{stem}.png") or self.address(f"{stem}.csv")
            title = to_html(titles[stem])
            if numbered := _NUMBERED.fullmatch(stem):
                name = f"{numbered[1].capitalize()} {int(numbered[2])}"
                title = f"<b>{name}.</b> {to_html(titles[stem].partition('. ')[2])}"
                target = f"{self.page}#{anchor(name)}" if self.page else target
            caption = f"<figcaption>{title}<br>{self._formats(stem)}</figcaption>"
            thumbnail = self._thumbnail(stem, titles[stem])
            cards.append(f'<figure><a href="{target}">{thumbnail}</a>{caption}</figure>')
        return Markup('<div class="cards">\n' + "\n".join(cards) + "\n</div>")

    def _formats(self, stem: str) -> str:
        return _links({text: self.address(stem + suffix) for suffix, text in FORMATS.items()})

    def _thumbnail(self, stem: str, title: str) -> str:
        if source := self.address(f"{stem}.png"):
            return f'<img src="{source}" loading="lazy" alt="{html.escape(title)}">'
        if not self.address(f"{stem}.csv"):
            return ""
        with (self.folder / f"{stem}.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = [row[:_THUMBNAIL_COLUMNS] for row in islice(csv.reader(file), _THUMBNAIL_ROWS)]
        return "<table>" + "".join("<tr><td>" + "<td>".join(map(to_html, row)) for row in rows) + "</table>"


def paper(files: NotebookFiles, summary: Summary | None, pictures: bool) -> Page:
    """A paper's marks and findings, and then its exhibits by number; without `pictures`, as a list."""
    links = files.main_links()
    if not summary:
        unfinished = f"<h2>{files.name.upper()}</h2><p>The notebook did not finish: {links}</p>"
        return Page(Markup(unfinished * bool(links)))
    numbered = {
        stem: title for stem, title in summary.outputs.items() if pictures and _NUMBERED.fullmatch(stem)
    }
    others = {stem: title for stem, title in summary.outputs.items() if stem not in numbered}
    return Page(
        Markup(f'<h2 id="{files.name}">{to_html(f"{summary.label}: {summary.problem}")}</h2>'),
        Markup(f"<p><small>{to_html(summary.citation)}</small><br>{links}</p>"),
        summary.page(files.page),
        files.picture("headline", others.get("headline", "")) if pictures else None,
        Markup("<h3>The paper's tables and figures</h3>" * bool(numbered)),
        files.cards(numbered) if numbered else None,
        files.listed(others, "Our own {} tables and figures") if numbered else files.listed(others),
    )


def arena(files: NotebookFiles, pictures: bool) -> Page:
    if not (links := files.main_links()):
        return Page()
    stems = {path.stem for path in files.folder.iterdir() if path.suffix in (".png", ".csv")}
    titles = {stem: stem.replace("-", " ").capitalize() for stem in stems}
    return Page(
        Markup('<h2 id="arena">The arena</h2>'),
        Paragraph("Every algorithm on every problem, at the same budget."),
        Markup(f"<p>{links}</p>"),
        files.cards(titles) if pictures else files.listed(titles),
    )


def _links(addresses: Mapping[str, str]) -> str:
    return " · ".join(f'<a href="{address}">{text}</a>' for text, address in addresses.items() if address)


def _in_order(titles: Mapping[str, str]) -> list[str]:
    return sorted(
        titles, key=lambda stem: (not stem.startswith("table"), not stem.startswith("figure"), stem)
    )

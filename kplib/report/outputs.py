"""The one writer of tables, pictures and other results."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

from kplib import atomic
from kplib.report.figures import Picture, render
from kplib.report.tables import Table

FORMATS = {".png": "PNG", ".pdf": "PDF", ".csv": "CSV", ".tex": "LaTeX", ".md": "Markdown"}


class OutputFolder:
    """Saves each output in all its formats under `path`; with no path it saves nothing.

    `titles` has the title of each table and picture, by the stem of its files.
    `on_save` is called after each is saved.
    """

    def __init__(self, path: Path | None) -> None:
        self.path = path
        self.titles: dict[str, str] = {}
        self.on_save: Callable[[], None] = lambda: None

    def write(self, name: str, content: str | bytes) -> None:
        if self.path:
            atomic.write(self.path / name, content)

    def table(self, stem: str, table: Table) -> Table:
        self.keep(stem, table)
        return table

    def picture(
        self, stem: str, title: str, draw: Callable[[], Figure | None], notice: str = ""
    ) -> Picture | None:
        """Draw and save a picture; None if `draw` has nothing to show."""
        if picture := render(draw, title, notice):
            self.keep(stem, picture)
        else:
            self.forget(stem)
        return picture

    def forget(self, stem: str) -> None:
        """Delete an output, so that an earlier run's does not pass for this one's."""
        self.titles.pop(stem, None)
        if self.path:
            for suffix in FORMATS:
                (self.path / f"{stem}{suffix}").unlink(missing_ok=True)

    def keep(self, stem: str, output: Table | Picture) -> None:
        self.titles[stem] = output.title
        if self.path:
            output.save(self.path / stem)
            self.on_save()

"""The hardest multidimensional instances: our best selections beside the best published values."""

from pathlib import Path

from kplib.problems import catalogue
from kplib.report.outputs import OutputFolder
from kplib.report.tables import Cell, Row, Table

OPEN = ("cb-30.500", "gk07", "gk08", "gk09", "gk10", "gk11")
_NOTE = "Seconds are the processor time until the selection was found."


def table(folder: Path | None = None) -> Table:
    """From data/instances, so it needs no run and no instance file. It is saved in `folder`, if given."""
    searches = catalogue.read_table("searches")
    rows: list[Row] = []
    for entry in catalogue.matching(OPEN):
        assert entry.ours and entry.published
        run = next(run for run in searches if (run["name"], int(run["value"])) == (entry.name, entry.ours))
        seconds = f"{float(run['found_after']):.1f}"
        above = int(entry.ours - entry.published)
        ours = Cell(str(entry.ours), strong=above > 0)
        difference = f"{above:+}" if above else ""
        rows.append(
            [entry.name, str(entry.published), ours, difference, run["seed"], run["workers"], seconds]
        )
    title = "Our best selections beside the best published values that we found"
    header = "Instance", "Published", "Ours", "Difference", "Seed", "Workers", "Seconds"
    differing = [position for position, row in enumerate(rows) if row[3]]
    return OutputFolder(folder).table(
        "open-instances", Table(title, header, rows, notes=[_NOTE], preview=differing)
    )

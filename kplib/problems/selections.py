"""Our best selections for the instances whose optimum is unknown, and their check in whole numbers."""

import csv
from pathlib import Path
from typing import NamedTuple

from kplib import folders
from kplib.errors import InputError
from kplib.problems.instance import Instance


class Selection(NamedTuple):
    """A row of data/instances/selections.csv."""

    name: str
    value: int
    items: tuple[int, ...]  # counted from 0


def read_selections(path: Path | None = None) -> list[Selection]:
    """The rows of a file with the columns name, value and items; by default of kplib's own."""
    path = path or folders.bundled("data") / "instances" / "selections.csv"
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = csv.DictReader(file, restval="")
        try:
            return [
                Selection(row["name"], int(row["value"]), tuple(map(int, row["items"].split())))
                for row in rows
            ]
        except (KeyError, ValueError, csv.Error):
            raise InputError(
                f"{path}, line {rows.line_num}: expected the columns name, value and items, "
                "with whole numbers, and spaces between the items."
            ) from None


def fault(selection: Selection, instance: Instance) -> str | None:
    """What is wrong with a selection, if anything."""
    packed = set(selection.items)
    if len(packed) < len(selection.items) or not packed <= set(range(instance.n)):
        return f"its items are not distinct numbers from 0 to {instance.n - 1}"
    x = [item in packed for item in range(instance.n)]
    if not instance.is_feasible(x):
        return "it is infeasible"
    if instance.value(x) != selection.value:
        return f"it is worth {instance.value(x)}, not {selection.value}"
    return None

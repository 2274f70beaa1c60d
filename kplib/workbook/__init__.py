"""Executing the notebooks, and turning them into pages that need no network."""

from pathlib import Path

from kplib.errors import InputError, unknown
from kplib.folders import bundled

# The overview comes last because it sums up what the others wrote.
NOTEBOOKS = ("gmbo", "hlms", "dehlo", "bms", "arena", "overview")


def locate(notebook: str) -> Path:
    """A notebook of the workbook by name, or any notebook by its path."""
    if notebook.endswith(".ipynb"):
        if not Path(notebook).is_file():
            raise InputError(f"There is no notebook {notebook}.")
        return Path(notebook)
    if notebook.lower() not in NOTEBOOKS:
        raise unknown("notebook", notebook, NOTEBOOKS)
    return bundled("notebooks") / f"{notebook.lower()}.ipynb"

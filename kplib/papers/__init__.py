"""The replicated papers. Each is a subpackage that defines `PAPER`; the modules beside them serve all."""

from importlib import import_module
from typing import TYPE_CHECKING

from kplib.errors import unknown

if TYPE_CHECKING:
    from kplib.papers.protocol import Paper

NAMES = ("gmbo", "hlms", "dehlo", "bms")


def paper(name: str) -> "Paper":
    """A paper's protocol, tables, figures and claims."""
    if name not in NAMES:
        raise unknown("paper", name, NAMES)
    return import_module(f"{__name__}.{name}").PAPER

"""The replicated papers. Each is a subpackage that defines `PAPER`, for `kplib.replication` to run."""

from importlib import import_module

from kplib import forwarding
from kplib.errors import unknown
from kplib.replication.protocol.paper import Paper

NAMES = ("gmbo", "hlms", "dehlo", "bms")
__getattr__ = forwarding.submodules(__name__)


def paper(name: str) -> Paper:
    """A paper's protocol, tables, figures and claims."""
    if name not in NAMES:
        raise unknown("paper", name, NAMES)
    return import_module(f"{__name__}.{name}").PAPER

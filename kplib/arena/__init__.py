"""Algorithms compared at one budget and one constraint handling: all of kplib's, or any that you choose."""

from kplib import forwarding
from kplib.arena.comparison import Comparison, compare, tournament
from kplib.arena.selection import batches

__all__ = ["Comparison", "batches", "compare", "tournament"]
__getattr__ = forwarding.submodules(__name__)

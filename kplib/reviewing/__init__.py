"""Check a manuscript's table of knapsack results, with the checks that find the four papers' errata."""

from kplib.reviewing.findings import Finding
from kplib.reviewing.procedure import review
from kplib.reviewing.result import Review

__all__ = ["Finding", "Review", "review"]

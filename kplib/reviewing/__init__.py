"""Check a manuscript's table of knapsack results, with the checks that find the four papers' errata."""

from kplib.reviewing.findings import Finding
from kplib.reviewing.outcome import Review
from kplib.reviewing.procedure import review

__all__ = ["Finding", "Review", "review"]

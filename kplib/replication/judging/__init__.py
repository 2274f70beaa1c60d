"""Judging the runs against the paper's printed figures and claims, and the paper against itself."""

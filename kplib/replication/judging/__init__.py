"""Judging the runs against the paper's printed values and claims. It returns data, and draws nothing."""

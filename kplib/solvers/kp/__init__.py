"""Exact methods for one constraint: the 0-1 knapsack problem and its multiple-choice form.

`pipeline` says in which order they are tried.
"""

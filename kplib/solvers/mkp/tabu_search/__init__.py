"""Tabu search. `walk` is the search, and `jobs` says where it starts."""

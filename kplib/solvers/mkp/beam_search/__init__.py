"""Beam search, guided by a mean-field approximation. `beam` is the search, and `jobs` says how wide."""

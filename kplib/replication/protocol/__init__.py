"""Describing a paper: what it ran, what it printed and what it claims."""

"""The baselines that every search should beat: the greedy solution, and random search."""

from kplib.metaheuristics.algorithm import Algorithm

ALGORITHMS = [
    Algorithm("greedy", "Greedy", "hlms", "search.greedy"),
    Algorithm("random", "Random", "hlms", "search.random_search", ("population",)),
]

"""Gaining-sharing knowledge, which the DEHLO paper names without defining it."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, Value, chance

OPTIONS = {
    "last_population": Option(12, "NBGSK's population at the end.", low=4).labelled(
        "the final population size"
    ),
    "kr": chance(0.9, "NBGSK's chance of updating a bit.").labelled("the knowledge ratio"),
    "top_share": chance(
        0.1, "The share of NBGSK's population that counts as its top, and as its bottom."
    ).labelled("the share of top members"),
    "knowledge_rate": Option(
        10, "K: NBGSK's share of junior bits is (1 - budget spent)^K.", high=1000
    ).labelled("the knowledge rate"),
}

_OWN: dict[str, Value] = {"population": 200, "penalty": 100.0, "penalty_squared": 100.0}

ALGORITHMS = [
    Algorithm("nbgsk", "NBGSK", "dehlo", "search.gaining_sharing", (*OPTIONS,), _OWN, reconstruction=True)
]

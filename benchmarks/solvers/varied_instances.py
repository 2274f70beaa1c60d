"""Small instances of many shapes. Repeats, ties and sparse rows make their proofs hard."""

import numpy as np

from kplib import Instance

WEIGHTS = (
    "random",
    "repeated",
    "nearly repeated",
    "few values",
    "narrow",
    "sparse",
    "conflicts",
    "multiples",
)
PROFITS = ("random", "equal", "few values", "correlated", "sum", "first row")


def varied(seed: int, most_items: int = 50) -> Instance:
    rng = np.random.default_rng(seed)
    shape, pricing = WEIGHTS[seed % len(WEIGHTS)], PROFITS[seed // len(WEIGHTS) % len(PROFITS)]
    n, m = rng.integers(most_items // 2, most_items + 1), rng.choice([2, 2, 3, 4, 5, 10, 20])
    top = rng.choice([10, 30, 100, 1000, 10**5])
    weights = rng.integers(1, top + 1, (m, n))
    if shape == "few values":
        weights = rng.choice(rng.integers(1, top + 1, 3), (m, n))
    elif shape == "narrow":
        weights += 10 * top
    elif shape == "sparse":
        weights *= rng.random((m, n)) < rng.uniform(0.1, 0.5)
    elif shape == "conflicts":
        weights = (rng.random((4 * m, n)) < rng.uniform(0.05, 0.2)).astype(np.int64)
    elif shape == "multiples":
        weights = 10 * weights + (rng.random((m, n)) < 0.1)
    profits = {
        "random": rng.integers(1, top + 1, n),
        "equal": np.ones(n, np.int64),
        "few values": rng.integers(10, 13, n),
        "correlated": weights.sum(axis=0) // m + rng.integers(1, top // 5 + 1, n),
        "sum": weights.sum(axis=0) + rng.choice([0, top // 10]),
        "first row": weights[0],
    }[pricing]
    if "repeated" in shape:
        kinds = rng.integers(rng.integers(2, 11), size=n) % n
        profits, weights = profits[kinds], weights[:, kinds]
    if shape == "nearly repeated":
        profits, weights = profits + rng.integers(2, size=n), weights + rng.integers(2, size=(m, n))
    capacities = (weights.sum(axis=1) * rng.uniform(0.2, 0.8)).astype(np.int64)
    if shape == "conflicts":
        capacities = rng.integers(1, rng.integers(2, 4), len(weights))
    groups = rng.integers(n // 2 + 1, size=n) if rng.random() < 0.15 else None
    return Instance(profits, weights, capacities, groups=groups, name=f"{shape}, {pricing} profits, {seed}")

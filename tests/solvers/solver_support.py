"""Seeded small instances, and brute force as the truth for them."""

from random import Random

import numpy as np

from kplib import Instance

LONG = 600  # a limit that a busy machine does not reach either
MAX_ITEMS = 11
HUGE = (2**63 - 1) // MAX_ITEMS


def instances(count, constraints=(1, 1), small=False, grouped=True):
    """Small, but with zeros, ties, and numbers whose sums and products strain 64 bits."""
    random = Random(count)
    ranges = [(0, 3), (0, 40), (20, 60)] + ([] if small else [(0, 10**10), (0, HUGE), (HUGE - 40, HUGE)])

    def row(n):
        ends = random.choice(ranges)
        return [random.choice(ends) if random.random() < 0.15 else random.randint(*ends) for _ in range(n)]

    for _ in range(count):
        n, m = random.randint(1, MAX_ITEMS), random.randint(*constraints)
        weights = [row(n) for _ in range(m)]
        profits = weights[0] if random.randrange(6) == 0 else row(n)
        capacities = [
            max(0, sum(each) * random.randint(0, 8) // 8 - random.randint(0, 2)) for each in weights
        ]
        groups = random.choices(range(5), k=n) if grouped and random.random() < 0.5 else None
        yield Instance(profits, weights, capacities, groups=groups)


def for_each(count, **shape):
    """Runs a check on so many instances, and names the one that fails."""

    def decorate(check):
        def test():
            for instance in instances(count, **shape):
                try:
                    check(instance)
                except Exception as error:
                    error.add_note(f"{instance.integers}, groups {instance.groups}")
                    raise

        return test

    return decorate


def brute_force(instance):
    """Sums of subsets cannot overflow: an Instance keeps every total below 2**63."""
    profits, weights, capacities = instance.integers[:3]
    subsets = np.arange(2**instance.n)[:, None] >> np.arange(instance.n) & 1
    fits = (subsets @ weights.T <= capacities).all(axis=1)
    if instance.groups is not None:
        fits &= (subsets @ (instance.groups[:, None] == np.unique(instance.groups)) <= 1).all(axis=1)
    return int((subsets[fits] @ profits).max())


def assert_proves(solution, instance, optimum):
    chosen = np.flatnonzero(solution.x).tolist()
    for row, capacity in zip(instance.weights.tolist(), instance.capacities.tolist(), strict=True):
        assert sum(row[item] for item in chosen) <= capacity
    assert instance.groups is None or len(set(instance.groups[chosen])) == len(chosen)
    assert sum(instance.profits[chosen].tolist()) == solution.value == solution.bound == optimum
    assert solution.optimal

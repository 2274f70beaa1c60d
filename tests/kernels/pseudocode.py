"""The papers' constraint handling, line by line, in Python integers.

Each takes `x` (a list of 0 and 1), `w[constraint][item]`, the capacities `c`, and the greedy order `h`.
"""


def loads(x, w):
    return [sum(weight * bit for weight, bit in zip(row, x, strict=True)) for row in w]


def within(load, c):
    return all(used <= limit for used, limit in zip(load, c, strict=True))


def plus(load, w, j, times=1):
    return [used + times * row[j] for used, row in zip(load, w, strict=True)]


def greedy_modification(x, w, c, h):
    """GMBO, algorithm 4."""
    x, weight = list(x), [0] * len(c)
    for j in h:
        weight = plus(weight, w, j, x[j])
        if not within(weight, c):
            weight = plus(weight, w, j, -x[j])
            x[j] = 0
    return x


def greedy_optimisation(x, w, c, h):
    """GMBO, algorithm 5; also step 4 of HLMS's algorithm 3."""
    x, weight = list(x), loads(x, w)
    for j in h:
        if x[j] == 0 and within(plus(weight, w, j), c):
            x[j] = 1
            weight = plus(weight, w, j)
    return x


def drop_until_feasible(x, w, c, h):
    """HLMS, algorithm 3, steps 2 and 3."""
    x, r = list(x), loads(x, w)
    for j in reversed(h):
        if within(r, c):
            break
        if x[j] == 1:
            x[j] = 0
            r = plus(r, w, j, -1)
    return x


def discounted_repair(x, w, c, h, group):
    """BMS, figure 1. Its loop also ends on a knapsack exactly full, which only skips weightless items."""
    y, served, weight = [0] * len(x), set(), [0] * len(c)
    for j in h:
        if x[j] == 1 and within(plus(weight, w, j), c) and group[j] not in served:
            weight = plus(weight, w, j)
            y[j] = 1
            served.add(group[j])
    return y


def discounted_optimisation(y, w, c, h, group):
    """BMS, figure 2."""
    y, weight = list(y), loads(y, w)
    served = {group[j] for j in h if y[j]}
    for j in h:
        if within(plus(weight, w, j), c) and group[j] not in served:
            weight = plus(weight, w, j)
            y[j] = 1
            served.add(group[j])
    return y


def best_of_each_group(x, h, group):
    """In no paper: how kplib lets a method that knows nothing of groups meet them."""
    y, served = [0] * len(x), set()
    for j in h:
        if x[j] and group[j] not in served:
            y[j] = 1
            served.add(group[j])
    return y


def repaired(constraints, x, w, c, h, group):
    if group is None:
        first_stage = greedy_modification if constraints == "two-stage" else drop_until_feasible
        return greedy_optimisation(first_stage(x, w, c, h), w, c, h)
    if constraints == "two-stage":
        y = discounted_repair(x, w, c, h, group)
    else:
        y = drop_until_feasible(best_of_each_group(x, h, group), w, c, h)
    return discounted_optimisation(y, w, c, h, group)


def penalised(x, p, w, c, beta, squared=0):
    """DEHLO, equation 13, summed over the constraints; NBGSK also charges for the squares."""
    excess = [max(0, used - limit) for used, limit in zip(loads(x, w), c, strict=True)]
    return loads(x, [p])[0] - sum(beta * each + squared * each**2 for each in excess)

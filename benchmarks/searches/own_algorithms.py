"""Algorithms in ordinary NumPy, with no thought for the compiler. `own.py` times them."""

import numpy as np

from kplib.transfer import s_shaped, v_shaped


def climber(problem, rng, flips=3.0):
    parent, profit = problem.evaluate(np.zeros(problem.n))
    while True:
        child, value = problem.evaluate(parent ^ (rng.random(problem.n) < flips / problem.n))
        if value >= profit:
            parent, profit = child, value


def annealing(problem, rng, heat=100.0, cooling=0.9995):
    x, fx = problem.evaluate(rng.integers(0, 2, problem.n))
    while True:
        y = x.copy()
        flipped = rng.choice(problem.n, 2, replace=False)
        y[flipped] = 1 - y[flipped]
        y, fy = problem.evaluate(y)
        if fy >= fx or rng.random() < np.exp((fy - fx) / heat):
            x, fx = y, fy
        heat *= cooling


def harmony(problem, rng, size=20, recall=0.95):
    memory, fitness = problem.evaluate(rng.integers(0, 2, (size, problem.n)))
    while True:
        new = np.zeros(problem.n, dtype=int)
        for j in range(problem.n):
            new[j] = memory[rng.integers(size), j] if rng.random() < recall else rng.integers(2)
        x, value = problem.evaluate(new)
        worst = np.argmin(fitness)
        if value > fitness[worst]:
            memory[worst], fitness[worst] = x, value


def roulette(rng, population, fitness):
    weights = fitness - fitness.min() + 1
    return population[rng.choice(len(population), size=2, p=weights / weights.sum())]


def genetic(problem, rng, size=30, mutation=None):
    if mutation is None:
        mutation = 1 / problem.n
    population, fitness = problem.evaluate(rng.choice([0, 1], size=(size, problem.n)))
    while True:
        children = [population[fitness.argmax()]]
        while len(children) < size:
            mother, father = roulette(rng, population, fitness)
            cut = rng.integers(1, problem.n)
            child = np.concatenate([mother[:cut], father[cut:]])
            children.append(child ^ (rng.random(problem.n) < mutation))
        population, fitness = problem.evaluate(np.array(children))


def differential(problem, rng, size=30, scale=0.5, crossover=0.9):
    positions = rng.uniform(-5, 5, (size, problem.n))
    _, fitness = problem.evaluate(positions)
    while True:
        for i in range(size):
            a, b, c = positions[rng.choice([k for k in range(size) if k != i], 3, replace=False)]
            mutant = np.clip(a + scale * (b - c), -5, 5)
            trial = np.where(rng.random(problem.n) < crossover, mutant, positions[i])
            _, value = problem.evaluate(trial)
            if value >= fitness[i]:
                positions[i], fitness[i] = trial, value


def swarm(problem, rng, size=30, inertia=0.9):
    x, fitness = problem.evaluate(rng.integers(0, 2, (size, problem.n)))
    x = x.astype(float)
    velocity, best, best_fitness = np.zeros_like(x), x.copy(), fitness.copy()
    while True:
        leader = best[np.argmax(best_fitness)]
        r1, r2 = rng.random(x.shape), rng.random(x.shape)
        velocity = np.clip(inertia * velocity + 2 * r1 * (best - x) + 2 * r2 * (leader - x), -6, 6)
        solutions, fitness = problem.evaluate(rng.random(x.shape) < s_shaped(velocity))
        x = solutions.astype(float)
        better = fitness > best_fitness
        best[better], best_fitness[better] = x[better], fitness[better]


def sine_cosine(problem, rng, size=30):
    x, fitness = problem.evaluate(rng.random((size, problem.n)) < 0.5)
    while True:
        best = x[fitness.argmax()].astype(float)
        angle = rng.uniform(0, 2 * np.pi, x.shape)
        wave = np.where(rng.random(x.shape) < 0.5, np.sin(angle), np.cos(angle))
        step = 2 * (1 - problem.progress) * wave * np.abs(2 * rng.random(x.shape) * best - x)
        flips = rng.random(x.shape) < v_shaped(step)
        x[flips] = ~x[flips]
        x, fitness = problem.evaluate(x)


def distribution(problem, rng, size=50, elite=5, rate=0.2):
    chances = np.full(problem.n, 0.5)
    while True:
        solutions, profits = problem.evaluate(rng.random((size, problem.n)) < chances)
        best = solutions[np.argsort(-profits, kind="stable")[:elite]]
        chances += rate * (best.mean(axis=0) - chances)
        chances = chances.clip(1 / problem.n, 1 - 1 / problem.n)

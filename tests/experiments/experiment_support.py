"""What the tests of experiments share."""

import time

import numpy as np

import kplib
from kplib.experiments import records


def own_instance(name="mine", seed=0, n=60):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 1000, (3, n))
    return kplib.Instance(rng.integers(1, 1000, n), weights, weights.sum(axis=1) // 3, name=name)


def outcomes(frame):
    """All that a seed decides, comparable with ==."""
    columns = ["algorithm", "instance", "run", "seed", "value", "evaluations", "generations"]
    arrays = ["x", "trace_evaluations", "trace_values"]
    return [frame[name].tolist() for name in columns] + [[a.tolist() for a in frame[name]] for name in arrays]


def files(store):
    return sorted(store.glob("v1/*/*.parquet"))


def stored_count(store):
    """Safe while another process writes."""
    try:
        return len(records.latest(records.join([records.read(path) for path in files(store)])))
    except FileNotFoundError:
        return stored_count(store)


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)

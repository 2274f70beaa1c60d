"""Digests of what the kernels compute. As a script it prints them, for the algorithms that are named."""

import hashlib
import json
import sys

import numpy as np
import samples

import kplib
from kplib.problems import generators


def digest(*arrays):
    return hashlib.sha256(b"".join(np.ascontiguousarray(array).tobytes() for array in arrays)).hexdigest()


def fingerprints(algorithms):
    found = {name: digest(values) for name, values in samples.vector_draws(2**14).items()}
    found["masks"] = digest(*(samples.masks(100, chance) for chance in (0.001, 0.2, 0.9)))
    mkp, dkp = generators.chu_beasley(100, 5, 0.5), generators.discounted("uncorrelated", 100)
    for algorithm in algorithms:
        for instance, constraints in (mkp, "penalty"), (mkp, "drop-add"), (dkp, "two-stage"):
            result = kplib.run(algorithm, instance, evaluations=10_000, constraints=constraints)
            found[f"{algorithm} {constraints}"] = digest(result.x, result.trace)
    return found


if __name__ == "__main__":
    print(json.dumps(fingerprints(sys.argv[1:])))

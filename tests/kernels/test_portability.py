"""A seed gives the same bits on any processor.

KPLIB_PORTABILITY=all compares every algorithm, at the price of compiling each a second time.
"""

import json
import math
import os
import re
import subprocess
import sys

import fingerprints
import numba
import pytest

import kplib
from kplib.kernels.evaluation.tables import tables_for
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.problems import generators

ONE_OF_EACH_SEARCH = {algorithm.search: name for name, algorithm in BUILT_IN.items()}.values()

LOOSE_ARITHMETIC = re.compile(
    r"= (?:tail )?(?:fadd|fsub|fmul|fdiv|fneg|fcmp|call) (?:\w+ )*?(?:fast|reassoc|contract|arcp|afn)\b.*"
    r"|@llvm\.(?:fma|fmuladd)\.\w+"
)
SYSTEM_MATHS = re.compile(
    r"@(?:llvm\.|__svml_|numba_|npy_)?"
    r"(?:a?sinh?|a?cosh?|a?tanh?|atan2|sincos|exp(?:2|10|m1)?|log(?:2|10|1p)?|pow|cbrt|erfc?|[lt]gamma)"
    r"(?:f?\(|\.\w+)"
)


def inexact_operations(library):
    code = str(library._get_module_for_linking())  # unlike inspect_llvm, this survives the disk cache
    assert "define " in code
    return LOOSE_ARITHMETIC.findall(code) + SYSTEM_MATHS.findall(code)


def test_a_generic_processor_gives_the_same_bits():
    names = list(BUILT_IN) if os.environ.get("KPLIB_PORTABILITY") == "all" else ["mfo"]
    environment = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    command = [sys.executable, fingerprints.__file__, *names]
    generic = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    assert json.loads(generic) == fingerprints.fingerprints(names)


@pytest.mark.parametrize("algorithm", ONE_OF_EACH_SEARCH)
def test_searches_use_only_exactly_rounded_operations(algorithm):
    kplib.run(algorithm, kplib.Instance([1], [1], 1), evaluations=1)
    (compiled,) = BUILT_IN[algorithm].compiled().overloads.values()
    assert inexact_operations(compiled.library) == []


@pytest.mark.parametrize(
    "instance", [generators.chu_beasley(30, 5), generators.discounted("uncorrelated", 5)]
)
def test_penalties_use_only_exactly_rounded_operations(instance):
    assert inexact_operations(tables_for(instance, "utility", "penalty").evaluator._library) == []


def test_inexact_operations_would_be_found():
    loose = numba.njit("f8(f8)", fastmath={"contract"})(lambda x: math.tan(x) * x + math.exp(x))
    found = " ".join(inexact_operations(loose.overloads[loose.signatures[0]].library))
    assert all(word in found for word in ("tan", "exp", "contract"))

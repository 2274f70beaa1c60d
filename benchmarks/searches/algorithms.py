"""Every algorithm's time for an evaluation, and the vector instructions in its machine code."""

import re
from collections import defaultdict
from typing import Any

import llvmlite.binding as llvm

from benchmarks.searches.measuring import nanoseconds, table, tuned
from kplib.kernels.lookups import tables_for
from kplib.metaheuristics import configure
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.problems.catalogue import load_or_stand_in

PROBLEMS = [
    ("cb-5.250-00", "penalty"),
    ("cb-5.250-00", "drop-add"),
    ("kp5", "two-stage"),
    ("udkp5", "two-stage"),
]
COORDINATES = 5_000_000  # evaluations times items, in one run

_INSTRUCTION = re.compile(r"^\t[a-z].*", re.MULTILINE)
_VECTOR = re.compile(
    r"%[yz]mm\d|^\tv?(?:p(?!ush|op|refetch)\w+|\w+p[sd])\t.*%xmm|\bv\d+\.\d+[bhsd]"
)  # x86, ARM


def vector_share(library: Any) -> str:
    """Numba cannot inspect code that came from its cache, so this generates it again from the stored IR."""
    target = llvm.Target.from_default_triple()
    features = llvm.get_host_cpu_features().flatten()
    machine = target.create_target_machine(llvm.get_host_cpu_name(), features, opt=1)
    instructions = _INSTRUCTION.findall(machine.emit_assembly(library._get_module_for_linking().clone()))
    return f"{sum(map(bool, map(_VECTOR.search, instructions))):,} of {len(instructions):,}"


def report(tiny: bool) -> str:
    problems = [(load_or_stand_in(name), constraints) for name, constraints in PROBLEMS]
    names = ["random", "shlo"] if tiny else [name for name in BUILT_IN if name != "greedy"]
    rows, sharing = [], defaultdict(list)
    for name in names:
        works = [
            tuned(configure(name, each.n, evaluations=COORDINATES // each.n, constraints=constraints), each)
            for each, constraints in problems
        ]
        rows.append([name, *nanoseconds(*works, tiny=tiny, rounds=2, least=0.01)])
        sharing[BUILT_IN[name].compiled()].append(name)
    columns = [f"{instance.name}, {constraints}" for instance, constraints in problems]

    code = [
        [search.__name__, vector_share(search.overloads[search.signatures[0]].library), ", ".join(users)]
        for search, users in sharing.items()
    ]
    for (instance, constraints), column in zip(problems, columns, strict=True):
        evaluator = tables_for(instance, "utility", constraints).evaluator
        code.append(["evaluator", vector_share(evaluator._library), column])
    times = table("Every algorithm, ns for one evaluation", ["Algorithm", *columns], rows)
    return f"{times}\n\n{table('Vector instructions', ['Kernel', 'Vector instructions', 'Serves'], code)}"

"""Import paths of version 0.1.0 that have moved since. They keep working; kplib itself uses none of them."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_SEARCHES, _FAMILIES = "kplib.metaheuristics.searches", "kplib.metaheuristics.families"
# A released module, and the module that it is today.
MOVED = {
    "kplib.arena.tables": "kplib.arena.scoreboards",
    "kplib.experiments.running": "kplib.experiments.batching",
    "kplib.kernels.tables": "kplib.kernels.evaluation.tables",
    "kplib.metaheuristics.quoted": "kplib.forwarding.quoted",
    "kplib.kernels.group_evaluators": "kplib.kernels.evaluation.group_evaluators",
    "kplib.kernels.maths": "kplib.kernels.simd.maths",
    "kplib.kernels.memory": "kplib.kernels.simd.memory",
    "kplib.kernels.ordering": "kplib.kernels.evaluation.ordering",
    "kplib.kernels.sources": "kplib.kernels.cache.digests",
    "kplib.kernels.state": "kplib.kernels.evaluation.state",
    "kplib.kernels.table_evaluators": "kplib.kernels.evaluation.table_evaluators",
    "kplib.kernels.trial": "kplib.kernels.evaluation.context",
    "kplib.kernels.vector": "kplib.kernels.simd.vector",
    "kplib.metaheuristics.identity": "kplib.metaheuristics.custom.identity",
    "kplib.metaheuristics.searches": "kplib.forwarding.searches",
    f"{_SEARCHES}.bee_colony": f"{_FAMILIES}.bee_colony.search",
    f"{_SEARCHES}.binary_swarm": f"{_FAMILIES}.particle_swarm.ibpso",
    f"{_SEARCHES}.butterfly": f"{_FAMILIES}.butterfly.search",
    f"{_SEARCHES}.controls": f"{_FAMILIES}.baselines.search",
    f"{_SEARCHES}.cuckoo": f"{_FAMILIES}.cuckoo.search",
    f"{_SEARCHES}.differential": f"{_FAMILIES}.differential_evolution.search",
    f"{_SEARCHES}.follower_moves": f"{_FAMILIES}.leader_following.moves",
    f"{_SEARCHES}.followers": f"{_FAMILIES}.leader_following.search",
    f"{_SEARCHES}.gaining_sharing": f"{_FAMILIES}.gaining_sharing.search",
    f"{_SEARCHES}.genetic": f"{_FAMILIES}.genetic.search",
    f"{_SEARCHES}.gravitation": f"{_FAMILIES}.gravitational.search",
    f"{_SEARCHES}.hawks": f"{_FAMILIES}.leader_following.hawks",
    f"{_SEARCHES}.human_learning": f"{_FAMILIES}.human_learning.search",
    f"{_SEARCHES}.moth": f"{_FAMILIES}.moth.search",
    f"{_SEARCHES}.moth_flame": f"{_FAMILIES}.moth_flame.search",
    f"{_SEARCHES}.moth_flights": f"{_FAMILIES}.moth.flights",
    f"{_SEARCHES}.moth_learning": f"{_FAMILIES}.moth.learning",
    f"{_SEARCHES}.moth_mutation": f"{_FAMILIES}.moth.mutation",
    f"{_SEARCHES}.particle_swarms": f"{_FAMILIES}.particle_swarm.search",
    "kplib.metaheuristics.searches.transfer": "kplib.kernels.transfer",
    "kplib.papers.agreement": "kplib.replication.judging.agreement",
    "kplib.papers.audit": "kplib.replication.judging.errata",
    "kplib.papers.calibration": "kplib.replication.running.calibration",
    "kplib.papers.cells": "kplib.replication.judging.cells",
    "kplib.papers.claims": "kplib.replication.judging.claims",
    "kplib.papers.controls": "kplib.replication.judging.controls",
    "kplib.papers.drawings": "kplib.replication.showing.drawings",
    "kplib.papers.examples": "kplib.replication.showing.examples",
    "kplib.papers.layout": "kplib.replication.showing.layout",
    "kplib.papers.overview": "kplib.replication.showing.overview",
    "kplib.papers.parameters": "kplib.parameters",
    "kplib.papers.plan": "kplib.replication.running.schedule",
    "kplib.papers.printed": "kplib.replication.protocol.printed",
    "kplib.papers.protocol": "kplib.replication.protocol.paper",
    "kplib.papers.replication": "kplib.replication.showing.notebook",
    "kplib.papers.results": "kplib.replication.running.results",
    "kplib.papers.sensitivity": "kplib.replication.judging.sensitivity",
    "kplib.papers.summary": "kplib.replication.showing.conclusions",
    "kplib.papers.wording": "kplib.replication.protocol.notation",
    "kplib.problems.layouts.tables": "kplib.problems.layouts.item_table",
    "kplib.solvers.bundles": "kplib.solvers.kp.binary_splitting",
    "kplib.solvers.choice": "kplib.solvers.dispatch",
    "kplib.solvers.core": "kplib.solvers.kp.expanding_core.search",
    "kplib.solvers.dynamic": "kplib.solvers.kp.bellman",
    "kplib.solvers.guides": "kplib.solvers.mkp.root_lp",
    "kplib.solvers.problem": "kplib.solvers.knapsack",
    "kplib.solvers.several": "kplib.solvers.mkp.tabu_search.jobs",
    "kplib.solvers.simplex": "kplib.solvers.mkp.branch_and_bound.simplex",
    "kplib.solvers.slopes": "kplib.solvers.kp.dantzig",
    "kplib.solvers.states": "kplib.solvers.kp.expanding_core.states",
    "kplib.solvers.tabu": "kplib.solvers.mkp.tabu_search.walk",
    "kplib.solvers.tree": "kplib.solvers.mkp.branch_and_bound.tree",
    "kplib.solvers.wide": "kplib.solvers.kp.int128",
}

# Names of a moved module that today's module lacks or calls differently, and the module that supplies them.
# "module:name" gives a new name too, and ":name" is one in today's module.
_BY_NAME = "kplib.forwarding.by_name"
_SHOWING = "kplib.replication.showing"
ADAPTED = {
    "kplib.papers.agreement": dict.fromkeys(
        ("own_name", "matched", "sentence", "score", "table", "misses", "figure"), f"{_SHOWING}.levels"
    ),
    "kplib.papers.audit": {"errata": f"{_SHOWING}.errata_page"},
    "kplib.papers.claims": {"page": f"{_SHOWING}.claim_tables"},
    "kplib.papers.controls": dict.fromkeys(
        ("sentence", "printed_below_greedy", "table", "by_instance", "guests", "figure"),
        f"{_SHOWING}.control_tables",
    ),
    "kplib.papers.sensitivity": dict.fromkeys(
        ("readings", "sentence", "table", "figure"), f"{_SHOWING}.options"
    )
    | {"Effect": _BY_NAME, "effects": _BY_NAME},
    "kplib.papers.calibration": dict.fromkeys(
        ("DEPARTURE_PRICE", "Choices", "Step", "calibrate", "departures", "descend"),
        "kplib.forwarding.descent",
    ),
    "kplib.papers.overview": {"Overview": _BY_NAME, "write_index": _BY_NAME},
    "kplib.papers.printed": {"means": _BY_NAME, "optima": _BY_NAME},
    "kplib.papers.replication": {"replicate": _BY_NAME},
    "kplib.solvers.bundles": {"bundled": ":binary_split"},
    "kplib.solvers.core": {"solve_by_core": "kplib.solvers.kp.pipeline:solve_kp"},
    "kplib.solvers.guides": {
        "Guide": ":PricedItems",
        "guide": ":priced",
        "open_items": ":free_items",
        "root_guide": ":root_relaxation",
    },
    "kplib.solvers.problem": {"Problem": ":Knapsack"},
    "kplib.solvers.several": {
        "solve_by_search": "kplib.solvers.mkp.portfolio:solve_mkp",
        **dict.fromkeys(("TREE_WORK", "PROVABLE_ITEMS"), "kplib.solvers.mkp.branch_and_bound.jobs"),
    },
    "kplib.solvers.slopes": {
        "Steps": ":Dantzig",
        "steps_of": ":dantzig",
        "cardinality_bound": "kplib.solvers.kp.expanding_core.cardinality_bound",
    },
    "kplib.solvers.tree": {"Path": ":NodeStack", "Data": ":TreeData"},
}


class _Importer:
    """Answers an import of a released path with today's module, so that both name the same objects."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, released: ModuleType) -> None:
        path = released.__name__
        today = import_module(MOVED[path])
        if path in ADAPTED:
            adapted = {}
            for name, place in ADAPTED[path].items():
                home, _, new_name = place.partition(":")
                adapted[name] = getattr(import_module(home) if home else today, new_name or name)
            public = {name: value for name, value in vars(today).items() if not name.startswith("__")}
            vars(released).update(public | adapted, __doc__=today.__doc__)
        else:
            sys.modules[path] = today


def install() -> None:
    # First, so that a file left over from an earlier installation is never found instead.
    sys.meta_path.insert(0, _Importer())


def submodules(package: str) -> Callable[[str], ModuleType]:
    """A package's `__getattr__`, for programs that reach a moved module without importing it."""

    def attribute(name: str) -> ModuleType:
        if f"{package}.{name}" not in MOVED:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return attribute

"""Notice a run that will not repeat under its seed, without making it twice.

Other threads share the global generators, so a changed state alone proves nothing, and neither does a line of
code that may never be reached. A run is reported only if its code names a generator and that one has moved.
"""

import dis
import pickle
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from kplib.errors import SeedWarning
from kplib.metaheuristics.custom.identity import instructions, is_installed, parts_of

_CONSTRUCTORS = frozenset(
    {"default_rng", "RandomState", "Random", "SystemRandom", "Generator", "PCG64", "SeedSequence"}
)
_OWN_GENERATORS = np.random.Generator, np.random.RandomState, random.Random
_MODULES = "random", "numpy.random", "np.random"
_MEMBER_LOADS = "LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"

_harmless: set[str] = set()  # the behaviours whose code names no generator
_drawing: list["Watch"] = []  # the plain runs under way that name a global generator


@dataclass
class _Named:
    """What a user's code names of `random` and `numpy.random`."""

    members: set[str] = field(default_factory=set)
    generators: list[Any] = field(default_factory=list)  # the user's own, which outlive a run
    makes_unseeded: bool = False

    @property
    def draws_globally(self) -> bool:
        return bool(self.members - _CONSTRUCTORS)


class Watch:
    """Watches one run. Enter it on the run's thread, since compiled code has generators for each thread."""

    def __init__(self, algorithm: Any, behaviour: str, rng: np.random.Generator, is_compiled: bool) -> None:
        self._named = named = _Named() if behaviour in _harmless else _named_by(algorithm)
        if not (named.draws_globally or named.generators or named.makes_unseeded):
            _harmless.add(behaviour)
        self._is_shared, self._overlapped = named.draws_globally and not is_compiled, False
        self._readers: dict[str, Callable[[], Any]] = {}
        if named.draws_globally:
            self._readers["global"] = _compiled_states if is_compiled else _plain_states
        if named.generators:
            self._readers["own"] = lambda: [*map(_state_of, named.generators)]
        if named.makes_unseeded:
            self._readers["given"] = lambda: _state_of(rng)

    def __enter__(self) -> None:
        if self._is_shared:
            _drawing.append(self)
            for other in [each for each in _drawing if each is not self]:
                self._overlapped = other._overlapped = True
        self._before = self._states()

    def __exit__(self, *error: object) -> None:
        self._moved = {name for name, state in self._states().items() if state != self._before[name]}
        if self._is_shared:
            _drawing.remove(self)

    def _states(self) -> dict[str, bytes]:
        return {name: pickle.dumps(read()) for name, read in self._readers.items()}

    def warning(self, label: str) -> SeedWarning | None:
        """Ask after the run."""
        if "global" in self._moved and "seed" not in self._named.members:
            cause = "it draws from the global generator of numpy.random or random"
        elif "global" in self._moved and self._overlapped:
            cause = "it seeds a global generator, which runs on other threads use at the same time"
        elif "own" in self._moved:
            cause = "it draws from a generator that lives on from one run to the next"
        elif self._named.makes_unseeded and "given" not in self._moved:
            cause = "it makes a generator without a seed"
        else:
            return None
        return SeedWarning(
            f"{label} does not repeat under its seed, because {cause}. "
            "Draw every random number from its second argument, `rng`."
        )


def _state_of(generator: Any) -> Any:
    if isinstance(generator, np.random.Generator):
        return generator.bit_generator.state
    return generator.getstate() if isinstance(generator, random.Random) else generator.get_state(legacy=False)


def _plain_states() -> Any:
    return np.random.get_state(legacy=False), random.getstate()


def _compiled_states() -> Any:
    numba = import_module("numba._helperlib")
    return [
        numba.rnd_get_state(each) for each in (numba.rnd_get_np_state_ptr(), numba.rnd_get_py_state_ptr())
    ]


def _named_by(algorithm: Any) -> _Named:
    """Follow the user's code to all that it names, but not into installed libraries."""
    named, waiting, seen = _Named(), [algorithm], {}
    while waiting:
        if id(thing := waiting.pop()) in seen or isinstance(thing, str | bytes | int | float | np.ndarray):
            continue
        seen[id(thing)] = thing
        name = getattr(thing, "__name__", None) if callable(thing) else None
        if isinstance(name, str) and any(getattr(home, name, None) is thing for home in (np.random, random)):
            named.members.add(name)
        elif isinstance(thing, _OWN_GENERATORS):
            named.generators += [thing] * (not isinstance(thing, random.SystemRandom))  # which has no state
        elif isinstance(thing, FunctionType):
            waiting += _read(thing, named)
        else:
            waiting += parts_of(thing)
    return named


def _read(function: FunctionType, named: _Named) -> Iterator[Any]:
    """Note what the function takes from a module `random`, and yield the objects that it uses."""
    values = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            values[name] = cell.cell_contents
    yield from values.values()
    if is_installed(sys.modules.get(function.__globals__.get("__name__", ""))):
        return
    yield from (function.__defaults__, function.__kwdefaults__)
    for steps in instructions(function.__code__):
        steps = [step for step in steps if step.opname not in ("PUSH_NULL", "PRECALL")]
        for place, step in enumerate(steps[:-1]):
            if step.opname == "LOAD_GLOBAL":
                yield values.setdefault(step.argval, function.__globals__.get(step.argval))
            # SciPy's `rvs` draws from NumPy's global generator, unless it is given another.
            is_scipys = step.argval == "rvs" and "random_state" not in str(function.__code__.co_consts)
            if step.opname in _MEMBER_LOADS and (is_scipys or _loaded(steps, place - 1, values) in _MODULES):
                named.members.add(step.argval)
            if step.opname.startswith("LOAD") and (steps[place + 1].opname, steps[place + 1].arg) == (
                "CALL",
                0,
            ):
                named.makes_unseeded |= _name_in(step) in _CONSTRUCTORS


def _loaded(steps: list[dis.Instruction], place: int, values: dict[str, Any]) -> str:
    """The dotted name that the instructions up to `place` load, with a module under its own name."""
    step, name = steps[place], _name_in(steps[place])
    if step.opname == "LOAD_ATTR":
        return f"{_loaded(steps, place - 1, values)}.{name}"
    if step.opname in ("LOAD_GLOBAL", "LOAD_DEREF") and name in values:
        return values[name].__name__ if isinstance(values[name], ModuleType) else ""
    return name


def _name_in(step: dis.Instruction) -> str:
    """The last name that an instruction loads. From Python 3.13 on, one may load two."""
    name = step.argval[-1] if step.opname.count("FAST") == 2 else step.argval
    return name if isinstance(name, str) else ""

"""Find an algorithm by its name, its file or the user's own object."""

from typing import Any, TypeVar

from kplib.errors import InputError, unknown
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.metaheuristics.custom import adopt, from_file

_ALIASES = {"bmmvo": "mmvo"}
_registered: dict[str, Any] = {}
T = TypeVar("T")


def algorithms() -> list[str]:
    """The names of all algorithms, the registered ones included."""
    return [*BUILT_IN, *_registered]


def register(algorithm: T, name: str | None = None) -> T:
    """Make your own function or class known by name. It also works as a decorator."""
    adopted = _own(algorithm, name)
    _registered[adopted.name] = algorithm
    return algorithm


def info(algorithm: Any) -> Algorithm:
    """The description of a name, of "file.py:name", or of your own function or class."""
    if isinstance(algorithm, Algorithm):
        return algorithm
    if not isinstance(algorithm, str):
        names = [name for name, known in _registered.items() if known is algorithm]
        return _own(algorithm, names[-1] if names else None)
    path, _, member = algorithm.rpartition(":")
    if path.endswith(".py"):
        return _own(from_file(path, member), member)
    name = algorithm.strip().lower()
    name = _ALIASES.get(name, name)
    if name in _registered:
        return _own(_registered[name], name)
    if name not in BUILT_IN:
        raise unknown("algorithm", algorithm, algorithms())
    return BUILT_IN[name]


def _own(algorithm: Any, name: str | None) -> Algorithm:
    adopted = adopt(algorithm, name)
    if adopted.name in BUILT_IN or adopted.name in _ALIASES:
        raise InputError(f"{adopted.name!r} is the name of one of kplib's algorithms. Give yours another.")
    return adopted

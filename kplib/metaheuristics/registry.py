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
    """List the algorithms that `run` knows by name.

    Returns
    -------
    list of str
        The built-in algorithms, and then those that you have registered.

    Examples
    --------
    >>> {"gmbo", "hlms", "dehlo2", "ms1"} <= set(algorithms())
    True
    """
    return [*BUILT_IN, *_registered]


def register(algorithm: T, name: str | None = None) -> T:
    """Make your own algorithm known by name. This also works as a decorator.

    Parameters
    ----------
    algorithm : callable
        A function of `(problem, rng)`, or a class or an object with a method `search(problem, rng)`.
    name : str, optional
        By default it is the function's or the class's own, in lower case. It may not be a built-in name.

    Returns
    -------
    callable
        The same `algorithm`.

    Examples
    --------
    >>> import kplib
    >>> @kplib.register
    ... def take_all(problem, rng):
    ...     problem.evaluate([1] * problem.n)
    >>> kplib.run("take_all", kplib.Instance([60, 100, 120], [10, 20, 30], 50)).value
    160
    """
    adopted = _own(algorithm, name)
    _registered[adopted.name] = algorithm
    return algorithm


def info(algorithm: Any) -> Algorithm:
    """Look an algorithm up without running it.

    Parameters
    ----------
    algorithm : str or callable
        A name, "file.py:name", or your own function, class or object.

    Returns
    -------
    Algorithm
        Its label, its home paper and the names of its options.

    Examples
    --------
    >>> info("ms1").label, info("ms1").paper
    ('MS1', 'bms')
    """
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

"""The parameters that every notebook takes, parsed from whatever papermill or a shell makes of them."""

import ast
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from kplib import destinations
from kplib.errors import InputError, unknown, whole_number
from kplib.folders import bundled

PRESETS = ("smoke", "quick", "paper")
READINGS = ("closest", "as-printed")  # every paper has these
_NAMED_READINGS = (*READINGS, "authors-code")
_SELECTING = ("runs", "instances", "algorithms", "reading", "seed", "options")
ALL_NUMBERS = "all"
Numbers = tuple[int, ...] | str  # of tables or figures, or `ALL_NUMBERS`
INJECTED_CELL = "# Parameters\n"  # how the cell that papermill adds begins


@dataclass(frozen=True)
class Parameters:
    """What a notebook is asked to do. Build one with `parse`, which validates and also takes text.

    Parameters
    ----------
    preset : {"smoke", "quick", "paper"}
        How many instances and runs, and under "smoke" a tiny budget.
    runs : int, optional
        Of each algorithm on each instance. The default is the preset's.
    instances, algorithms : tuple
        Only these; by default the preset's. One that the paper lacks joins its tables.
    reading : {"closest", "as-printed", "authors-code"}
        How the paper's open choices are settled in the main tables.
    seed : int
        The master seed.
    workers : int, optional
        Threads. The default is one for each core.
    scheduler : str or distributed.Client, optional
        As in `kplib.experiment`.
    fresh : bool
        Compute even the runs that are stored.
    out : Path
        Output goes to `out/preset/notebook`.
    from_results : bool
        Use the committed runs, and compute none.
    options : mapping
        Options that are moved away from `reading`.
    tables, figures : tuple of int, or "all"
        Make only the paper's tables and figures with these numbers, from only the runs that they need.
    of_notebook : bool
        Set by `from_notebook`. With `tables` or `figures`, the notebook then ends once they are shown.

    Examples
    --------
    >>> Parameters.parse(preset="smoke", runs="3", tables="4,5").tables
    (4, 5)
    """

    preset: str = "quick"
    runs: int | None = None
    instances: tuple[str, ...] = ()
    algorithms: tuple[Any, ...] = ()
    reading: str = "closest"
    seed: int = 0
    workers: int | None = None
    scheduler: Any = None
    fresh: bool = False
    out: Path = Path("figures")
    from_results: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    tables: Numbers = ()
    figures: Numbers = ()
    of_notebook: bool = field(default=False, compare=False, repr=False)

    @classmethod
    def parse(cls, **raw: Any) -> "Parameters":
        """Validate everything at once. None or an empty string leaves a parameter at its default.

        The published figures are replaced only by the whole protocol, and only if `out` names them.
        """
        given: dict[str, Any] = {}
        for name, value in raw.items():
            if name not in _PARSERS:
                raise unknown("parameter", name, _PARSERS)
            if value is not None and not (isinstance(value, str) and value.strip() in ("", "None")):
                given[name] = _PARSERS[name](name, value)
        asked = "out" in given
        given.setdefault("out", _default_out())
        if given.get("fresh") and given.get("from_results"):
            raise InputError("fresh computes every run and from_results computes none: choose one.")
        parsed = cls(**given)
        if destinations.is_published(parsed.out / parsed.preset) and (parsed.narrowing or not asked):
            return replace(parsed, out=parsed.out / ("redrawn" if parsed.from_results else "rerun"))
        return parsed

    @classmethod
    def from_notebook(cls, namespace: Mapping[str, Any]) -> "Parameters":
        """Parse a notebook's `globals()`. Papermill only warns of a misspelt parameter; this refuses it.

        A reader who has set nothing gets the published run, as the committed notebook shows it.
        """
        names = [*_PARSERS, *_injected_names(namespace)]
        raw = {name: namespace.get(name) for name in names}
        given = cls.parse(**raw)
        untouched = raw["preset"] is None and not (
            given.narrowing or given.fresh or _injected_names(namespace)
        )
        if untouched and _is_interactive(namespace) and (bundled("data") / "results").is_dir():
            given = cls.parse(**raw | {"preset": "paper", "from_results": True})
        return replace(given, of_notebook=True)

    @property
    def only_exhibits(self) -> bool:
        return bool(self.tables or self.figures)

    @property
    def narrowing(self) -> str:
        """How the run departs from its preset, in words; empty if it does not."""
        default = Parameters()
        own = [f"its own {name}" for name in _SELECTING if getattr(self, name) != getattr(default, name)]
        return ", ".join(own + ["only some tables and figures"] * self.only_exhibits)

    @property
    def other_reading(self) -> str:
        return "as-printed" if self.reading == "closest" else "closest"

    @property
    def readings(self) -> tuple[str, str]:
        """The two that are run, the closest first."""
        return "closest", self.other_reading if self.reading == "closest" else self.reading

    @property
    def running(self) -> dict[str, Any]:
        """The keywords of `run_batches` that these parameters decide."""
        from kplib.experiments import archive, default_store

        source = {"recorded": archive.committed()} if self.from_results else {"store": default_store()}
        return {name: getattr(self, name) for name in ("seed", "workers", "scheduler", "fresh")} | source

    def folder(self, notebook: str) -> Path:
        """Where a notebook's tables and figures go."""
        return self.out / self.preset / notebook


def _injected_names(namespace: Mapping[str, Any]) -> list[str]:
    cells = [cell for cell in namespace.get("In", ()) if cell.startswith(INJECTED_CELL)]
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell))]
    return [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]


def _is_interactive(namespace: Mapping[str, Any]) -> bool:
    """JupyterLab and VS Code tell the kernel which notebook is open; papermill does not."""
    return "__session__" in namespace or "__vsc_ipynb_file__" in namespace


def _default_out() -> Path:
    """JupyterLab starts a kernel in notebooks/; a checkout's results belong beside that folder."""
    here = Path.cwd().resolve()
    return (here.parent if here == bundled("notebooks") else here) / "figures"


def _choice(name: str, value: Any) -> str:
    choices = PRESETS if name == "preset" else _NAMED_READINGS
    if value not in choices:
        raise unknown(name, value, choices)
    return value


def _number(name: str, value: Any) -> int:
    if isinstance(value, str):
        with suppress(ValueError):
            value = int(value)
    return whole_number(name, value, minimum=0 if name == "seed" else 1)


def _switch(name: str, value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise InputError(f"{name} must be true or false, not {value!r}.")
    return word in ("true", "yes", "1")


def _folder(name: str, value: Any) -> Path:
    if isinstance(value, bool) or not isinstance(value, str | int | PathLike):
        raise InputError(f"{name} must be a folder, not {value!r}.")
    path = Path(str(value)).expanduser().resolve()
    if path.exists() and not path.is_dir():
        raise InputError(f"{name} must be a folder, but {path} is a file.")
    return path


def _list(value: Any) -> tuple[Any, ...]:
    if isinstance(value, str):
        value = [word.strip().strip("'\"") for word in value.strip().strip("[]").split(",")]
    return tuple(dict.fromkeys(filter(None, value if isinstance(value, Iterable) else [value])))


def _numbers(name: str, value: Any) -> Numbers:
    words = [str(word) for word in (value if isinstance(value, list | tuple | range) else _list(str(value)))]
    if [word.lower() for word in words] == [ALL_NUMBERS]:
        return ALL_NUMBERS
    if not all(word.isdecimal() for word in words):
        raise InputError(f'{name} must be numbers such as "4,5", or "{ALL_NUMBERS}", not {value!r}.')
    return tuple(dict.fromkeys(map(int, words)))


def _instances(name: str, value: Any) -> tuple[str, ...]:
    from kplib.problems import catalogue

    names = map(str, _list(value))
    return tuple(each if Path(each).is_file() else catalogue.entry(each).name for each in names)


def _algorithms(name: str, value: Any) -> tuple[Any, ...]:
    from kplib.metaheuristics import info

    chosen = _list(value)
    names = [info(each).name for each in chosen]  # raises for a name or a file that it cannot use
    if repeated := [each for each in names if names.count(each) > 1]:
        raise InputError(f"Two of the algorithms are called {repeated[0]!r}.")
    return chosen


def _options(name: str, value: Any) -> dict[str, Any]:
    """From a dictionary, its text, or "elites=2,leader=ever"."""
    from kplib.metaheuristics import OPTIONS

    if isinstance(value, str) and not value.lstrip().startswith("{"):
        pairs = [word.partition("=") for word in _list(value)]
        if all(sign for _, sign, _ in pairs):
            value = {option.strip(): _literal(text) for option, _, text in pairs}
    elif isinstance(value, str):
        value = _literal(value)
    if not isinstance(value, Mapping):
        raise InputError(f'{name} must be a dictionary, or like "elites=2,leader=ever", not {value!r}.')
    for option in value.keys() - OPTIONS.keys():
        raise unknown("option", option, OPTIONS)
    return {option: OPTIONS[option].checked(option, each) for option, each in value.items()}


def _literal(text: str) -> Any:
    for parse in json.loads, ast.literal_eval:
        with suppress(ValueError, SyntaxError):
            return parse(text.strip())
    return text.strip()


_PARSERS = {
    "preset": _choice,
    "runs": _number,
    "instances": _instances,
    "algorithms": _algorithms,
    "reading": _choice,
    "seed": _number,
    "workers": _number,
    "scheduler": lambda name, value: value,
    "fresh": _switch,
    "out": _folder,
    "from_results": _switch,
    "options": _options,
    "tables": _numbers,
    "figures": _numbers,
}

"""Resolve the options and the budget of a run, without compiling anything."""

from dataclasses import dataclass, field
from typing import Any

from kplib.errors import InputError, unknown
from kplib.metaheuristics import start_target
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.builtin import CONTROLS
from kplib.metaheuristics.custom import CustomAlgorithm
from kplib.metaheuristics.options import OPTIONS
from kplib.metaheuristics.readings import AUTHORS_CODE, Budget, conventions
from kplib.metaheuristics.registry import info

_MOST_COORDINATES = 2**29  # of a population; offsets into it are 32-bit


@dataclass(frozen=True)
class Setup:
    """All that decides a run, but for its instance and its seed. `configure` makes it.

    Attributes
    ----------
    algorithm, reading : str
    options : dict
        The value of every option.
    budget : Budget
    behaviour : str
        The digest under which the runs of this algorithm's code are stored.
    description : Algorithm
    """

    algorithm: str
    reading: str  # such as "hlms/closest"
    options: dict[str, Any]
    budget: Budget
    behaviour: str
    description: Algorithm = field(repr=False, compare=False)

    @property
    def start(self) -> str | None:
        """The starting solutions, as `start_target.solutions` reads them."""
        return self._keyword(start_target.START)

    @property
    def target(self) -> float | None:
        return self._keyword(start_target.TARGET)

    def _keyword(self, keyword: str) -> Any:
        given = keyword in self.options and keyword in start_target_keywords(self.description)
        return self.options[keyword] if given else None


def start_target_keywords(described: Algorithm) -> list[str]:
    """A user's parameter that is named `start` or `target` keeps that keyword for itself."""
    own = dict(described.parameters) if isinstance(described, CustomAlgorithm) else {}
    return [keyword for keyword in start_target.KEYWORDS if keyword not in own]


def configure(
    algorithm: Any,
    n_items: int,
    *,
    evaluations: int | None = None,
    generations: int | None = None,
    time_limit: float | None = None,
    reading: str = "closest",
    **given: Any,
) -> Setup:
    """Resolve the options and the budget that `run` would use.

    An option's value comes from the caller, or else from the algorithm, the reading or its default.

    Parameters
    ----------
    algorithm : str or callable
    n_items : int
        The size of the instance, on which a paper's budget may depend.
    evaluations, generations, time_limit, reading, **given
        As in `run`.

    Returns
    -------
    Setup

    Examples
    --------
    >>> setup = configure("hlms", n_items=100, reading="as-printed", population=20)
    >>> setup.options["population"], setup.options["hmcr"], setup.budget.evaluations
    (20, 0.9, 100000)
    """
    described = info(algorithm)
    paper, _, reading_name = str(reading).rpartition("/")
    paper = paper or described.paper
    rules = conventions(paper)
    if reading_name == AUTHORS_CODE and rules.authors_code is None:
        raise InputError(f"No program of {paper}'s authors is known, so it has no {AUTHORS_CODE} reading.")
    if reading_name not in rules.readings:
        raise unknown("reading", reading_name, rules.readings)
    inherited = {**rules.readings[reading_name], **described.own}
    if described.name in CONTROLS and inherited["constraints"] == "penalty":
        inherited["constraints"] = "drop-add"  # under a penalty neither would meet a feasible solution

    names = (*described.options, *rules.budget_options)
    given_keywords = {keyword: given.pop(keyword, None) for keyword in start_target_keywords(described)}
    for name in given.keys() - names:
        raise unknown(f"option of {described.name}", name, (*names, *given_keywords))
    parameters = dict(described.parameters) if isinstance(described, CustomAlgorithm) else {}
    options = {
        name: _plain(name, given.get(name, parameters[name]))
        if name in parameters
        else OPTIONS[name].checked(name, given.get(name, inherited.get(name, OPTIONS[name].default)))
        for name in names
    }
    if not parameters:
        _check_population(options, n_items)
    options |= start_target.checked(given_keywords, n_items)
    if start_target.START in options and not isinstance(described, CustomAlgorithm):
        _check_starts(described, options, n_items)

    budget = Budget(evaluations, generations, time_limit)
    if budget == Budget():
        budget = rules.budget(n_items, options)
        if budget.generations and paper != described.paper and described.name not in ("ms", *CONTROLS):
            # A guest's generation may hold any number of evaluations; give it as many as the hosts have.
            budget = Budget(evaluations=int(rules.stated["population"]) * (budget.generations + 1))
    return Setup(described.name, f"{paper}/{reading_name}", options, budget, described.behaviour, described)


def _plain(name: str, value: Any) -> Any:
    value = value.item() if hasattr(value, "item") and getattr(value, "ndim", 1) == 0 else value
    if not isinstance(value, bool | int | float | str | None):
        raise InputError(f"{name} must be a number, a string, True, False or None, not {value!r}.")
    return value


def _check_starts(described: Algorithm, options: dict[str, Any], n_items: int) -> None:
    count = len(start_target.solutions(options[start_target.START], n_items))
    room = options.get("population", 1) // (2 if described.name == "abc" else 1)  # a food source has two bees
    if count > room:
        raise InputError(f"start has {count} solutions, but {described.name} begins with only {room}.")


def _check_population(options: dict[str, Any], n_items: int) -> None:
    population = options.get("population", 1)
    if 2 * options.get("elites", 0) > population:
        raise InputError(
            f"elites ({options['elites']}) must be at most half of the population ({population})."
        )
    if population * n_items > _MOST_COORDINATES:
        raise InputError(f"A population of {population} on {n_items} items is too large; lower `population`.")

"""Warn when the algorithms of an experiment differ in constraint handling or budget."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

import pandas as pd

from kplib.errors import FairnessWarning
from kplib.experiments.plan import Series
from kplib.metaheuristics import CONTROLS, Algorithm, Budget
from kplib.metaheuristics.custom import CustomAlgorithm
from kplib.metaheuristics.options import HANDLING_OPTIONS, OPTIONS

_OF_A_PENALTY = [name for name in HANDLING_OPTIONS if name.startswith("penalty")]
_TOLERANCE = 1.05  # of the evaluations that equal generations may take
_SUGGESTED = 100_000  # evaluations, where no algorithm's budget names any


def handling(algorithm: Algorithm, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options of the constraint handling that have an effect on this algorithm."""
    if options["constraints"] == "penalty":
        names = _OF_A_PENALTY
    elif isinstance(algorithm, CustomAlgorithm) or algorithm.name in CONTROLS:
        names = ["ranking"]  # kplib keeps no population of theirs to write back to
    else:
        names = ["ranking", "write_back"]
    return {name: options[name] for name in ("constraints", *names)}


def handling_text(algorithm: Algorithm, options: Mapping[str, Any]) -> str:
    """Such as "two-stage, write_back=True": the method, and its options that are not at their defaults."""
    used = handling(algorithm, options)
    method = used.pop("constraints")
    return ", ".join([method, *(f"{k}={v}" for k, v in used.items() if v != OPTIONS[k].default)])


def check_settings(series: Sequence[Series], varied: Iterable[str]) -> bool:
    """Warn before anything runs. A `varied` option differs on purpose. Returns whether the budgets differ."""
    findings, advice = [], dict[str, Any]()
    if common := _common_handling(series, set(varied)):
        texts = [(each, handling_text(each.setup.description, each.setup.options)) for each in series]
        findings.append(f"in constraint handling ({_by_value((_name(each), text) for each, text in texts)})")
        advice |= common
    budgets: dict[Hashable, list[tuple[str, Budget]]] = {}
    for each in series:
        if each.setup.algorithm != "greedy":  # it needs one evaluation
            budgets.setdefault(each.subject.fingerprint, []).append((_name(each), each.setup.budget))
    if unequal := next((pairs for pairs in budgets.values() if len({b for _, b in pairs}) > 1), None):
        findings.append(f"in budget ({_by_value((name, _budget_text(budget)) for name, budget in unequal)})")
        advice["evaluations"] = min((b.evaluations for _, b in unequal if b.evaluations), default=_SUGGESTED)
    if findings:
        keywords = ", ".join(f"{name}={value!r}" for name, value in advice.items())
        _warn(" and ".join(findings), keywords)
    return bool(unequal)


def check_generations(series: Sequence[Series], runs: pd.DataFrame) -> None:
    """Equal generations may hold unequal evaluations, which only the finished runs show."""
    limits = runs["batch"].map(pd.Series([each.setup.budget.generations for each in series], dtype=float))
    for _, on_instance in runs[runs["generations"] >= limits].groupby("instance", sort=False):
        spent = on_instance.groupby("batch")["evaluations"].mean().round().astype(int).to_dict()
        spent = {series[k]: number for k, number in spent.items() if series[k].setup.algorithm != "greedy"}
        if spent and max(spent.values()) > _TOLERANCE * min(spent.values()):
            amounts = _by_value((_name(each), f"{number:,} evaluations") for each, number in spent.items())
            instead = " in place of generations" * bool(series[0].batch.generations)
            _warn(
                f"in what their generations cost ({amounts})", f"evaluations={max(spent.values())}{instead}"
            )
            return


def _common_handling(series: Sequence[Series], varied: set[str]) -> dict[str, Any]:
    """The keywords that give all the handling of the first that repairs; none if all agree already."""
    setups = {(each.setup.algorithm, each.options): each.setup for each in series}.values()
    used = [handling(setup.description, setup.options) for setup in setups]
    keywords: dict[str, Any] = {}
    if "constraints" not in varied and len({each["constraints"] for each in used}) > 1:
        keywords["constraints"] = next(u["constraints"] for u in used if u["constraints"] != "penalty")
        used = [handling(setup.description, setup.options | keywords) for setup in setups]
    distinct = {tuple(each.items()): each for each in used}.values()
    for first, second in combinations(distinct, 2):
        for name in first:
            if name not in varied and second.get(name, first[name]) != first[name]:
                keywords.setdefault(name, first[name])
    return keywords


def _name(series: Series) -> str:
    return series.batch.label or series.name


def _by_value(pairs: Iterable[tuple[str, str]]) -> str:
    names: dict[str, dict[str, None]] = {}
    for name, value in pairs:
        names.setdefault(value, {})[name] = None
    return "; ".join(f"{', '.join(bearers)}: {value}" for value, bearers in names.items())


def _budget_text(budget: Budget) -> str:
    return " or ".join(f"{limit:,} {unit}" for unit, limit in vars(budget).items() if limit)


def _warn(difference: str, keywords: str) -> None:
    message = (
        f"The algorithms differ {difference}, which may decide their order. For equal terms, pass {keywords}."
    )
    warnings.warn(message, FairnessWarning, stacklevel=4)  # at the call of `experiment`

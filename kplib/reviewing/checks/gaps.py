"""Check gaps to the optimum. Tables seldom say what a gap is measured from, so each finding is a remark."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from kplib.analysis import crosschecks
from kplib.analysis.consistency import NOUNS, VALUES
from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue, plain
from kplib.analysis.verdicts import gap
from kplib.reviewing.checks.case import Case
from kplib.reviewing.findings import Finding

_REFERENCES = ("stated optimum", "best known value", "bound of the linear relaxation")


class _Definition(NamedTuple):
    statistic: str  # of the value whose gap it is
    reference: str
    scale: float | None  # 1 for a percentage, 0.01 for a share, and None for a difference


def faults(case: Case) -> Iterator[Finding]:
    loose = crosschecks.loosened(case.manuscript.gaps, fewest_digits=1)
    algorithms: dict[tuple[str, str], dict[Key, PrintedValue]] = defaultdict(dict)
    for key, printed in loose.items():
        algorithms[key.table, key.algorithm][key] = printed
    for own in algorithms.values():
        values = [printed.value for printed in own.values() if printed.value]
        is_negated = 2 * sum(value < 0 for value in values) > len(values) > 1  # value minus optimum
        gaps = {key: printed.negated() if is_negated else printed for key, printed in own.items()}
        beyond = dict(_beyond_optimum(case, gaps))
        yield from beyond.values()
        rest = {key: printed for key, printed in gaps.items() if key not in beyond}
        yield from _out_of_order(case, rest)
        for statistic in dict.fromkeys(key.statistic for key in rest):
            yield from _misfits(case, {key: each for key, each in rest.items() if key.statistic == statistic})


def _says(key: Key, printed: PrintedValue) -> str:
    return f"{key.statistic.removeprefix('value ')} {printed.text}"


def _reference(case: Case, key: Key, kind: str) -> float | None:
    entry, stated = case.identities[key.instance].reference, case.optimum(SampleKey(*key[:3]))
    if kind == _REFERENCES[0]:
        return float(case.literal[stated].value) if stated else None
    return None if entry is None else entry.best_known if kind == _REFERENCES[1] else entry.lp_bound


def _beyond_optimum(case: Case, gaps: dict[Key, PrintedValue]) -> Iterator[tuple[Key, Finding]]:
    for key, printed in gaps.items():
        entry = case.identities[key.instance].reference
        kind = _REFERENCES[0] if _reference(case, key, _REFERENCES[0]) else _REFERENCES[1]
        if printed.value >= 0 or not (entry and entry.best_known and (base := _reference(case, key, kind))):
            continue
        least = base * (1 - min(float(printed.high), -1e-9) / 100)
        if least > entry.best_known:
            what = "proved optimum" if entry.optimal else "best known value"
            best = plain(entry.best_known, 6)
            text = f"The {_says(key, printed)} stands for a value above the {what}, {best}."
            assumption = f"a gap is the shortfall from the {kind} of {entry.name}"
            yield key, case.finding(key, "bound" if entry.optimal else "record", text, assuming=[assumption])


def _out_of_order(case: Case, gaps: dict[Key, PrintedValue]) -> Iterator[Finding]:
    for sample, own in crosschecks.by_sample(gaps).items():
        keys = [Key(*sample, f"{statistic} gap") for statistic in VALUES if f"{statistic} gap" in own]
        for better, worse in combinations(keys, 2):
            if gaps[worse].high < gaps[better].low:
                text = f"The {_says(worse, gaps[worse])} is smaller than the {_says(better, gaps[better])}."
                yield case.finding(worse, "order", text, assuming=["both gaps are measured alike"])
                break


def _misfits(case: Case, column: dict[Key, PrintedValue]) -> Iterator[Finding]:
    """Gaps that differ from their printed values, under the definition that fits most of their column."""

    def expected(key: Key, definition: _Definition) -> list[float]:
        value = case.loose.get(key._replace(statistic=definition.statistic))
        if not (value and (base := _reference(case, key, definition.reference))):
            return []
        ends = [float(each) for each in (value.high, value.value, value.low)]
        return [gap(each, base) * definition.scale if definition.scale else base - each for each in ends]

    def fits(key: Key, definition: _Definition) -> bool:
        ends = expected(key, definition)
        return bool(ends) and ends[0] <= column[key].high and column[key].low <= ends[2]

    named = next(iter(column)).statistic.removesuffix(" gap")
    statistics = ("value", *VALUES) if named == "value" else (named,)
    definitions = map(_Definition._make, product(statistics, _REFERENCES, (1, 0.01, None)))
    best = max(definitions, key=lambda definition: sum(fits(key, definition) for key in column))
    misfits = [key for key in column if expected(key, best) and not fits(key, best)]
    if sum(fits(key, best) and column[key].value != 0 for key in column) > len(misfits):
        for key in misfits:
            value = f"{NOUNS[best.statistic]} {case.literal[key._replace(statistic=best.statistic)].text}"
            text = f"The {value} has a gap of {plain(expected(key, best)[1], 4)}, not {column[key].text}."
            assumption = f"the gap is measured from the {best.reference}, as most others in its column are"
            yield case.finding(key, "gap", text, assuming=[assumption])

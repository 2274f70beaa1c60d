"""Decide which benchmark each of a manuscript's names stands for, or what to ask."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

from kplib.analysis.rounding import PrintedValue, plain
from kplib.errors import InputError, unknown
from kplib.problems import catalogue
from kplib.problems.catalogue import Entry
from kplib.reviewing.reading.cells import ReadCell
from kplib.reviewing.reading.instance_names import CLASS, Spelling, spelling

_FAR = 0.1  # a stated optimum that is off by this share, with results to match, belongs to other data
_MARGIN = 2  # so many more instances with results above their bound rule a numbering out
_FROM = ("zero", "one")


@dataclass(frozen=True)
class Identity:
    """What a name may stand for, the likeliest first. None is an instance outside the catalogue."""

    candidates: tuple[Entry | None, ...]
    reason: str
    is_class: bool = False  # then its entry has the averages over several instances

    @property
    def likeliest(self) -> Entry | None:
        return self.candidates[0]

    @property
    def entry(self) -> Entry | None:
        """None unless it is certain."""
        return self.likeliest if len(self.candidates) == 1 else None

    @property
    def reference(self) -> Entry | None:
        """The likeliest entry, unless the name may well belong to an instance outside the catalogue."""
        return self.likeliest if self.is_class or None not in self.candidates else None


@dataclass
class _Clues:
    optima: list[PrintedValue] = field(default_factory=list)
    values: list[PrintedValue] = field(default_factory=list)

    def states(self, entry: Entry) -> bool:
        return _has_best(self.optima, entry)

    def reaches(self, entry: Entry) -> bool:
        return _has_best(self.optima + self.values, entry)

    def exceeds(self, entry: Entry) -> bool:
        return any(printed.low > entry.bound for printed in self.optima + self.values)

    def is_nearer(self, value: float, entry: Entry) -> bool:
        """Whether the highest result is nearer to `value` than to the entry's best known value."""
        top = float(max((printed.value for printed in self.values), default=entry.best_known or 0))
        return abs(top - value) < abs(top - (entry.best_known or 0))


def _has_best(values: list[PrintedValue], entry: Entry) -> bool:
    """A value of few digits would fit the neighbours too."""
    known = [value for value in (entry.best_known, entry.published, entry.earlier_best) if value]
    return any(
        each.allows(value) if each.unit <= 1 else each.value == value for each in values for value in known
    )


def identify(
    cells: Sequence[ReadCell], given: Mapping[str, str], numbered_from: int | None
) -> dict[str, Identity]:
    evidence: dict[str, _Clues] = defaultdict(_Clues)
    headed = {
        cell.instance for cell in cells if cell.statistic in ("best", "mean") and not cell.needs_evidence
    }
    for cell in cells:
        if cell.printed and not cell.left_out:
            own = evidence[cell.instance]
            # A worst value would reach a neighbour's optimum by chance as often as its own.
            is_weak = cell.needs_evidence and cell.instance in headed
            if cell.statistic in ("opt", "best", "mean", "value", "run") and not is_weak:
                (own.optima if cell.statistic == "opt" else own.values).append(cell.printed)
        elif not cell.left_out or cell.instance in given:
            evidence.setdefault(cell.instance, _Clues())
    if numbered_from not in (None, 0, 1):
        raise InputError(f"Instances are numbered from 0 or from 1, not from {numbered_from!r}.")
    for name in given.keys() - evidence.keys():
        raise unknown("name in the table", name, evidence)

    found = dict.fromkeys(evidence, Identity((None,), "It is no name of a benchmark that kplib knows."))
    families: dict[str, dict[str, Spelling]] = defaultdict(dict)
    for name in evidence:
        if name not in given and (spelt := spelling(name)):
            families[spelt.family][name] = spelt
    for family, members in families.items():
        if not family:
            found |= {name: _certain(spelt.counted[1], "By its name.") for name, spelt in members.items()}
        elif family == CLASS:
            found |= _classes(members, evidence)
        elif next(iter(members.values())).is_common:
            found |= _confirmed(members, evidence)
        else:
            found |= _counted(members, evidence, numbered_from)
    for name, identity in found.items():
        doubt = _doubted_by_optimum if evidence[name].optima else _doubted_by_values
        found[name] = identity if identity.is_class else doubt(identity, evidence[name])
    return found | {name: _certain(meant, "As given.") for name, meant in given.items()}


def _certain(name: str, reason: str) -> Identity:
    return Identity((catalogue.entry(name),), reason)


def _classes(members: dict[str, Spelling], evidence: dict[str, _Clues]) -> dict[str, Identity]:
    """Such a name may also stand for one instance, unless some row has its class's average optimum."""
    entries = {name: _average(catalogue.matching([spelt.counted[1]])) for name, spelt in members.items()}
    if any(evidence[name].reaches(entry) for name, entry in entries.items()):
        reason = "By its name, as a class of instances. The table has such a class's average optimum."
        return {name: Identity((entry,), reason, True) for name, entry in entries.items()}
    reason = "It names a class of instances, so its row was taken for the averages over {}."
    return {name: Identity((entry, None), reason.format(entry.name), True) for name, entry in entries.items()}


def _average(entries: list[Entry]) -> Entry:
    best = fmean(each.best_known or 0 for each in entries)
    return replace(
        entries[0],
        name=f"{entries[0].name} to {entries[-1].name[-2:]}",
        best_known=best,
        optimal=all(each.optimal for each in entries),
        lp_bound=fmean(each.bound for each in entries),
        published=fmean(each.published or best for each in entries),
        ours=None,
    )


def _confirmed(members: dict[str, Spelling], evidence: dict[str, _Clues]) -> dict[str, Identity]:
    """A common name counts only if the values bear it out, or those of its siblings."""
    entries = {name: catalogue.entry(spelt.counted[1]) for name, spelt in members.items()}
    refuted = {
        name for name, entry in entries.items() if evidence[name].optima and not evidence[name].states(entry)
    }
    reached = {name for name, entry in entries.items() if evidence[name].reaches(entry)} - refuted
    found = {}
    for name, entry in entries.items():
        if name in reached:
            found[name] = Identity((entry,), "By its name, and because the table has its optimum.")
        elif name not in refuted and len(reached) > max(1, len(entries) / 2):
            found[name] = Identity((entry,), "By its name, and because the table has its siblings' optima.")
        else:
            # The catalogue's kp1 to kp15 are kplib's own draws, which no paper's KP1 is.
            is_likely = name not in refuted and (entry.file is not None or name == entry.name)
            reason = (
                f"Papers give this name to different instances. The catalogue's {entry.name} has "
                f"{entry.n} items and the optimum {plain(entry.bound, 6)}, which the table does not confirm."
            )
            found[name] = Identity((entry, None) if is_likely else (None,), reason)
    return found


def _counted(
    members: dict[str, Spelling], evidence: dict[str, _Clues], numbered_from: int | None
) -> dict[str, Identity]:
    first, why = (numbered_from, "as given") if numbered_from is not None else _first(members, evidence)
    found = {}
    for name, spelt in members.items():
        ways = {start: catalogue.entry(meant) for start, meant in spelt.counted.items()}
        stated = [start for start, entry in ways.items() if evidence[name].states(entry)]
        if len(stated) == 1 and numbered_from is None and first in (None, stated[0]):
            reason = f"Numbered from {_FROM[stated[0]]}, as its stated optimum shows."
            found[name] = Identity((ways[stated[0]],), reason)
        elif first in ways:
            found[name] = Identity((ways[first],), f"Numbered from {_FROM[first]}, {why}.")
        elif len(ways) == 1:
            found[name] = Identity(tuple(ways.values()), "Only one numbering has this number.")
        else:
            options = [f"{entry.name} if they count from {_FROM[start]}" for start, entry in ways.items()]
            found[name] = Identity(tuple(ways.values()), f"It is {', and '.join(options)}.")
    return found


def _first(members: dict[str, Spelling], evidence: dict[str, _Clues]) -> tuple[int | None, str]:
    """Whether a family is numbered from zero or from one, and what shows it."""
    forced = {next(iter(spelt.counted)) for spelt in members.values() if len(spelt.counted) == 1}
    reached, exceeded = [0, 0], [0, 0]
    for name, spelt in members.items():
        for start, meant in spelt.counted.items() if len(spelt.counted) == 2 else ():
            reached[start] += evidence[name].reaches(catalogue.entry(meant))
            exceeded[start] += evidence[name].exceeds(catalogue.entry(meant))
    example = next(iter(members.values()))
    for start, other in ((0, 1), (1, 0)):
        if forced == {start} and reached[other] < reached[start] + _MARGIN:
            return start, "since only that numbering has all the table's numbers"
        if reached[other] > reached[start] or other in forced:
            continue
        if reached[start] and not reached[other] and exceeded[start] <= exceeded[other]:
            return start, "since only then does the table have the instances' best known values"
        if exceeded[other] >= exceeded[start] + _MARGIN:
            return start, "since otherwise many more results would exceed the optimum"
    usual = next(iter(example.counted))
    if example.is_firm and not forced and not reached[1 - usual]:
        return usual, "as in the names of these files"
    return None, ""


def _doubted_by_values(identity: Identity, evidence: _Clues) -> Identity:
    """Results that are all far too high may belong to a known variant of the instance."""
    entry, values = identity.likeliest, [printed.value for printed in evidence.values]
    if entry is None or not values:
        return identity
    if entry.bound % 1 and entry.optimal and min(values) > 5 * entry.bound:
        reason = f"The name points to {entry.name}, whose profits some copies scale to whole numbers."
        return Identity((None,), reason)
    for other in catalogue.matching([entry.name[:-2]]) if entry.name.startswith("cb-") else ():
        is_looser = other.name[-1] == entry.name[-1] and other.tightness > entry.tightness
        if is_looser and min(values) > (1 - _FAR) * other.bound and max(values) < (1 + _FAR) * other.bound:
            reason = f"The results fit {other.name}, as if the numbering starts again with each tightness."
            return Identity((None,), reason)
    return identity


def _doubted_by_optimum(identity: Identity, evidence: _Clues) -> Identity:
    """A stated optimum that is another instance's, or far off, puts the name in doubt."""
    entry = identity.entry
    if entry is None or evidence.states(entry):
        return identity
    stated, stem = evidence.optima[0], entry.name.rstrip("0123456789abcde")
    for other in catalogue.matching([stem + "*"]):
        if evidence.states(other):
            reason = (
                f"The name points to {entry.name}, but the optimum {stated.text} is that of {other.name}."
            )
            is_other = evidence.is_nearer(float(stated.value), entry)
            return Identity((other, entry) if is_other else (entry, other), reason)
    best = entry.best_known or 0
    if abs(stated.value - best) > _FAR * best and evidence.is_nearer(float(stated.value), entry):
        reason = (
            f"The name points to {entry.name}, whose best known value is {plain(best, 6)}. "
            f"The stated optimum {stated.text} and the results suggest other data."
        )
        return Identity((None,), reason)
    return identity

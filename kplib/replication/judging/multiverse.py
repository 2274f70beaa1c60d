"""Every claim under every kept reading, on held-out instances, and the finding that follows."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from kplib.analysis import published
from kplib.analysis.claims import FAILS, HOLDS, INCONCLUSIVE, Claim, Evidence, Outcome
from kplib.analysis.samples import Sample
from kplib.metaheuristics import Conventions
from kplib.replication.judging import confirmation, own_tables, scope
from kplib.replication.judging.claims import PUBLISHED, THIS_RUN, titled
from kplib.replication.protocol import candidates
from kplib.replication.protocol.new_instances import READINGS
from kplib.replication.running.results import Results
from kplib.report.tables import csv_text

DEPENDS, NOT_REPRODUCED = "depends", "not reproduced"
COLUMNS = ("reading", "options", "distance", "plausible", "claim", "verdict", "strength", "evidence")


class Conclusion(NamedTuple):
    """A row of findings.csv. The counts are of plausible readings."""

    claim: str
    own_tables: str
    finding: str
    holds: int
    fails: int
    readings: int
    depends_on: str
    also_earned_by: str
    source: str
    judged_on: str = ""  # the number and sizes of the held-out instances
    confirmation: str = ""  # the verdict on new instances under the closest reading, if it has one
    confirmation_as_printed: str = ""
    confirmed_on: str = ""

    @property
    def statement(self) -> str:
        return self.claim + f", on {self.judged_on}" * bool(self.judged_on)


class Multiverse:
    """`verdicts` has the rows of multiverse.csv, as text. They are the published ones if none was run."""

    def __init__(self, results: Results) -> None:
        self.results, self.rules = results, results.plan.conventions
        file = candidates.findings_file(results.paper)
        self.source = PUBLISHED if not results.varied and file.is_file() else THIS_RUN
        self.verdicts = published.read_columns(file, COLUMNS) if self.source == PUBLISHED else judge(results)
        self.confirmation = confirmation.verdicts(results)
        self._printed = own_tables.as_evidence(results.paper)
        self.conclusions = list(map(self._conclude, results.paper.claims))

    def on_own_tables(self, claim: Claim, held_out_only: bool = False) -> Outcome:
        """On the held-out instances alone, it shows whether those still bear the printed claim out."""
        return own_tables.judge(
            claim.on(self.results.plan.held_out) if held_out_only else claim, self._printed
        )

    def of(self, claim: Claim) -> pd.DataFrame:
        return self.verdicts[self.verdicts["claim"] == titled(self.results, claim)]

    def _conclude(self, claim: Claim) -> Conclusion:
        rows = self.of(claim).query("plausible == 'True'")
        verdicts = list(rows["verdict"])
        word = finding(verdicts)
        cause = (
            decisive(self.rules, list(map(json.loads, rows["options"])), verdicts) if word == DEPENDS else ""
        )
        counts = verdicts.count(HOLDS), verdicts.count(FAILS), len(verdicts)
        decoys = ", ".join(earning_decoys(self.results, claim))
        own = self.on_own_tables(claim).verdict
        title, sizes = (
            titled(self.results, claim),
            scope.sizes(claim.on(self.results.plan.held_out).instances),
        )
        again = self.confirmation[self.confirmation["claim"] == title].set_index("reading")
        confirmed = [*again["verdict"][list(READINGS)], again["judged_on"].iloc[0]] if len(again) else []
        return Conclusion(title, own, word, *counts, cause, decoys, self.source, sizes, *confirmed)

    def as_csv(self) -> str:
        return csv_text(
            [(*COLUMNS, "source"), *([*row, self.source] for row in self.verdicts[list(COLUMNS)].to_numpy())]
        )

    def findings_csv(self) -> str:
        return csv_text([Conclusion._fields, *self.conclusions])


def judge(results: Results) -> pd.DataFrame:
    paper, rows = results.paper, []
    claims = [claim.on(results.plan.held_out) for claim in paper.claims]
    for kept in candidates.kept(paper) if results.varied else ():
        evidence = Evidence(results.varied[kept.name], paper.runs, results.quoted)
        distance = "" if not kept.runs else f"{kept.distance:.3f}"
        reading = kept.name, json.dumps(dict(kept.options)), distance, str(kept.plausible)
        for claim in claims:
            outcome = claim.judge(evidence)
            strength = min((each.strength for each in outcome.findings), default=None)
            text = "" if strength is None else f"{strength:.4f}"
            rows.append((*reading, titled(results, claim), outcome.verdict, text, outcome.evidence))
    return pd.DataFrame(rows, columns=COLUMNS)


def finding(verdicts: Sequence[str]) -> str:
    """Over the plausible readings: one that disagrees is enough to make a claim depend on the reading."""
    holds, fails = verdicts.count(HOLDS), verdicts.count(FAILS)
    if holds and fails:
        return DEPENDS
    return (
        HOLDS if 2 * holds > len(verdicts) else NOT_REPRODUCED if 2 * fails > len(verdicts) else INCONCLUSIVE
    )


def decisive(rules: Conventions, readings: Sequence[Mapping[str, Any]], verdicts: Sequence[str]) -> str:
    """The options that best tell the readings under which a claim holds from those under which it fails."""
    pairs = zip(readings, verdicts, strict=True)
    sides = [(rules.settled(options), verdict) for options, verdict in pairs if verdict in (HOLDS, FAILS)]
    holding, failing = ([values for values, verdict in sides if verdict == word] for word in (HOLDS, FAILS))

    def separation(option: str) -> float:
        """The distance between the shares of its values on the two sides: 1 if they have none in common."""
        first, second = ([values.get(option) for values in side] for side in (holding, failing))
        shares = (first.count(v) / len(first) - second.count(v) / len(second) for v in {*first, *second})
        return round(sum(map(abs, shares)) / 2, 9)

    best = max(map(separation, rules.choices))
    leading = [option for option in rules.choices if separation(option) == best]
    # An option that acts only beside another one separates wherever that one does.
    names = " or ".join(o for o in leading if not rules.needs.get(o, {}).keys() & set(leading))
    return names if best == 1 else f"mostly {names}"


def earning_decoys(results: Results, claim: Claim) -> list[str]:
    """The decoys for which a claim about a fixed mark holds as well, on the same held-out instances."""
    evidence, earning = results.evidence(results.parameters.reading), []
    samples = {key: each for key, each in results.controls.items() if key[0] not in results.stand_ins}
    for (instance, name), sample in samples.items():
        if name == "greedy":  # its one run stands for any number
            samples[instance, name] = Sample(sample.runs.iloc[[0] * results.plan.runs], sample.reference)
    evidence = replace(evidence, samples={**samples, **evidence.samples})
    for decoy in results.paper.decoys if results.gives_verdicts else ():
        rival = claim.on(results.plan.held_out).led_by(decoy) if decoy not in claim.algorithms else None
        if rival and rival.judge(evidence).verdict == HOLDS:
            earning.append(decoy)
    return earning

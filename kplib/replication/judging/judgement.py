"""All that is concluded from a paper's runs, each part computed when it is first asked for."""

from functools import cached_property

import pandas as pd

from kplib import atomic
from kplib.parameters import Parameters
from kplib.replication.judging import agreement, cells, claims, confirmation, controls, effects, multiverse
from kplib.replication.judging.marks import Marks, award
from kplib.replication.protocol import candidates, new_instances
from kplib.replication.protocol.paper import Paper
from kplib.replication.running.results import Results, run
from kplib.replication.running.schedule import Plan
from kplib.report.tables import csv_text


class Judgement:
    def __init__(self, results: Results) -> None:
        self.results = results

    @cached_property
    def means(self) -> pd.DataFrame:
        return agreement.comparisons(self.results)

    @cached_property
    def effects(self) -> pd.DataFrame:
        return effects.comparisons(self.results)

    @cached_property
    def marks(self) -> dict[str, Marks]:
        return {each: award(self.results, self.means, self.effects, each) for each in self.results.readings}

    @cached_property
    def outcomes(self) -> claims.Outcomes:
        return claims.judge(self.results)

    @cached_property
    def multiverse(self) -> multiverse.Multiverse:
        return multiverse.Multiverse(self.results)

    @cached_property
    def control_gaps(self) -> pd.DataFrame:
        return controls.gaps(self.results)

    def files(self) -> dict[str, str]:
        """The text of each CSV file for programs, by its name."""
        return {
            "cells.csv": cells.as_csv(self.results),
            "claims.csv": claims.as_csv(self.results, self.outcomes),
            "effects.csv": effects.as_csv(self.results, self.effects),
            "multiverse.csv": self.multiverse.as_csv(),
            "findings.csv": self.multiverse.findings_csv(),
            "confirmation.csv": _as_csv(self.multiverse.confirmation),
        }


def publish(paper: Paper) -> None:
    """Judge the committed runs, and keep the verdicts where the shorter presets find them."""
    plan = Plan(paper, Parameters.parse(preset="paper", from_results=True))
    results = Results(plan, run(plan))
    atomic.write(candidates.findings_file(paper), _as_csv(multiverse.judge(results)))
    if results.confirmation:
        atomic.write(new_instances.verdicts_file(paper), _as_csv(confirmation.judge(results)))


def _as_csv(rows: pd.DataFrame) -> str:
    return csv_text([list(rows), *rows.to_numpy()])

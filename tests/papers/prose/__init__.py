"""What the prose says about the published run. Each module yields the phrases of one notebook or page.

A phrase is built from the committed tables, so a changed number no longer matches the text. A phrase without
numbers comes as a pair, with the condition that makes it true. One that says why, or on what condition,
something happens comes as a `Cause` or a `Reason`.

To check prose against a run that is not committed yet, set KPLIB_PUBLISHED to its folder, OUT/paper.
"""

import os
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from kplib import papers
from kplib.problems import catalogue
from kplib.replication.judging.agreement import Score
from kplib.replication.protocol import candidates, printed
from kplib.replication.showing.conclusions import Summary

ROOT = Path(__file__).parents[3]


class Cause(NamedTuple):
    """A cause or condition that an experiment shows by varying just that."""

    phrase: str
    is_true: bool
    experiment: str  # the stem of its table; for another notebook's table, NOTEBOOK/STEM


class Reason(NamedTuple):
    """A step of arithmetic, or a use of one of the workbook's rules. It takes no experiment."""

    phrase: str
    is_true: bool


def folder_of(name):
    """The outputs of a notebook: those under KPLIB_PUBLISHED if it has them, or else the committed ones."""
    other = os.environ.get("KPLIB_PUBLISHED")
    return Path(other, name) if other and Path(other, name).is_dir() else ROOT / "figures" / "paper" / name


class Published:
    """The committed tables of one notebook."""

    def __init__(self, name):
        self.name, self.folder = name, folder_of(name)

    def table(self, stem):
        return pd.read_csv(self.folder / f"{stem}.csv")

    @cached_property
    def paper(self):
        return papers.paper(self.name)

    @cached_property
    def summary(self):
        return Summary.load(self.folder)

    @property
    def grade(self):
        return self.summary.grades["closest"]

    @property
    def score(self):
        return Score(**self.summary.scores["closest"])

    @property
    def literal(self):
        return Score(**self.summary.scores["as-printed"])

    def marks(self, reading):
        return self.summary.marks_of(reading)

    def claim(self, number):
        return self.summary.conclusions[number - 1]

    def found(self, finding):
        """The numbers of the claims with this finding."""
        return [k for k, each in enumerate(self.summary.conclusions, start=1) if each.finding == finding]

    def readings(self, number):
        """A claim's rows of multiverse.csv, by reading."""
        rows = self.table("multiverse")
        return rows[rows.claim == self.claim(number).claim].set_index("reading")

    @property
    def explored(self):
        return candidates.explored(self.paper)

    @cached_property
    def _cells(self):
        return self.table("cells").fillna({"algorithm": ""})

    def cells(self, table, statistic, side="ours"):
        """Instances down and algorithms across; the summary rows are at "all"."""
        rows = self._cells[(self._cells.table == table) & (self._cells.statistic == statistic)]
        return rows.pivot_table(side, "instance", "algorithm")

    @cached_property
    def gaps(self):
        """Our gap of the mean, with instances down and algorithms across. Greedy and random are included."""
        means = self._cells[self._cells.statistic == "mean"].pivot_table("ours", "instance", "algorithm")
        bounds = self.table("bounds").set_index("Instance")
        means = means.join(bounds[["Greedy", "Random"]].rename(columns=str.lower), how="outer")
        gaps = 100 - 100 * means.div([catalogue.entry(name).best_known for name in means.index], axis=0)
        return (
            self._cells[self._cells.statistic == "pdev"]
            .pivot_table("ours", "instance", "algorithm")
            .combine_first(gaps)
        )

    @cached_property
    def printed_gaps(self):
        gaps = {
            (instance, name): printed.level(
                self.paper, instance, name, catalogue.entry(instance).best_known
            ).gap
            for instance, name in printed.means(self.paper)
        }
        return pd.Series(gaps).unstack()

    def lead(self, rival):
        """The row of leads.csv for a rival under the closest reading."""
        return self.table("leads").query("Reading == 'closest'").set_index("Rival").loc[rival]

    def level(self, group):
        """The row of agreement.csv for a group of means under the closest reading."""
        return self.table("agreement").query("Reading == 'closest'").set_index("Means of").loc[group]

    def shift(self, change):
        return self.table("sensitivity").set_index("Change").loc[change, "Shift, points"]

"""A finished review, as data and as a short text."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from kplib import atomic
from kplib.report.pages import document
from kplib.report.prose import Paragraph, count, listing
from kplib.reviewing import as_read, page
from kplib.reviewing.context import Standing
from kplib.reviewing.findings import IMPOSSIBLE, QUESTIONS, SKIPPED, Finding
from kplib.reviewing.reading.cells import ReadTable
from kplib.reviewing.reading.identities import Identity

_SHOWN = 8


@dataclass(frozen=True, repr=False)
class Review:
    """The findings of `kplib.review`. Printed, it is a summary; in a notebook, it is the page of questions.

    Attributes
    ----------
    findings : list of Finding
        The impossible values first, then the remarks, and last the checks that were skipped.
    impossible, remarks : list of Finding
        The findings of each level.
    skipped : list of str
        Why each skipped check could not be made.
    identities : dict
        For each of the table's instance names, the catalogue's `entry` and the `reason` for it.
    context : list
        With `evaluations`, the reported means ranked among those of known methods.

    Examples
    --------
    >>> import kplib
    >>> review = kplib.review({"Instance": ["pb1", "pb2"], "Best": [3091, 3186]})
    >>> review.tally
    '1 impossible value and 0 remarks.'
    >>> review.frame().loc[0, ["instance", "check", "level"]].tolist()
    ['pb1', 'bound', 'impossible']
    """

    title: str
    findings: list[Finding]
    identities: dict[str, Identity]
    read_as: str
    context: list[Standing]
    evaluations: int | None
    tables: Sequence[ReadTable] = ()

    @property
    def impossible(self) -> list[Finding]:
        return [each for each in self.findings if each.level == IMPOSSIBLE]

    @property
    def remarks(self) -> list[Finding]:
        return [each for each in self.findings if each.level != IMPOSSIBLE and each.check != SKIPPED]

    @property
    def skipped(self) -> list[str]:
        return [each.text for each in self.findings if each.check == SKIPPED]

    @property
    def tally(self) -> str:
        return f"{count(len(self.impossible), 'impossible value')} and {count(len(self.remarks), 'remark')}."

    def frame(self) -> pd.DataFrame:
        """A DataFrame with a row for each finding, and a column for each field of `Finding`."""
        return as_read.as_text(pd.DataFrame(self.findings, columns=list(Finding._fields)))

    def cells(self) -> pd.DataFrame:
        """The table as it was read, with a row for each cell, or for each number of a cell that has several.

        Returns
        -------
        DataFrame
            `table`, `place`, `column`, `heading` and `text` say which cell it is. `instance`, `algorithm`,
            `statistic` and `value` say what it was taken for, if it was `read`. `note` has the guess behind
            that, or the reason for leaving it out. `level` is that of its gravest finding.

        Examples
        --------
        >>> import kplib
        >>> cells = kplib.review({"Instance": ["PB 1"], "Avg.": [3080.5], "Time": [2.1]}).cells()
        >>> cells[["text", "instance", "statistic", "read"]].to_numpy().tolist()
        [['3080.5', 'pb1', 'mean', True], ['2.1', 'pb1', '', False]]
        """
        return as_read.frame(self.tables, self.identities)

    def html(self) -> str:
        """The page of questions, which loads nothing else."""
        return document("Questions on the results", self._repr_html_())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page of questions to `path`."""
        atomic.write(path, self.html())

    def _repr_html_(self) -> str:
        numbers = page.numbered(self.findings)
        parts = [
            page.opening(self.title, self.tally),
            "<h2>The table as it was read</h2>",
            Paragraph(self.read_as).html(),
        ]
        parts += [
            as_read.html(self.tables, self.identities, numbers),
            *page.questions(numbers, self.identities),
        ]
        if self.context:
            parts.append(page.standings(self.context, self.evaluations))
        if self.skipped:
            parts += ["<h2>What was not checked</h2>", *(Paragraph(text).html() for text in self.skipped)]
        return "\n".join([*parts, page.instance_names(self.identities)])

    def __repr__(self) -> str:
        lines = [self.read_as, self._names(), "", self.tally]
        for each in self.impossible[:_SHOWN]:
            lines.append(f"  {', '.join(filter(None, each[:2]))}: {each.text}")
        if len(self.impossible) > _SHOWN:
            lines.append(f"  ... and {len(self.impossible) - _SHOWN} more.")
        if self.remarks:
            checks = Counter(each.check for each in self.remarks)
            lines += [
                "",
                "Remarks, by question:",
                *(f"{n:5}  {QUESTIONS[check]}" for check, n in checks.items()),
            ]
        if ranked := [each for each in self.context if each.gap is not None]:
            where = listing(ranked[0].means)
            lines += ["", f"Gap to the best known value on {where}, at {self.evaluations:,} evaluations:"]
            lines += [
                f"{each.gap:8.3f}%  {each.algorithm}{' (reported)' * each.is_reported}" for each in ranked
            ]
        if self.skipped:
            lines += ["", "Skipped:", *(f"  {text}" for text in self.skipped)]
        if any(cell.guesses and cell.findings for table in self.tables for cell in table.cells):
            lines += [
                "",
                'Some remarks rest on a guess. Say what a column means as in --column "HEADING=best".',
            ]
        return "\n".join(map(_printable, lines))

    def _names(self) -> str:
        known = {name: each.entry.name for name, each in self.identities.items() if each.entry}
        respelt = [f"{name} is {meant}" for name, meant in known.items() if name.lower() != meant.lower()]
        examples = f": {listing(respelt, 4)}" if respelt else ""
        return f"Identified {len(known)} of {count(len(self.identities), 'instance')}{examples}."


def _printable(line: str) -> str:
    """A name must not steer the terminal, or start a line of its own."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in line)

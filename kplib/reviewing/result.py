"""A finished review, as data and as a short text."""

import os
from collections import Counter
from dataclasses import dataclass

import pandas as pd

from kplib import atomic
from kplib.report.prose import Paragraph, count, listing
from kplib.reviewing import page
from kplib.reviewing.context import Standing
from kplib.reviewing.findings import IMPOSSIBLE, QUESTIONS, SKIPPED, Finding
from kplib.reviewing.reading.identities import Identity

_SHOWN = 8


@dataclass(frozen=True, repr=False)
class Review:
    title: str
    findings: list[Finding]  # the impossible first, and skipped checks last
    identities: dict[str, Identity]  # by the manuscript's names
    read_as: str
    context: list[Standing]
    evaluations: int | None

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
        """A row for each finding."""
        return pd.DataFrame(self.findings, columns=list(Finding._fields))

    def html(self) -> str:
        """A page that loads nothing else."""
        return page.document(self._repr_html_())

    def save(self, path: str | os.PathLike[str]) -> None:
        atomic.write(path, self.html())

    def _repr_html_(self) -> str:
        parts = [page.opening(self.title, self.tally), *page.questions(self.findings, self.identities)]
        if self.context:
            parts.append(page.standings(self.context, self.evaluations))
        if self.skipped:
            parts += ["<h2>Skipped checks</h2>", *(Paragraph(text).html() for text in self.skipped)]
        parts += ["<h2>How the table was read</h2>", Paragraph(self.read_as).html()]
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
        return "\n".join(map(_printable, lines))

    def _names(self) -> str:
        known = {name: each.entry.name for name, each in self.identities.items() if each.entry}
        respelt = [f"{name} is {meant}" for name, meant in known.items() if name.lower() != meant.lower()]
        examples = f": {listing(respelt, 4)}" if respelt else ""
        return f"Identified {len(known)} of {count(len(self.identities), 'instance')}{examples}."


def _printable(line: str) -> str:
    """A name must not steer the terminal, or start a line of its own."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in line)

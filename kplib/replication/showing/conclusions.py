"""What a notebook concludes, in a form that its own first screen and the overview both show."""

import json
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from kplib import atomic
from kplib.replication.judging.multiverse import PUBLISHED, Conclusion
from kplib.replication.showing import curves
from kplib.report.prose import Page, Paragraph
from kplib.report.tables import Cell, Row, Table

FILE = "summary.json"
VERSION = 2  # version 1 lacks `scores` and `findings`


@dataclass
class Summary:
    """The dictionaries are keyed by reading, but for `outputs`, which gives each file stem's title."""

    label: str
    problem: str
    citation: str
    basis: str
    notice: str
    grades: dict[str, str]
    matched: dict[str, str]
    numbers: dict[str, str]
    claims: list[str]
    verdicts: dict[str, list[str]]
    controls: str
    below_greedy: str
    outputs: dict[str, str] = field(default_factory=dict)
    scores: dict[str, dict[str, Any]] = field(default_factory=dict)  # the fields of `agreement.Score`
    findings: list[dict[str, Any]] = field(default_factory=list)  # the rows of findings.csv

    def save(self, folder: Path) -> None:
        atomic.write(folder / FILE, json.dumps({"version": VERSION, **asdict(self)}, indent=1) + "\n")

    @classmethod
    def load(cls, folder: Path) -> "Summary | None":
        """None if the notebook has not been run, or only by a later version."""
        try:
            stored = json.loads((folder / FILE).read_text(encoding="utf-8"))
            return cls(**stored) if stored.pop("version") <= VERSION else None
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None

    @property
    def conclusions(self) -> list[Conclusion]:
        return [Conclusion(**row) for row in self.findings]

    def claims_table(self, page: str = "") -> Table:
        """The findings, or in version 1 the verdicts of two readings. `page` has the evidence."""
        if self.findings:
            this_run = self.verdicts["closest"] if self.conclusions[0].source == PUBLISHED else ()
            return curves.findings_table("", self.conclusions, this_run, page)
        rows: list[Row] = [
            [claim, *(Cell(each[index], verdict=each[index]) for each in self.verdicts.values())]
            for index, claim in enumerate(self.claims)
        ]
        return Table("", ["Claim", *self.verdicts], rows, text_columns=3)

    def page(self, page: str = "") -> Page:
        claims = self.claims_table(page)
        return Page(
            Paragraph(self.notice, warning=True),
            *(
                Paragraph(self.numbers[r], lead=f"Numbers, {r} reading: {word}.")
                for r, word in self.grades.items()
            ),
            Paragraph(self.controls, lead="Controls."),
            replace(claims, notes=[*claims.notes, self.basis]),
        )

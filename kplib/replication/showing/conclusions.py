"""What a notebook concludes, in a form that its own first screen and the overview both show."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from kplib import atomic
from kplib.replication.judging.agreement import Score
from kplib.replication.judging.multiverse import PUBLISHED, Conclusion
from kplib.replication.showing import curves
from kplib.report.prose import Page, Paragraph, share
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table

FILE = "summary.json"
VERSION = 2  # version 1 lacks `scores` and `findings`
SCORE_HEADER = ("Grade", "Means that match", "Strictly", "Best decoy", "Effects that come out")
_GRADE_MARKS = {
    "reproduced": "holds",
    "levels only": "partly",
    "partly reproduced": "partly",
    "not reproduced": "fails",
}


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

    def score_cells(self, reading: str, page: str = "") -> list[Cell | str]:
        """Under `SCORE_HEADER`. Version 1 has only the grade and the match rate."""
        grade, counts = self.grades[reading], ["", "", ""]
        if reading in self.scores and (score := Score(**self.scores[reading])).means:
            decoy = f"{score.decoy_matched} ({label(score.decoy)})" if score.decoy_matched else "0"
            counts = [str(score.strict), decoy, share(score.reproduced, score.effects)]
        graded = Cell(grade, verdict=_GRADE_MARKS.get(grade, ""), link=f"{page}#Do-the-numbers-match?")
        return [graded if page else graded._replace(link=""), self.matched[reading], *counts]

    def page(self, page: str = "") -> Page:
        rows = [[reading, *self.score_cells(reading, page)] for reading in self.grades]
        return Page(
            Paragraph(self.notice, warning=True),
            Table("", ["Reading", *SCORE_HEADER], rows, notes=[self.basis], text_columns=6),
            Paragraph(self.controls),
            self.claims_table(page),
        )

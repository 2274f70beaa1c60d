"""What a notebook concludes, in a form that its own first screen and the overview both show."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from kplib import atomic
from kplib.parameters import READINGS
from kplib.report.prose import Page, Paragraph
from kplib.report.tables import Cell, Row, Table

FILE = "summary.json"
VERSION = 1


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

    def save(self, folder: Path) -> None:
        atomic.write(folder / FILE, json.dumps({"version": VERSION, **asdict(self)}, indent=1) + "\n")

    @classmethod
    def load(cls, folder: Path) -> "Summary | None":
        """None if the notebook has not been run, or not by this version."""
        try:
            stored = json.loads((folder / FILE).read_text(encoding="utf-8"))
            return cls(**stored) if stored.pop("version") == VERSION else None
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            return None

    def page(self) -> Page:
        rows: list[Row] = [
            [claim, *(Cell(self.verdicts[r][index], verdict=self.verdicts[r][index]) for r in READINGS)]
            for index, claim in enumerate(self.claims)
        ]
        return Page(
            Paragraph(self.notice, warning=True),
            *(Paragraph(self.numbers[r], lead=f"Numbers, {r} reading: {self.grades[r]}.") for r in READINGS),
            Paragraph(self.controls, lead="Controls."),
            Table("", ["Claim", *READINGS], rows, notes=[self.basis], text_columns=3),
        )

"""A table as it was read: what each number was taken for, or why it was left out."""

from dataclasses import dataclass, field
from typing import Any

from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue
from kplib.reviewing.findings import Finding
from kplib.reviewing.reading.blocks import Block

NO_RESULT = "not a statistic that a review checks"
FURTHER_NUMBER = "the further numbers in each cell, which are no statistics that a review checks"


@dataclass
class ReadCell:
    """One number of a cell, or a whole cell that holds none. `row` and `column` count within its block."""

    row: int
    column: int
    text: str
    table: str = ""
    instance: str = ""  # as the manuscript spells it
    algorithm: str = ""
    statistic: str = ""  # a key of `consistency.NOUNS`, "run", "solution", or the likes of "best gap"
    number: Any = None  # as it is spelt
    printed: PrintedValue | None = None
    unit: str = ""  # of a rate or a gap: "%", "headed %", "hits" or "share"
    runs: int | None = None
    left_out: str = ""  # the reason
    guesses: list[str] = field(default_factory=list)  # each completes "This assumes that ..."
    is_declared: bool = False  # the user said what it means
    needs_evidence: bool = False  # no heading says that it is a profit
    findings: list[Finding] = field(default_factory=list, init=False)

    @property
    def key(self) -> Key:
        return Key(self.table, self.instance, self.algorithm, self.statistic)


@dataclass
class ReadTable:
    title: str
    block: Block
    headings: list[str]
    cells: list[ReadCell]
    roles: dict[int, str] = field(default_factory=dict)  # of the columns that label the rows

    def heading(self, column: int) -> str:
        return self.headings[column] or f"no. {column + self.block.first_column}"

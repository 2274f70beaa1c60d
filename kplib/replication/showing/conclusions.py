"""What a notebook concludes, in a form that its own first screen, the overview and the terminal all show."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from kplib import atomic, destinations
from kplib.analysis.claims import FAILS, HOLDS, INCONCLUSIVE
from kplib.problems import catalogue
from kplib.replication.judging import agreement, claims
from kplib.replication.judging.judgement import Judgement
from kplib.replication.judging.marks import EFFECT_MARKS, LEVEL_MARKS, NO_VERDICT, Marks
from kplib.replication.judging.multiverse import DEPENDS, NOT_REPRODUCED, PUBLISHED, Conclusion
from kplib.replication.running.results import Results
from kplib.replication.showing import control_tables, curves, levels
from kplib.report.prose import Page, Paragraph, count, listing
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table

FILE = "summary.json"
VERSION = 3  # version 2 lacks `marks`, and version 1 also `scores` and `findings`
MARKS_HEADER = ("Reading", "Levels", "Means that match", "Strictly", "Best decoy", "Effects", "Effects found")
_COLOURS = dict(zip(LEVEL_MARKS + EFFECT_MARKS, (HOLDS, "partly", FAILS) * 2, strict=True))
_NOT_RECORDED = "not recorded"


@dataclass
class Summary:
    """The dictionaries are keyed by reading, but for `outputs`, which gives each file stem's title."""

    label: str
    problem: str
    citation: str
    basis: str
    notice: str
    grades: dict[str, str]  # for programs written against earlier releases; shown nowhere
    matched: dict[str, str]
    numbers: dict[str, str]
    claims: list[str]
    verdicts: dict[str, list[str]]
    controls: str
    below_greedy: str
    outputs: dict[str, str] = field(default_factory=dict)
    scores: dict[str, dict[str, Any]] = field(default_factory=dict)  # the fields of `agreement.Score`
    findings: list[dict[str, Any]] = field(default_factory=list)  # the rows of findings.csv
    marks: dict[str, dict[str, Any]] = field(default_factory=dict)  # the fields of `Marks`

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

    def marks_of(self, reading: str) -> Marks | None:
        """None in a file of version 1 or 2."""
        return Marks(**self.marks[reading]) if reading in self.marks else None

    def marks_line(self, reading: str) -> str:
        """Both marks under one reading, as plain text."""
        if not (marks := self.marks_of(reading)):
            return f"marks {_NOT_RECORDED}"
        counts = f" ({marks.means_matched} of {marks.means_counted}; {_telling(marks)})"
        found = f" ({marks.effects_found} of {marks.effects_counted})"
        return "; ".join(
            f"{what}: {mark}" if mark == NO_VERDICT else f"{what} {mark}{detail}"
            for what, mark, detail in (("levels", marks.levels, counts), ("effects", marks.effects, found))
        )

    def claims_line(self) -> str:
        """How many claims have each finding."""
        words = [each.finding for each in self.conclusions] or self.verdicts["closest"]
        order = (HOLDS, DEPENDS, NOT_REPRODUCED, FAILS, INCONCLUSIVE)
        counts = ", ".join(f"{word}: {words.count(word)}" for word in order if word in words)
        return counts + " (published)" * any(each.source == PUBLISHED for each in self.conclusions)

    def lines(self) -> list[str]:
        """For the terminal: the marks under each reading, and the findings on the claims."""
        marks = [f"{reading + ':':<11} {self.marks_line(reading)}" for reading in self.verdicts]
        return [*marks, f"{'claims:':<11} {self.claims_line()}"]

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

    def marks_rows(self, page: str = "") -> list[Row]:
        """A row for each reading, under `MARKS_HEADER`. The marks link to their evidence on `page`."""
        rows: list[Row] = []
        for reading in self.verdicts:
            if not (marks := self.marks_of(reading)):
                rows.append([reading, _NOT_RECORDED, self.matched[reading], "", "", _NOT_RECORDED, ""])
                continue
            level_counts, found = ["", "", ""], ""
            if marks.levels != NO_VERDICT:
                decoy = f"{marks.decoy_matched}" + f" ({label(marks.decoy)})" * bool(marks.decoy_matched)
                matched = f"{marks.means_matched} of {marks.means_counted}"
                level_counts = [matched, str(marks.means_strict), decoy]
            if marks.effects != NO_VERDICT:
                found = f"{marks.effects_found} of {marks.effects_counted}"
            # Levels at which a wrong algorithm does as well get no colour of success.
            counts = marks.telling or marks.levels not in LEVEL_MARKS[:2]
            level = Cell(
                marks.levels + (", telling" if marks.telling else ", not telling" * (not counts)),
                verdict=_COLOURS.get(marks.levels, "") if counts else INCONCLUSIVE,
                link=page and f"{page}#Levels",
            )
            effect = Cell(
                marks.effects, verdict=_COLOURS.get(marks.effects, ""), link=page and f"{page}#Effects"
            )
            rows.append([reading, level, *level_counts, effect, found])
        return rows

    def left_out(self) -> str:
        """What the counts behind the marks do not cover."""
        marks = self.marks_of("closest")
        if not marks:
            return ""
        parts = [
            f"{count(marks.means_set_aside, 'mean')} set aside" * bool(marks.means_set_aside),
            f"{count(marks.effects_reconstructed, 'effect')} against reconstructed rivals"
            * bool(marks.effects_reconstructed),
        ]
        return f"{self.label}'s counts leave out {listing(filter(None, parts))}." * any(parts)

    def other_published_marks(self) -> dict[str, str]:
        """By reading, the published marks that differ. A few instances can earn a mark that all do not."""
        full = Summary.load(destinations.published() / self.label.lower())
        return {
            reading: full.marks_line(reading)
            for reading, ours in self.marks.items()
            if full and (theirs := full.marks.get(reading))
            if any(ours[key] != theirs[key] for key in ("levels", "telling", "effects"))
        }

    def caveats(self) -> list[str]:
        """The notes under its marks."""
        others = self.other_published_marks().items()
        notes = (
            f"The full protocol gives {self.label} other marks, {reading}: {line}."
            for reading, line in others
        )
        has_verdict = any(
            each["levels"] != NO_VERDICT or each["effects"] != NO_VERDICT for each in self.marks.values()
        )
        return list(filter(None, [self.left_out(), *notes])) * has_verdict

    def marks_table(self, page: str = "") -> Table:
        notes = [self.basis, *self.caveats()]
        if any("not telling" in self.marks_line(reading) for reading in self.marks):
            notes.append("Not telling: a wrong algorithm does about as well.")
        return Table("", list(MARKS_HEADER), self.marks_rows(page), notes=notes, text_columns=7)

    def page(self, page: str = "") -> Page:
        return Page(
            Paragraph(self.notice, warning=True),
            self.marks_table(page),
            Paragraph(self.controls),
            self.claims_table(page),
        )


def _telling(marks: Marks) -> str:
    return f"{'' if marks.telling else 'not '}telling, a wrong algorithm matches {marks.decoy_matched}"


def summarise(judged: Judgement) -> Summary:
    results, means, found = judged.results, judged.means, judged.effects
    paper, readings, missing = results.paper, results.readings, results.stand_ins
    advice = f" Missing: {listing(missing, 4)}. No stand-in counts towards a verdict. {catalogue.HOW_TO_GET}"
    return Summary(
        label=paper.label,
        problem=paper.problem,
        citation=paper.citation,
        basis=_basis(results),
        notice=results.notice() + advice * bool(missing),
        grades={each: agreement.grade(results, means, each, found) for each in readings},
        matched={each: levels.score(results, means, each) for each in readings},
        numbers={each: levels.sentence(results, means, each, found) for each in readings},
        claims=[claims.titled(results, claim) for claim in paper.claims],
        verdicts={each: [outcome.verdict for outcome in judged.outcomes[each]] for each in readings},
        controls=control_tables.sentence(results, judged.control_gaps),
        below_greedy=control_tables.printed_below_greedy(results, judged.control_gaps),
        scores={
            each: agreement.tally(results, means, found, each)._asdict()
            for each in readings
            if results.gives_verdicts
        },
        findings=[each._asdict() for each in judged.multiverse.conclusions],
        marks={each: marks._asdict() for each, marks in judged.marks.items()},
    )


def _basis(results: Results) -> str:
    paper, plan, given = results.paper, results.plan, results.parameters
    ran = len({instance for instance, _ in results.main}.intersection(paper.instances))
    others = len({instance for instance, _ in results.by_reading[given.other_reading]})
    return (
        f"This is the {given.preset} preset with seed {given.seed}. The {given.reading} reading has "
        f"{count(plan.runs, 'run')} on {count(ran, 'instance')}, and the {given.other_reading} reading "
        f"{plan.side_runs} on {others}. The paper made {paper.runs} on {len(paper.instances)}."
        + " Fewer runs widen the tolerance of a match."
        * (plan.runs < paper.runs)
    )

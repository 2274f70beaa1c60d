"""What a notebook calls: run a paper's protocol, then show and save each part of the comparison."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from kplib import destinations
from kplib.errors import unknown
from kplib.parameters import Parameters
from kplib.replication.judging import sensitivity
from kplib.replication.judging.judgement import Judgement
from kplib.replication.judging.multiverse import PUBLISHED, Multiverse
from kplib.replication.protocol.paper import Paper
from kplib.replication.running.results import Results, run
from kplib.replication.running.schedule import Plan
from kplib.replication.showing import (
    claim_tables,
    control_tables,
    curves,
    effect_sizes,
    errata_page,
    headline,
    levels,
    options,
)
from kplib.replication.showing.conclusions import Summary, summarise
from kplib.replication.showing.excerpt import excerpt
from kplib.replication.showing.exhibits import NOTHING_TO_DRAW, Exhibits, require
from kplib.replication.showing.explorer import Explorer
from kplib.report.figures import Gallery, Picture
from kplib.report.prose import Fold, Page, Paragraph
from kplib.report.style import label
from kplib.report.tables import Table

_NOT_RUN = "This run leaves the experiment out. The paper preset makes it, on the instances that it needs."
_OTHER_RUN = (
    "The prose of this notebook describes the published run of the full protocol. This run has other "
    "parameters. Its tables, its figures and the short lines that follow describe this run."
)


def replicate(paper: Paper, parameters: Parameters | None = None) -> "Replication":
    """Make a paper's runs that are not stored yet, and write the verdicts as CSV files.

    Parameters
    ----------
    paper : Paper
        What the paper ran, printed and claimed.
    parameters : Parameters, optional
        A notebook's parameters; by default those of the quick preset. With `tables` or `figures`, only
        those are made, and the result has no other parts.

    Returns
    -------
    Replication
        Its methods show and save each part of the comparison.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from kplib import papers
    >>> with TemporaryDirectory() as out:
    ...     given = Parameters.parse(preset="smoke", algorithms="gmbo", instances="f1", out=out)
    ...     replicate(papers.paper("gmbo"), given).tables(5)  # doctest: +ELLIPSIS
    Table 5. GMBO on ...
    """
    parameters = parameters or Parameters.parse()
    plan = Plan(paper, parameters)
    stand_ins = any(plan.is_stand_in(job.instance) for job in plan.jobs)
    destinations.prepare(parameters.folder(paper.name), parameters.narrowing or "stand-ins" * stand_ins)
    if parameters.only_exhibits:
        return cast(Replication, excerpt(plan))
    return Replication(Results(plan, run(plan)))


class Replication(Exhibits):
    """A paper beside our runs of it. Each method returns something to display, and saves it.

    Parameters
    ----------
    results : Results
        The runs. `replicate` makes them, and its example shows a `Replication` in use.

    Attributes
    ----------
    runs : pandas.DataFrame
        One row a run.
    folder : pathlib.Path
        Where the tables and figures are saved.
    """

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.judged = Judgement(results)
        for name, text in self.judged.files().items():
            self._outputs.write(name, text)
        self._summary = replace(summarise(self.judged), outputs=self._outputs.titles)
        self._outputs.on_save = partial(self._summary.save, self.folder)
        self._outputs.on_save()

    @property
    def multiverse(self) -> Multiverse:
        return self.judged.multiverse

    def verdict(self) -> Page:
        """The marks. The claims are folded, so that the paper's own tables come soon."""
        warning = None if self._is_full_protocol else Paragraph(_OTHER_RUN, warning=True)
        summary = self._summary
        return Page(
            warning,
            Paragraph(summary.notice, warning=True),
            summary.marks_table(),
            Paragraph(summary.controls),
            Fold(
                f"The paper's {len(summary.claims)} claims · {summary.claims_line()}", summary.claims_table()
            ),
        )

    @property
    def _is_full_protocol(self) -> bool:
        given = self.results.parameters
        return given.preset == "paper" and not (given.narrowing or self.results.stand_ins)

    def headline_figure(self) -> Gallery | Paragraph:
        """The one picture that opens a notebook."""
        title = headline.TITLE.format(self.results.parameters.reading)
        picture = self._draw("headline", title, partial(headline.figure, self.results, self.judged.means))
        return _shown([picture]) if picture else Paragraph("No held-out mean could be set beside these runs.")

    def explorer(self, instance: str) -> Explorer:
        """Controls that start at this instance, and redraw our runs against the printed mean."""
        if instance not in self.paper.instances:
            raise unknown(f"instance of {self.paper.label}", instance, self.paper.instances)
        return Explorer(self.results, instance)

    def with_algorithm(self, algorithm: Any, instances: str, runs: int = 6) -> "Replication":
        """The paper's protocol on these instances, with your algorithm as an extra column of its tables."""
        given = self.results.parameters
        chosen = Parameters.parse(
            algorithms=[algorithm], instances=instances, runs=runs, out=given.out / "yours"
        )
        preset = "smoke" if given.preset == "smoke" else "quick"
        return replicate(
            self.paper, replace(chosen, preset=preset, reading=given.reading, workers=given.workers)
        )

    def agreement(self) -> Page:
        """Matches under both readings, for calibration and held-out instances apart."""
        table = self.keep("agreement", levels.table(self.results, self.judged.means))
        return Page(table, levels.misses(self.results, self.judged.means))

    def agreement_figure(self) -> Gallery | Paragraph:
        """Our gap against the printed gap, for every mean."""
        title = "means: our gap against the printed gap. The band is the tolerance, apart from sampling error"
        picture = self._draw("gaps", title, partial(levels.figure, self.results, self.judged.means))
        if picture is None and self.results.stand_ins:
            return Paragraph("The plot of our gaps against the printed gaps needs the benchmark files.")
        return _shown([picture])

    def effects(self) -> Table:
        """How many of the printed differences between algorithms come out."""
        return self.keep("leads", effect_sizes.table(self.results, self.judged.effects))

    def effects_figure(self) -> Gallery | Paragraph:
        """Our effects against the printed ones."""
        title = "effects: ours against the printed ones. In the shaded corners the signs agree"
        picture = self._draw(
            "effect-sizes", title, partial(effect_sizes.figure, self.results, self.judged.effects)
        )
        return (
            _shown([picture])
            if picture
            else Paragraph("No printed difference could be set beside these runs.")
        )

    def findings(self) -> Page:
        """Each claim on the paper's own tables, and under every plausible reading."""
        paper, multiverse = self.paper, self.multiverse
        this_run = [each.verdict for each in self.judged.outcomes[self.results.parameters.reading]]
        table = curves.findings_table(
            f"{paper.label}'s claims", multiverse.conclusions, () if self.results.varied else this_run
        )
        return Page(
            self.keep("claims-found", table),
            *curves.evidence(multiverse),
            Fold("The readings", self.keep("kept-readings", curves.readings_table(multiverse))),
            Fold(
                "The rules on the paper's own tables", self.keep("own-tables", curves.own_table(multiverse))
            ),
        )

    def confirmation(self) -> Table | Paragraph:
        """Each claim that compares our algorithms, judged once more on new instances."""
        if self.multiverse.confirmation.empty:
            self.forget("confirmed")
            return Paragraph("Only the paper preset runs the new instances.")
        return self.keep("confirmed", claim_tables.confirmation(self.multiverse))

    def curves(self, *numbers: int) -> Gallery | Paragraph:
        """The specification curves of the claims with these numbers, counted from 1; by default of all."""
        claims = range(1, len(self.paper.claims) + 1)
        require("claim", numbers, claims)
        shown = _shown([self._curve(number) for number in numbers or claims])
        if isinstance(shown, Gallery) and (notice := curves.source_notice(self.multiverse.source)):
            return Gallery(shown.pictures, [Paragraph(notice, warning=True), *shown.pictures])
        return shown

    def _curve(self, number: int) -> Picture | None:
        """One that shows the published findings is copied from the published run, where there is one."""
        claim, finding = self.paper.claims[number - 1], self.multiverse.conclusions[number - 1].finding
        is_copy, stem = self.multiverse.source == PUBLISHED, f"claim-{number:02}"
        basis = " in the full protocol" * (is_copy or self._is_full_protocol)
        title = f"{self.paper.label} claim {number}. {claim.text}. Finding{basis}: {finding}"
        source = destinations.published() / self.paper.name
        is_there = is_copy and (summary := Summary.load(source)) and summary.outputs.get(stem) == title
        if is_there and (picture := Picture.load(source / stem, title)):
            self._outputs.keep(stem, picture)
            return picture
        draw = partial(curves.figure, self.multiverse, claim)
        return self._outputs.picture(stem, title, draw, "" if is_copy else self.results.notice())

    def explanations(self, *stems: str) -> Page:
        """Experiments that explain some of the printed numbers; by default all of the paper's."""
        for stem in set(stems) - self.paper.explanations.keys():
            raise unknown("explanation", stem, self.paper.explanations)
        parts: list[Table | Paragraph] = []
        for stem in stems or self.paper.explanations:
            if (table := self.paper.explanations[stem](self.results)) and table.rows:
                parts.append(self.keep(stem, table))
            else:
                self.forget(stem)
        return Page(*parts or [Paragraph(_NOT_RUN)])

    def claims(self) -> Page:
        """The claims' rules, and their verdicts on this run's tables."""
        return claim_tables.page(self.results, self.judged.outcomes)

    def controls(self) -> Page:
        """The paper's algorithms beside plain greedy, random search and the bounds."""
        guests = control_tables.guests(self.results)
        if guests is None:
            self.forget("your-instances")
        return Page(
            Paragraph(self._summary.controls),
            self.keep("controls", control_tables.table(self.results, self.judged.control_gaps)),
            Fold(
                "Instance by instance, with bounds",
                self.keep("bounds", control_tables.by_instance(self.results)),
            ),
            guests and self.keep("your-instances", guests),
        )

    def controls_figure(self) -> Gallery | Paragraph:
        """The main algorithm and the two controls, instance by instance."""
        title = f"controls: {label(self.paper.main)} beside plain greedy and random search"
        return _shown(
            [
                self._draw(
                    "yardsticks",
                    title,
                    partial(control_tables.figure, self.results, self.judged.control_gaps),
                )
            ]
        )

    def readings(self) -> Table:
        """The paper's open choices, and what each reading makes of them."""
        return self.keep("readings", options.readings(self.results))

    def sensitivity(self) -> Page:
        """How far each option moves the mean gap when it alone is changed."""
        shifts = sensitivity.shifts(self.results)
        table = self.keep("sensitivity", options.table(self.results, shifts))
        return Page(options.sentence(self.results, shifts), Fold("The values behind the plot", table))

    def sensitivity_figure(self) -> Gallery | Paragraph:
        """The same shifts with their intervals."""
        title = f"options: one changed at a time, from the {self.results.parameters.reading} reading"
        draw = partial(options.figure, sensitivity.shifts(self.results), options.in_words(self.results))
        return _shown([self._draw("shifts", title, draw)])

    def errata(self) -> Page:
        """Where the paper disagrees with itself or with its instances."""
        return errata_page.errata(self.paper)


def _shown(pictures: list[Picture | None]) -> Gallery | Paragraph:
    drawn = [picture for picture in pictures if picture]
    return Gallery(drawn) if drawn else Paragraph(NOTHING_TO_DRAW)

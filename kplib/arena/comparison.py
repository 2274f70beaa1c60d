"""Run a contest, then show and save each part of its outcome."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from kplib import atomic, destinations
from kplib.arena import answers, contest, plots, scoreboards, section, targets
from kplib.arena.contest import Contest
from kplib.arena.selection import among_recorded, select
from kplib.arena.standings import ALL, divisions
from kplib.errors import InputError, unknown
from kplib.experiments import design, fairness, run_batches
from kplib.metaheuristics import info
from kplib.parameters import Parameters
from kplib.problems import catalogue
from kplib.problems.instance import KINDS
from kplib.report.escaping import to_markdown
from kplib.report.figures import Gallery
from kplib.report.outputs import OutputFolder
from kplib.report.pages import document
from kplib.report.prose import Fold, Markup, Page, Paragraph, listing
from kplib.report.tables import Table, csv_text, latex_article

_EFFORTS = ("evaluations", "seconds")
_START_TARGET_NOTES = {
    "start": "All algorithms but the two controls were given the same starting solutions.",
    "target": "Each run stopped once it reached the target, so gaps do not tell apart the runs that did. "
    "The table of evaluations to the target does.",
}
_OPTIONAL_OUTPUTS = (
    *("repair-effect", "repair-gaps", "to-target", "parameter-study"),
    *(f"{stem}-{kind}" for stem in ("leaderboard", "critical-difference") for kind in (*KINDS, ALL)),
)


def compare(
    algorithms: Any,
    instances: Any,
    *,
    runs: int = contest.RUNS,
    evaluations: int | None = None,
    time_limit: float | None = None,
    reading: str = "closest",
    solve: bool = True,
    out: str | os.PathLike[str] | None = None,
    seed: int = 0,
    workers: int | None = None,
    store: str | os.PathLike[str] | None = None,
    scheduler: Any = None,
    fresh: bool = False,
    progress: bool = True,
    vary: design.Vary | None = None,
    **options: Any,
) -> "Comparison":
    """Compare algorithms with each other, greedy and random search, at one budget and with one repair.

    Parameters
    ----------
    algorithms : name, function, list of them, or dict of them by label
        Built-in names, your own functions, or "FILE.py:NAME". The others are tested against the first.
    instances : name, pattern, path, Instance or list of them
        The instances to run on.
    runs : int
        Runs of each algorithm on each instance.
    evaluations : int, optional
        The budget of a run. It is 25,000 if no time limit is given either.
    time_limit : float, optional
        Seconds for a run.
    reading : str
        The reading of its home paper under which each built-in algorithm runs.
    solve : bool
        Whether `kplib.solve` is run too, for comparison.
    out : path, optional
        A folder for all tables and figures, with an index.html, a section.tex and a runs.csv.
    seed, workers, store, scheduler, fresh, progress
        As in `kplib.experiment`.
    vary : dict, optional
        Values for each of some options. An algorithm enters with every combination of those that it takes.
    **options
        Each goes to the algorithms that take it. `start` goes to all but greedy and random search, and
        `target` to all.

    Returns
    -------
    Comparison
        The runs, with methods that show them as tables and figures.

    Examples
    --------
    >>> result = compare(["shlo"], "kp1", runs=2, evaluations=100, solve=False, progress=False)
    >>> result.runs.groupby("algorithm").size().to_dict()
    {'greedy': 2, 'random': 2, 'shlo': 2}
    """
    if "generations" in options:
        raise InputError("Generations are no equal budget, since they differ in size. Give evaluations.")
    rules = Contest(
        contest.labelled_algorithms(algorithms),
        contest.named_instances(design.load_instances(instances)),
        runs,
        contest.EVALUATIONS if evaluations is None and time_limit is None else evaluations,
        time_limit,
        reading,
        options,
        contest.SOLVE_SECONDS if solve else (),
    ).varied(vary)
    where = {"workers": workers, "store": store, "scheduler": scheduler, "fresh": fresh}
    folder = None if out is None else Path(out).expanduser()
    comparison = _hold(rules, folder, seed=seed, progress=progress, **where)
    if folder:
        atomic.write(folder / "index.html", comparison._report())
    return comparison


def tournament(parameters: Parameters | None = None) -> "Comparison":
    """Run the arena's own contest: every built-in algorithm on every kind of problem.

    Parameters
    ----------
    parameters : Parameters, optional
        A notebook's parameters; by default those of the quick preset.

    Returns
    -------
    Comparison
        Its tables and figures are saved in the arena's folder.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as out:
    ...     given = Parameters.parse(preset="smoke", algorithms="shlo", instances="kp1", out=out)
    ...     tournament(given).leaders()
    Mean distance below the best known value, in percent
    """
    given = parameters or Parameters.parse()
    rules = select(among_recorded(given))
    stand_ins = any(name.endswith(catalogue.STAND_IN_SUFFIX) for name in rules.instances)
    destinations.prepare(given.folder("arena"), given.narrowing or "stand-ins" * stand_ins)
    return _hold(
        replace(rules, options=given.options),
        given.folder("arena"),
        smoke=given.preset == "smoke",
        **given.running,
    )


def _hold(rules: Contest, folder: Path | None, smoke: bool = False, **running: Any) -> "Comparison":
    if folder:
        atomic.check_writable(folder)
    runs = run_batches([job.batch for job in rules.jobs], title="Arena", **running)
    return Comparison(rules, runs, folder, smoke)


def _described(rules: Contest, runs: pd.DataFrame) -> pd.DataFrame:
    """The runs with the names and settings of their jobs."""
    rows = [
        (job.role, "solve", f"solve, limit {job.algorithm} s", job.instance, "")
        if job.role == contest.SOLVED
        else (
            job.role,
            rules.variant(job.algorithm).of,
            job.algorithm,
            job.instance,
            fairness.handling_text(info(job.batch.algorithm), job.batch.options),
        )
        for job in rules.jobs
    ]
    jobs = pd.DataFrame(rows, columns=["role", "algorithm", "label", "instance", "handling"])
    named = jobs.iloc[runs["batch"]].set_index(runs.index)
    frame = runs.drop(columns=["batch", "label", "solution"]).assign(**{name: named[name] for name in named})
    return design.with_grid_columns(frame, [rules.variant(label).point for label in frame["label"]])


class Comparison:
    """The outcome of `compare` or `tournament`. Each method returns a table or figure to display.

    Parameters
    ----------
    rules : Contest
        The algorithms, instances and budget.
    runs : pandas.DataFrame
        The runs of that contest.
    folder : pathlib.Path or None
        Where each table and figure is saved when it is shown.
    smoke : bool
        Whether the budgets were too small for conclusions.

    Attributes
    ----------
    runs : pandas.DataFrame
        One row a run. Its `role` is "main", "penalty" (the side experiment) or "solve", and its
        `label` is the name in the tables, with the values of any varied options.

    Examples
    --------
    >>> result = compare(["shlo"], "kp1", runs=2, evaluations=100, solve=False, progress=False)
    >>> result.leaderboard()
    0-1 knapsack: leaderboard
    >>> sorted(row[0] for row in result.friedman().rows)
    ['Greedy', 'Random', 'SHLO']
    """

    def __init__(self, rules: Contest, runs: pd.DataFrame, folder: Path | None, smoke: bool = False) -> None:
        self.folder, self._contest, self._smoke = folder, rules, smoke
        self._outputs = OutputFolder(folder)
        self._divisions = divisions(rules, runs)
        self._problems = [each for kind, each in self._divisions.items() if kind != ALL]
        self._overall = self._divisions.get(ALL, self._problems[0])
        self.runs = _described(rules, runs)
        self._stand_ins = [name for name in rules.instances if name.endswith(catalogue.STAND_IN_SUFFIX)]
        notices = [
            "Stand-ins: generated instances replace missing benchmark files." * bool(self._stand_ins),
            "Smoke preset: tiny budgets, no conclusions." * smoke,
        ]
        self._notice = " ".join(filter(None, notices))
        for stem in _OPTIONAL_OUTPUTS:
            self._outputs.forget(stem)

    def results(self) -> Table:
        """Best, mean, worst, deviation and success rate on each instance, with tests against the first."""
        return self._keep("results", section.results(self._overall))

    def boxplots(self) -> Gallery:
        """The gaps of the runs, with a panel for each instance."""
        return self._captioned(section.boxplots(self._overall))

    def convergence(self) -> Gallery:
        """The mean gap so far against the evaluations, with confidence bands."""
        return self._captioned(section.convergence(self._overall))

    def parameter_study(self) -> Gallery | None:
        """The mean gap at each value of each varied option, if there was one."""
        return self._captioned(section.parameter_study(self._overall)) if self._contest.grid else None

    def leaders(self) -> Table:
        """For each kind of problem: the leading algorithm beside greedy and the solver."""
        return self._keep("leaders", scoreboards.leaders(self._problems))

    def answers(self) -> Page:
        """Which to use for each problem, and how much is owed to the repair, in plain words."""
        advice = f" Generated: {listing(self._stand_ins, 4)}. {catalogue.HOW_TO_GET}" * bool(self._stand_ins)
        parts = [Paragraph(self._notice + advice, warning=True)] * bool(self._notice)
        parts.append(Paragraph(answers.basis(self._contest)))
        parts += [Paragraph(_START_TARGET_NOTES[keyword]) for keyword in self._contest.start_and_target]
        if not self._smoke:
            parts += [Paragraph(answers.which_to_use(p), f"{p.title} knapsack.") for p in self._problems]
            if ALL in self._divisions:
                parts.append(Paragraph(answers.all_round(self._divisions[ALL]), "One for all problems."))
            for each in self._problems:
                lead = f"{each.title}: the repair or the algorithm?"
                parts.append(Paragraph(answers.repair_or_algorithm(each), lead))
        texts = [f"**{to_markdown(p.lead)}** " * bool(p.lead) + to_markdown(p.text) for p in parts]
        self._outputs.write("answers.md", "\n\n".join(texts) + "\n")
        return Page(*parts)

    def instances(self) -> Fold:
        """Each instance with its best value, and the gaps of the controls and the leader."""
        table = self._keep("best-values", scoreboards.instances(self._problems))
        return Fold(f"The instances ({len(table.rows)}) and their best values", table)

    def leaderboard(self) -> Page:
        """A table for each kind of problem."""
        return Page(
            *(self._keep(f"leaderboard-{p.kind}", scoreboards.leaderboard(p)) for p in self._problems)
        )

    def to_target(self) -> Table | None:
        """How often and how soon each algorithm reached the target, if there was one."""
        if "target" not in self._contest.start_and_target:
            return None
        runs = self.runs[self.runs["role"] == contest.MAIN]
        return self._keep("to-target", targets.table(runs.assign(algorithm=runs["label"])))

    def leaderboard_figure(self) -> Gallery:
        """Each algorithm's mean gap with its 95% interval."""
        title = "Mean gaps with 95% intervals. Bold: not significantly behind the leader. Dotted: greedy"
        return self._draw(("leaderboard", title, partial(plots.leaderboard, self._problems)))

    def friedman(self) -> Table:
        """Mean ranks, Friedman's test, and Holm-corrected comparisons with the first."""
        return self._keep("friedman", scoreboards.friedman(list(self._divisions.values())))

    def critical_difference(self) -> Gallery:
        """A diagram for each kind of problem, and one for all together."""
        return self._draw(
            *(
                (
                    f"critical-difference-{kind}",
                    f"{each.title}: critical-difference diagram",
                    partial(plots.critical_difference, each),
                )
                for kind, each in self._divisions.items()
            )
        )

    def anytime(self, by: str = "evaluations") -> Gallery:
        """The share of ten target gaps that the runs have met, by "evaluations" or by "seconds"."""
        if by not in _EFFORTS:
            raise unknown("measure of effort", by, _EFFORTS)
        title = f"Anytime performance by {by}: ten target gaps from 10% down to 0, over all runs"
        return self._draw((f"anytime-{by}", title, partial(plots.anytime, self._problems, by)))

    def quality_against_time(self) -> Gallery:
        """Each algorithm's mean gap against the processor time of a run."""
        title = "Quality against processor time: lower and further left is better"
        return self._draw(("quality-time", title, partial(plots.quality_against_time, self._problems)))

    def repair(self) -> Table | None:
        """The side experiment under a penalty, which only `tournament` makes."""
        table = scoreboards.repair(self._problems)
        return table and self._keep("repair-gaps", table)

    def repair_figure(self) -> Gallery | None:
        """The same side experiment as a picture."""
        title = "The same algorithms with the repair and without it"
        gallery = self._draw(("repair-effect", title, partial(plots.repair, self._problems)))
        return gallery if gallery.pictures else None

    def _report(self) -> str:
        """Save everything, and return a page that shows it."""
        for stem in section.further_sheets(self.folder):
            self._outputs.forget(stem)
        results, figures = self.results(), section.figures(self._overall)
        floats = [results.latex_floats(), *(figure.latex() for figure in figures)]
        self._outputs.write("section.tex", latex_article("\n".join(floats)))
        runs = self.runs.drop(columns=["trace_evaluations", "trace_values"])
        self._outputs.write(
            "runs.csv", csv_text([runs.columns, *runs.astype(object).where(runs.notna(), "").to_numpy()])
        )
        tables = [*self._summary(), self.friedman(), self.instances()]
        pictures = [self.leaderboard_figure(), self.critical_difference(), *map(self.anytime, _EFFORTS)]
        body = Page(
            Markup("<h1>Comparison</h1><h2>On each instance</h2>"),
            results,
            self._captioned(figures),
            Markup("<h2>Over all instances</h2>"),
            *tables,
            *pictures,
            self.quality_against_time(),
        )
        return document("Comparison", body.html())

    def _repr_html_(self) -> str:
        return Page(*self._summary()).html()

    def _summary(self) -> list[Any]:
        return [part for part in (self.answers(), self.to_target(), self.leaderboard()) if part is not None]

    def __repr__(self) -> str:
        return answers.basis(self._contest)

    def _keep(self, stem: str, table: Table) -> Table:
        return self._outputs.table(stem, replace(table, notice=self._notice))

    def _captioned(self, figures: list[section.CaptionedFigure]) -> Gallery:
        pictures = self._draw(*((each.stem, each.title, each.draw) for each in figures)).pictures
        parts = [
            Page(picture, Paragraph(each.caption)) for picture, each in zip(pictures, figures, strict=True)
        ]
        return Gallery(pictures, parts)

    def _draw(self, *drawings: tuple[str, str, Callable[[], Figure | None]]) -> Gallery:
        pictures = [self._outputs.picture(*drawing, self._notice) for drawing in drawings]
        return Gallery([picture for picture in pictures if picture])

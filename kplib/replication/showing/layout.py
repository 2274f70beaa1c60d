"""Lay a numbered table out for the reader, each of our values above the printed one."""

from collections.abc import Iterable
from dataclasses import replace

from kplib.analysis import verdicts
from kplib.analysis.published import Key
from kplib.analysis.samples import LOWER_IS_BETTER
from kplib.analysis.summaries import ALL
from kplib.replication.judging import cells
from kplib.replication.judging.cells import Pair
from kplib.replication.protocol import notation, printed
from kplib.replication.running.results import Results
from kplib.report.prose import count, listing
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table

_CONTESTED = ("best", "mean", "worst", "std", "sr", "pdev")
_SIGNS = "≈ matches, ⊕ ours is better, ⊖ ours is worse."


def _distinct(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _is_fact(key: Key) -> bool:
    """Facts describe the instance: its size, its optimum, and the time for dynamic programming."""
    return key.algorithm in ("", "dp")


class Layout:
    def __init__(self, results: Results, number: int) -> None:
        self.results, self.number = results, number
        self.pairs = self._with_gaps(cells.compared(results, number))
        body = [key for key in self.pairs if key.instance != ALL]
        self.instances = _distinct(key.instance for key in body)
        self.facts = list(dict.fromkeys(key[2:] for key in body if _is_fact(key)))
        self.statistics = _distinct(key.statistic for key in body if not _is_fact(key))
        self.summaries = _distinct(key.statistic for key in self.pairs if key.instance == ALL)
        self.algorithms = _distinct(key.algorithm for key in self.pairs if not _is_fact(key))

    def _with_gaps(self, pairs: dict[Key, Pair]) -> dict[Key, Pair]:
        """On a regenerated instance only gaps can be compared, so each mean is followed by its gap."""
        extended = {}
        for key, pair in pairs.items():
            extended[key] = pair
            if (
                key.statistic == "mean"
                and key.instance in self.results.paper.regenerated
                and pair.ours is not None
            ):
                optimum = printed.optima(self.results.paper)[key.instance]
                theirs = pair.printed and notation.number("gap", verdicts.gap(float(pair.printed), optimum))
                ours = verdicts.gap(pair.ours, self.results.references[key.instance])
                extended[key] = pair._replace(verdict="" if pair.verdict in verdicts.JUDGED else pair.verdict)
                extended[key._replace(statistic="gap")] = Pair(theirs, ours, pair.verdict)
        return extended

    def table(self) -> Table:
        spec = self.results.spec(self.number)
        title = f"{self.results.paper.label} table {self.number}. {spec.title}"
        if spec.build:
            return replace(spec.build(self.results), title=title)
        whole = printed.cells(self.results.paper, self.number)
        many = all(len({key[part] for key in whole} - {"", ALL}) != 1 for part in (1, 2))
        header, rows, footer = self._algorithms_across() if many else self._statistics_across()
        headline = self._headline_rows(rows, many)
        summarised = self.results.grid(self.number).cells
        return Table(
            title,
            header,
            rows,
            footer,
            self._notes(any(isinstance(cell, Cell) and cell.strong for row in rows for cell in row)),
            self.results.notice(place[0] for place in summarised),
            group_columns=1 + len(self.facts) if self.instances else 0,
            preview=headline if headline or footer else None,
        )

    def _headline_rows(self, rows: list[Row], many: bool) -> list[int]:
        """The rows of the statistic that says most, which stay in view when the table is folded."""
        for name in ("gap", "mean", "pdev", "sr"):
            if name in self.statistics:
                return [
                    index for index, row in enumerate(rows) if not many or notation.statistic(name) in row
                ]
        return []

    def _pair(self, instance: str, algorithm: str, statistic: str) -> Pair:
        return self.pairs.get(Key(str(self.number), instance, algorithm, statistic), Pair("", None, ""))

    def _cell(self, instance: str, algorithm: str, statistic: str, strong: bool = False) -> Cell:
        pair = self._pair(instance, algorithm, statistic)
        text = "" if pair.ours is None else notation.number(statistic, pair.ours)
        # A printed value says nothing about a stand-in, and a fact that agrees need not be said twice.
        silent = pair.verdict == verdicts.STAND_IN or (not algorithm and text == pair.printed)
        return Cell(text, "" if silent else pair.printed, pair.verdict, strong)

    def _lead(self, instance: str) -> list[Cell]:
        return [Cell(self.results.name(instance)), *(self._cell(instance, *fact) for fact in self.facts)]

    def _lead_header(self) -> list[str]:
        names = {("dp", "time"): "DP seconds", ("", "opt"): self._optimum_heading()}
        return ["Instance", *(names.get(fact, notation.statistic(fact[1])) for fact in self.facts)]

    def _optimum_heading(self) -> str:
        results = self.results
        proved = all(
            results.plan.is_catalogued(i) and results.bound(i) == results.references[i]
            for i in self.instances
        )
        return "Optimum" if proved else "Best known"

    def _across(self, instance: str, statistic: str) -> list[Cell]:
        ours = [self._pair(instance, name, statistic).ours for name in self.algorithms]
        values = [value for value in ours if value is not None]
        contested = statistic in _CONTESTED and len(set(values)) > 1
        winner = (min if statistic in LOWER_IS_BETTER else max)(values) if contested else float("nan")
        return [
            self._cell(instance, a, statistic, v == winner)
            for a, v in zip(self.algorithms, ours, strict=True)
        ]

    def _algorithms_across(self) -> tuple[list[str], list[Row], list[Row]]:
        lead = self._lead_header() if self.instances else ["Summary"]
        named = len(self.statistics) > 1
        header = [*lead, *["Statistic"] * named]
        rows: list[Row] = [
            [*self._lead(instance), *[notation.statistic(name)] * named, *self._across(instance, name)]
            for instance in self.instances
            for name in self.statistics or [""]
        ]
        blanks = [""] * (len(header) - 1)
        footer: list[Row] = [
            [notation.statistic(name), *blanks, *self._across(ALL, name)] for name in self.summaries
        ]
        quoted = self.results.paper.quoted
        return (
            header + [label(name) + " (quoted)" * (name in quoted) for name in self.algorithms],
            rows,
            footer,
        )

    def _statistics_across(self) -> tuple[list[str], list[Row], list[Row]]:
        rows: list[Row] = [
            [*self._lead(instance), label(name), *(self._cell(instance, name, s) for s in self.statistics)]
            for instance in self.instances
            for name in self.algorithms
        ]
        kind = "Factor" if "best_level" in self.statistics else "Algorithm"
        return [*self._lead_header(), kind, *map(notation.statistic, self.statistics)], rows, []

    def _notes(self, has_bold: bool) -> list[str]:
        results, spec = self.results, self.results.spec(self.number)
        if not self.pairs:
            return ["The selected instances and algorithms leave nothing in this table."]
        grid = results.grid(self.number)
        ran = {place[0] for place in grid.cells} - {ALL}
        whole = {key.instance for key in printed.cells(results.paper, *spec.sources, self.number)} - {ALL}
        shown = {pair.verdict for pair in self.pairs.values()}
        rebuilt = [label(name) for name in self.algorithms if results.plan.is_reconstruction(name)]
        notes = [
            grid.samples
            and f"Ours: {count(results.plan.runs, 'run')}, {results.parameters.reading} reading.",
            "The printed value is in parentheses."
            if self.algorithms
            else "A printed value is added where it differs.",
            shown.intersection(verdicts.JUDGED) and _SIGNS,
            verdicts.ERRATUM in shown and "† marks an erratum.",
            has_bold and "Bold: best of ours.",
            spec.note,
            ran < whole and f"{len(ran)} of {len(whole)} instances were run.",
            ran < whole and self.summaries and "Our summaries cover those; the printed ones cover all.",
            "gap" in self.statistics and "The instances are regenerated, so only gaps compare.",
            verdicts.QUOTED in shown and "Our counts, ranks and tests use the quoted columns as printed.",
            rebuilt and f"Reconstructed: {listing(rebuilt)}.",
        ]
        return [note for note in notes if isinstance(note, str) and note]

"""One `kplib reproduce`: list the runs, execute the notebooks, write their pages, and say what they found."""

import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from kplib import atomic, cores, destinations, papers
from kplib.experiments import archive, batching, default_store, pace
from kplib.experiments.plan import Run
from kplib.experiments.progress import duration
from kplib.experiments.store import Store
from kplib.parameters import Parameters
from kplib.problems import catalogue
from kplib.replication.running import exhibits
from kplib.replication.running.exhibits import ExhibitNumbers
from kplib.replication.showing.conclusions import Summary
from kplib.replication.showing.overview import Overview, write_index
from kplib.report.prose import count
from kplib.workbook import article, execution, page, protocols
from kplib.workbook.console import Console
from kplib.workbook.forecast import Forecast, Workload
from kplib.workbook.links import relinked

# Typical processor seconds apart from the runs. They only weigh the notebooks in the estimate of time left.
_START_SECONDS, _CELL_SECONDS, _FIGURE_SECONDS = 4.0, 0.25, 0.4


class Reproduction:
    """`given` are the parameters as papermill gets them. `in_place` saves outputs into the sources too."""

    def __init__(self, notebooks: Mapping[Path, NotebookNode], given: dict[str, Any], in_place: bool) -> None:
        self.notebooks, self.given, self.in_place = notebooks, given, in_place
        self.parameters = Parameters.parse(**given)
        # Listing the runs downloads their instances, and refuses what a notebook would refuse.
        self._batches = {
            path.stem: protocols.batches(path.stem, **given)
            for path in notebooks
            if path.stem in protocols.WITH_RUNS
        }
        self._agreement: list[tuple[int, int, int]] = []  # of each notebook: equal, comparable and all runs
        self._judged: set[str] = set()

    def run(self) -> list[str]:
        """Returns the names of the notebooks that failed."""
        stand_ins = self._announce_stand_ins()
        workloads = {
            path.stem: self._workload(path, self._announce_runs(path.stem))
            for path in self.notebooks
            if path.stem in (*self._batches, "overview")
        }
        console = Console(Forecast(workloads, self.parameters.workers or cores.available_cores()))
        failed = []
        for has_runs, members in groupby(self.notebooks, key=lambda path: path.stem in self._batches):
            group, at_once = list(members), 1
            # Other notebooks may read what the earlier ones wrote, and --workers limits the whole command.
            if has_runs and not self.parameters.workers and len({path.stem for path in group}) == len(group):
                # The shortest paper goes first, and the others yield to it, so that a verdict comes early.
                group.sort(key=lambda path: (path.stem not in papers.NAMES, workloads[path.stem].seconds))
                at_once = cores.processes_at_once(cores.NOTEBOOK_MEMORY)
            tasks = [
                partial(self._reproduce, path, console, at_once > 1 and path != group[0]) for path in group
            ]
            with _without_downloads() if stand_ins and has_runs else nullcontext():
                outcomes = console.run(tasks, at_once)
            failed += [path.stem for path, succeeded in zip(group, outcomes, strict=True) if not succeeded]
        self._conclude(stand_ins)
        return failed

    def _announce_stand_ins(self) -> int:
        """Say how many instances are missing and why, while the user can still stop and mend that."""
        sources = (batch.instance for batches in self._batches.values() for batch in batches)
        names = dict.fromkeys(str(getattr(source, "name", source)) for source in sources)
        missing = [n for n in names if catalogue.is_name(n) and n.endswith(catalogue.STAND_IN_SUFFIX)]
        if missing:
            print(
                f"{len(missing)} missing instance(s) will be replaced by stand-ins, which give no verdicts."
            )
            try:
                catalogue.load(missing[0].removesuffix(catalogue.STAND_IN_SUFFIX))
            except catalogue.MissingInstance as error:
                print(error, flush=True)
        return len(missing)

    def _announce_runs(self, name: str) -> list[Run]:
        """Say how many runs a notebook needs, and return those that it has to compute."""
        given = self.parameters
        if name not in self._batches or given.from_results:
            return []
        store = None if given.fresh else Store(default_store())
        total, runs = batching.outstanding(self._batches[name], store, given.seed)
        asked = f" for {self._exhibits(name)}" * given.only_exhibits
        stored = f" ({total - len(runs):,} stored already)" * (len(runs) < total)
        print(f"{name}: {count(total, 'run')} of the {given.preset} preset{asked}{stored}", flush=True)
        return runs

    def _exhibits(self, name: str) -> ExhibitNumbers:
        is_paper = name in papers.NAMES
        return exhibits.chosen(papers.paper(name), self.parameters) if is_paper else ExhibitNumbers((), ())

    def _workload(self, path: Path, runs: list[Run]) -> Workload:
        name = path.stem
        code = sum(cell.cell_type == "code" for cell in self.notebooks[path].cells)
        cells = 1 if self.parameters.only_exhibits else max(code, 1)
        seconds = _START_SECONDS + _CELL_SECONDS * cells + _FIGURE_SECONDS * len(self._exhibits(name).figures)
        return Workload(pace.expected_seconds(runs, archive.committed() / f"{name}.parquet"), cells, seconds)

    def _reproduce(self, source: Path, console: Console, yielding: bool) -> bool:
        name, started, folder = source.stem, time.monotonic(), self.parameters.folder(source.stem)
        executed, failure = execution.execute(self.notebooks[source], self.given, console, name, yielding)
        if failure and destinations.is_published(folder):
            folder = destinations.published().with_name("rerun") / "paper" / name
        if self.in_place and not failure:
            executed = execution.with_pictures(executed, folder)
        atomic.write(folder / f"{name}.ipynb", execution.to_text(relinked(executed, folder, ".ipynb")))
        atomic.write(folder / f"{name}.html", page.to_html(relinked(executed, folder, ".html"), name))
        if failure:
            console.say(f"{name}: {failure}\n{name}: stopped there; see {folder / name}.html", sys.stderr)
            return False
        if name == "overview":
            atomic.write(folder.parent / "report.pdf", article.to_pdf(executed, folder))
        if self.in_place:
            atomic.write(source, execution.to_text(execution.as_source(executed, folder, source)))
        lines = [*self._outcome(name, folder), *self._compare_runs(name), f"{folder / name}.html"]
        console.say("\n  ".join([f"{name}: done in {duration(time.monotonic() - started)}", *lines]))
        return True

    def _outcome(self, name: str, folder: Path) -> list[str]:
        """A paper's marks, or the files of the tables and figures that were asked for."""
        if self.parameters.only_exhibits:
            asked = self._exhibits(name)
            files = [f"table-{n:02}.md" for n in asked.tables] + [f"figure-{n:02}.png" for n in asked.figures]
            return [str(folder / file) for file in files if (folder / file).is_file()]
        if name in papers.NAMES and (summary := Summary.load(folder)):
            self._judged.add(name)
            return summary.lines()
        return []

    def _compare_runs(self, name: str) -> list[str]:
        given, batches = self.parameters, self._batches.get(name)
        if not batches or given.from_results or given.preset == "smoke" or not archive.committed().is_dir():
            return []
        fresh, _ = archive.stored(batches, Store(default_store()), given.seed)
        self._agreement.append(counts := (*archive.agreement(fresh, archive.committed()), len(fresh)))
        return _agreement_lines(*counts)

    def _conclude(self, stand_ins: int) -> None:
        root = self.parameters.out / self.parameters.preset
        print(f"\nOpen {write_index(self.parameters.out, self.parameters.preset, papers.NAMES)}")
        if stand_ins:
            print(f"{stand_ins} missing instance(s) were replaced by stand-ins, which give no verdicts.")
        if self._agreement:
            print(*_agreement_lines(*map(sum, zip(*self._agreement, strict=True))), sep="\n")
        if judged := [name for name in papers.NAMES if name in self._judged]:
            overview = Overview(root, root, judged)
            print(f"\nScorecard of the {self.parameters.preset} preset\n{overview.scorecard_text()}")
            if self.parameters.preset != "smoke" and (lines := list(_other_marks(overview))):
                print("\nThese marks differ in the published run of the full protocol", *lines, sep="\n")


def _other_marks(overview: Overview) -> Iterator[str]:
    """A few instances can earn a mark that all of them do not, and a first look must not hide that."""
    for summary in filter(None, overview.summaries.values()):
        for reading, line in summary.other_published_marks().items():
            yield f"{summary.label:<7}{reading + ':':<11} {line}"


def _agreement_lines(equal: int, comparable: int, total: int) -> list[str]:
    others = f"{total - comparable:,} runs cannot be compared: stand-ins, time limits, or other settings."
    compared = f"{equal:,} of {comparable:,} fresh runs equal the committed ones bit for bit."
    return [others, compared] if comparable < total else [compared]


@contextmanager
def _without_downloads() -> Iterator[None]:
    """Each notebook has a process of its own, which would wait for the same failing hosts again."""
    before = os.environ.get("KPLIB_OFFLINE", "")
    os.environ["KPLIB_OFFLINE"] = "1"
    try:
        yield
    finally:
        os.environ["KPLIB_OFFLINE"] = before

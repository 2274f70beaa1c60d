"""Copy exactly a preset's runs from the store into one compact file for each notebook.

An export that replaces the committed runs also renews the published verdicts in data/findings.
"""

import argparse
from pathlib import Path

from kplib.errors import InputError
from kplib.folders import bundled


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("notebooks", nargs="*", metavar="NOTEBOOK", help="default: all that have runs")
    add("--preset", default="paper", metavar="P", help="default: paper")
    add("--store", metavar="DIR", help="default: KPLIB_STORE, or the user cache")
    add("--out", type=Path, default=Path("data/results"), metavar="DIR", help="default: data/results")


def main(arguments: argparse.Namespace) -> int:
    from kplib import papers
    from kplib.experiments import archive, default_store
    from kplib.experiments.store import Store
    from kplib.replication.judging import judgement
    from kplib.workbook import protocols

    store, tables = Store(arguments.store or default_store()), {}
    for name in arguments.notebooks or protocols.WITH_RUNS:
        # As when redrawing from the export: catalogue instances, never stand-ins, and no files needed.
        batches = protocols.batches(name, arguments.preset, from_results=True)
        tables[name], missing = archive.stored(batches, store)
        if missing:
            raise InputError(
                f"{store.path} lacks {len(missing):,} runs of {name} for today's code, such as {missing[0]}. "
                f"`kplib reproduce {name} --preset {arguments.preset}` computes them. Nothing was written."
            )
    for name, table in tables.items():
        path = arguments.out / f"{name}.parquet"
        archive.write(path, table)
        print(f"{path}: {len(table):,} runs, {path.stat().st_size / 1e6:.1f} MB")
    if arguments.preset == "paper" and arguments.out.resolve() == bundled("data") / "results":
        for name in tables.keys() & papers.NAMES:
            judgement.publish(papers.paper(name))
    return 0

"""Copy the notebooks into a folder of your own, to read and edit."""

import argparse
from pathlib import Path

from kplib import atomic, workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default="notebooks", type=Path, help="default: notebooks")
    parser.add_argument("--force", action="store_true", help="replace copies that are already there")


def main(arguments: argparse.Namespace) -> int:
    for source in map(workbook.locate, workbook.NOTEBOOKS):
        copy = arguments.folder / source.name
        if copy.exists() and not arguments.force:
            print(f"Kept {copy}, which is already there (--force replaces it)")
        else:
            atomic.write(copy, source.read_bytes())
            print(f"Wrote {copy}")
    return 0

"""Download the benchmark files into the user cache, and check those that are already here."""

import argparse

from kplib.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="instances by name, beginning or pattern; default: all"
    )


def main(arguments: argparse.Namespace) -> int:
    from kplib.problems import catalogue, downloads

    wanted: dict[str, list[str]] = {}
    for each in catalogue.matching(arguments.names):
        if each.file:
            wanted.setdefault(each.file, []).append(each.name)
    failed: dict[str, list[str]] = {}
    downloaded = 0
    for file, names in wanted.items():
        try:
            if not downloads.find(file):
                print(f"Downloaded {downloads.download(file)}", flush=True)
                downloaded += 1
            for name in names:
                catalogue.load(name)
        except InputError as error:
            failed.setdefault(str(error).rstrip("."), []).append(file)
    ready = len(wanted) - sum(map(len, failed.values()))
    print(f"{ready} of {len(wanted)} file(s) ready, {downloaded} of them downloaded now.")
    if failed:
        causes = " ".join(f"{_some(files)}: {cause}." for cause, files in failed.items())
        raise InputError(f"{causes} Files that you already have can go in the folder that KPLIB_DATA names.")
    return 0


def _some(files: list[str]) -> str:
    return ", ".join(files[:3]) + (f" and {len(files) - 3} more" if len(files) > 3 else "")

"""Read a file in whichever layout it has."""

import codecs
import re
import sys
from collections import Counter
from contextlib import nullcontext
from pathlib import Path

from kplib import forwarding
from kplib.errors import InputError, unknown, warn
from kplib.problems.instance import Instance
from kplib.problems.layouts import capacities, labelled, sheets, streams, text
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.layouts.columns import NO_CHOICES, NO_HEADER, Choices
from kplib.problems.layouts.plans import PLANS

STANDARD_INPUT = Path("-")
_MARKS = {"decimal-point": ".", "decimal-comma": ","}
_ALIASES = {"csv": "table", "tsv": "table", "xlsx": "table", "sac94": "gk", "pisinger": "kp"}
FORMATS = (*PLANS, "prb", *labelled.READERS, "table", *_MARKS)
# How the files start that are whole, but of a kind that is not read.
_OTHER_KINDS = {
    rb"PK\x03\x04.{26}mimetype": "an OpenDocument file",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!": "a compressed file, which must be unpacked first",
    rb"PAR1\x15": "a Parquet file",
    rb"%PDF": "a PDF file",
    rb'\s*(\{\s*"|\[\s*[\[{])': "JSON",
    rb"(?i)\s*<(\?xml|!doctype|html|table)": "HTML or XML",
    rb"(.*\n)?\s*(param|set)\b[^\n]*:=": "AMPL data",
}
__getattr__ = forwarding.submodules(__name__)


def read_file(
    path: Path, format: str | None = None, capacity: Capacities | None = None, choices: Choices = NO_CHOICES
) -> list[Instance]:
    """Every instance in the file, each under a name of its own. Errors and warnings name the file."""
    layout = None if format is None else _ALIASES.get(str(format).lower(), str(format).lower())
    if layout is not None and layout not in FORMATS:
        raise unknown("format", format, FORMATS)
    mark, shown = _MARKS.get(layout or ""), Path("stdin") if path == STANDARD_INPUT else path
    try:
        instances = _read(file_content(path), None if mark else layout, mark, capacity, choices)
    except text.PlacedError as error:
        raise InputError(f"{shown}, {error}") from None
    except InputError as error:
        raise InputError(f"{shown}: {error}") from None
    return [announced(each, f"{shown}: ") for each in _named(instances, shown)]


def announced(instance: Instance, prefix: str = "") -> Instance:
    """Warn of every doubt about how the instance was read."""
    if not instance.fitting.any():
        instance = instance.doubted("No item fits. Check the units, and which numbers are the weights.")
    for doubt in (instance.read_as or {}).get("warnings", ()):
        warn(prefix + doubt)
    return instance


def file_content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.")
        with nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else path.open("rb") as file:
            size = 0 if path == STANDARD_INPUT else path.stat().st_size  # a pipe has none
            content = b"" if size > text.MAX_BYTES else file.read(size or text.MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file ({error.strerror}).") from None
    if max(size, len(content)) > text.MAX_BYTES:
        raise InputError(f"the file exceeds the size limit of {text.MAX_BYTES >> 20} MB.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook. Save it as xlsx or CSV.")
    return content


def _read(
    content: bytes, layout: str | None, mark: str | None, capacity: Capacities | None, choices: Choices
) -> list[Instance]:
    for start, kind in _OTHER_KINDS.items():
        if re.match(start, content[:2000].removeprefix(codecs.BOM_UTF8), re.DOTALL):
            raise InputError(f"this is {kind}. Save the items as xlsx or CSV, with a row for each.")
    if content.startswith(b"PK\x03\x04"):
        tables = sheets.from_workbook(content, choices)
        found = [table.instance(capacity, mark) for table in tables.values()]
        return found if len(found) == 1 else list(map(Instance.renamed, found, tables))
    if not (decoded := text.decode(content)):
        raise InputError("the file is empty.")
    if choices != NO_CHOICES and layout not in (None, "table"):
        raise InputError(f"only a table has columns to choose, not --format {layout}.")
    layout = "table" if choices != NO_CHOICES else layout or labelled.recognise(decoded)
    if layout in (None, "table") and (table := sheets.from_text(decoded, choices)):
        return [table.instance(capacity, mark)]
    try:
        if layout == "table":
            raise text.at_line(
                1, "no row has a cell for each of --columns." if choices.columns else NO_HEADER
            )
        if layout in labelled.READERS:
            found = [each.noted(layout=layout) for each in labelled.READERS[layout](decoded, mark)]
        else:
            found = streams.read(decoded, layout, mark, capacity is not None)
    except InputError:  # then it may be a table whose headings are not known
        if layout in (None, "table") and (table := sheets.from_text(decoded, choices, by_words=False)):
            return [table.instance(capacity, mark)]
        raise
    return found if capacity is None else [capacities.replaced(each, capacity) for each in found]


def _named(instances: list[Instance], path: Path) -> list[Instance]:
    """Those without a name take the file's, and those that share one are numbered from zero."""
    stem = path.stem if path.suffix[1:2].isalpha() else path.name  # "OR5x100-0.25_1" has no suffix
    names = [stem if each.name == "instance" else each.name for each in instances]
    counts = Counter(names)
    return [
        each.renamed(name if counts[name] == 1 else f"{name}-{position:02}", each.best_known)
        for position, (each, name) in enumerate(zip(instances, names, strict=True))
    ]

"""Read a file in whichever layout it has."""

import codecs
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any

from kplib import forwarding
from kplib.errors import InputError, unknown, warn
from kplib.problems.instance import Instance
from kplib.problems.layouts import capacities, labelled, sheets, sizes, streams, text
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.layouts.columns import NO_CHOICES, NO_HEADER, Choices, Role, roles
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
    path: Path,
    format: str | None = None,
    capacity: Capacities | None = None,
    choices: Choices = NO_CHOICES,
    recognised: Callable[[Instance], Instance] = lambda instance: instance,
) -> list[Instance]:
    """Every instance in the file, each under a name of its own. Errors and warnings name the file."""
    layout = None if format is None else _ALIASES.get(str(format).lower(), str(format).lower())
    if layout is not None and layout not in FORMATS:
        raise unknown("format", format, FORMATS)
    mark, shown = _MARKS.get(layout or ""), Path("stdin") if path == STANDARD_INPUT else path
    request = (None if mark else layout, mark, capacity, choices)
    try:
        instances = _read(file_content(path, partial(_check_sample, *request)), *request)
    except text.PlacedError as error:
        raise InputError(f"{shown}, {error}") from None
    except InputError as error:
        raise InputError(f"{shown}: {error}") from None
    return [announced(recognised(each), f"{shown}: ") for each in _named(instances, shown)]


def announced(instance: Instance, prefix: str = "") -> Instance:
    """Warn of every doubt about how the instance was read."""
    if not instance.fitting.any():
        instance = instance.doubted("No item fits. Check the units, and which numbers are the weights.")
    for doubt in (instance.read_as or {}).get("warnings", ()):
        warn(prefix + doubt)
    return instance


def file_content(path: Path, check_sample: Callable[[str, int], None] = lambda *_: None) -> bytes:
    """The file's bytes, once it is known to be within the limits. See `sizes.check`."""
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.")
        with path.open("rb") if path.is_file() else tempfile.SpooledTemporaryFile(2**24) as file:
            if not path.is_file():  # a pipe can be read only once
                with nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else path.open("rb") as pipe:
                    while file.tell() <= text.MAX_BYTES and file.write(pipe.read(2**20)):
                        pass
            if file.seek(0, 2) > text.MAX_BYTES:
                raise InputError(f"the file exceeds the size limit of {text.MAX_BYTES >> 20} MB.")
            file.seek(0)
            sizes.check(file, check_sample)
            file.seek(0)
            content = file.read()
    except OSError as error:
        raise InputError(f"cannot read the file ({error.strerror}).") from None
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a password-protected workbook. Save it as xlsx or CSV.")
    return content


def _check_sample(
    layout: str | None, mark: str | None, capacity: Capacities | None, choices: Choices, *facts: Any
) -> None:
    """A table has an item on each line, and the sample shows its weights. Other layouts state their size."""
    sample, lines = facts
    if table := sheets.from_text(sample, choices) or sheets.from_text(sample, choices, by_words=False):
        m = max(roles(table.headings).count(Role.WEIGHT), 1)
        with suppress(InputError):
            m = table.instance(capacity, mark).m
        others = len(re.findall(r"(?m)^.*\d", sample)) - len(table.items)
        if layout in (None, "table") and not labelled.recognise(sample) and table.items:
            return text.check_size(lines - others, m, table.place(table.header.number))
    _read(sample.encode(), layout, mark, capacity, choices)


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

"""Read a file in whichever layout it has."""

import codecs
import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from kplib import forwarding
from kplib.errors import InputError, unknown, warn
from kplib.problems.instance import Instance
from kplib.problems.layouts import capacities, labelled, sheets, streams, text
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.layouts.columns import NO_CHOICES, NO_HEADER, Choices
from kplib.problems.layouts.plans import PLANS
from kplib.problems.layouts.sizes import STANDARD_INPUT, ZIP, file_content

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
    layout = "" if format is None else _ALIASES.get(str(format).lower(), str(format).lower())
    if format is not None and layout not in FORMATS:
        raise unknown("format", format, FORMATS)
    mark, shown = _MARKS.get(layout), Path("stdin") if path == STANDARD_INPUT else path
    read = partial(_read, "" if mark else layout, mark, capacity, choices)
    try:
        instances = read(file_content(path, read), 0)
    except InputError as error:
        raise InputError(f"{shown}{',' if isinstance(error, text.PlacedError) else ':'} {error}") from None
    return [announced(recognised(each), f"{shown}: ") for each in _named(instances, shown)]


def announced(instance: Instance, prefix: str = "") -> Instance:
    """Warn of every doubt about how the instance was read."""
    if not instance.fitting.any():
        instance = instance.doubted("No item fits. Check the units, and which numbers are the weights.")
    for doubt in (instance.read_as or {}).get("warnings", ()):
        warn(prefix + doubt)
    return instance


def _read(
    layout: str, mark: str | None, capacity: Capacities | None, choices: Choices, content: bytes, unseen: int
) -> list[Instance]:
    """If the content is only a sample, `unseen` lines with numbers are left out of it."""
    for start, kind in _OTHER_KINDS.items():
        if re.match(start, content[:2000].removeprefix(codecs.BOM_UTF8), re.DOTALL):
            raise InputError(f"this is {kind}. Save the items as xlsx or CSV, with a row for each.")
    if content.startswith(ZIP):
        tables = sheets.from_workbook(content, choices)
        found = [table.instance(capacity, mark) for table in tables.values()]
        return found if len(found) == 1 else list(map(Instance.renamed, found, tables))
    if not (decoded := text.decode(content)):
        raise InputError("the file is empty.")
    if choices != NO_CHOICES and layout not in ("", "table"):
        raise InputError(f"only a table has columns to choose, not --format {layout}.")
    layout = "table" if choices != NO_CHOICES else layout or labelled.recognise(decoded) or ""
    if layout in ("", "table") and (table := sheets.from_text(decoded, choices)):
        return [table.instance(capacity, mark, unseen)]
    try:
        if layout == "table":
            raise text.at_line(1, "no row has all of the --columns." if choices.columns else NO_HEADER)
        if layout in labelled.READERS:
            found = [each.noted(layout=layout) for each in labelled.READERS[layout](decoded, mark)]
        else:
            found = streams.read(decoded, layout, mark, capacity is not None)
    except InputError:  # then it may be a table whose headings are not known
        if layout in ("", "table") and (table := sheets.from_text(decoded, choices, by_words=False)):
            return [table.instance(capacity, mark, unseen)]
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

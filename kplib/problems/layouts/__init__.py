"""Read a file in whichever layout it has."""

from collections import Counter
from pathlib import Path

from kplib import forwarding
from kplib.errors import InputError, unknown
from kplib.problems.instance import Instance
from kplib.problems.layouts import capacities, labelled, sheets, streams, text
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.layouts.columns import NO_HEADER
from kplib.problems.layouts.plans import PLANS

_MARKS = {"decimal-point": ".", "decimal-comma": ","}
_ALIASES = {"csv": "table", "tsv": "table", "xlsx": "table", "sac94": "gk", "pisinger": "kp"}
FORMATS = (*PLANS, "prb", *labelled.READERS, "table", *_MARKS)
__getattr__ = forwarding.submodules(__name__)


def read_file(path: Path, format: str | None = None, capacity: Capacities | None = None) -> list[Instance]:
    """Every instance in the file, each under a name of its own. Errors name the file."""
    layout = None if format is None else _ALIASES.get(str(format).lower(), str(format).lower())
    if layout is not None and layout not in FORMATS:
        raise unknown("format", format, FORMATS)
    mark = _MARKS.get(layout or "")
    try:
        instances = _read(_content(path), None if mark else layout, mark, capacity)
    except text.PlacedError as error:
        raise InputError(f"{path}, {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return _named(instances, path)


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.")
        with path.open("rb") as file:
            content = (
                b"" if (size := path.stat().st_size) > text.MAX_BYTES else file.read(size or text.MAX_BYTES)
            )
    except OSError as error:
        raise InputError(f"cannot read the file ({error.strerror}).") from None
    if size > text.MAX_BYTES:
        raise InputError(f"the file exceeds the size limit of {text.MAX_BYTES >> 20} MB.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls or a password-protected workbook. Save it as plain xlsx or CSV."
        )
    return content


def _read(
    content: bytes, layout: str | None, mark: str | None, capacity: Capacities | None
) -> list[Instance]:
    if content.startswith(b"PK\x03\x04"):
        tables = sheets.from_workbook(content)
        found = [table.instance(capacity, mark) for table in tables.values()]
        return found if len(found) == 1 else list(map(Instance.renamed, found, tables))
    decoded = text.decode(content)
    if not decoded:
        raise InputError("the file is empty.")
    layout = layout or labelled.recognise(decoded)
    if layout in (None, "table") and (table := sheets.from_text(decoded)):
        return [table.instance(capacity, mark)]
    if layout == "table":
        raise text.at_line(1, NO_HEADER)
    if layout in labelled.READERS:
        found = labelled.READERS[layout](decoded, mark)
    else:
        found = streams.read(decoded, layout, mark)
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

"""Load a user's algorithm from a Python file."""

import codecs
import linecache
import sys
import traceback
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from kplib.errors import InputError, unknown


def from_file(path: str, member: str) -> Any:
    """The function or class `member` of a Python file."""
    file = Path(path).expanduser().resolve()
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the algorithm file {path}: {error.strerror}.") from None
    linecache.cache.pop(str(file), None)
    text = ""
    if source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # as PowerShell's `>` saves it
        text = source.decode("utf-16", "replace").replace("\r\n", "\n")
        linecache.cache[str(file)] = len(text), None, text.splitlines(True), str(file)  # for error messages
    members = vars(_run_file(file, text or source))
    if member not in members:
        offered = [name for name, each in members.items() if callable(each) and not name.startswith("_")]
        raise unknown(f"algorithm in {path}", member, offered)
    return members[member]


@cache
def _run_file(file: Path, source: bytes | str) -> ModuleType:
    """Run again whenever the source changes. The module cannot be imported, so it pickles by value."""
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))  # like a script, it may import its neighbours
    module = sys.modules["kplib_user_file"] = ModuleType("kplib_user_file")  # dataclasses look it up
    module.__file__ = str(file)
    try:
        exec(compile(source, str(file), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [
            step.lineno for step in traceback.extract_tb(error.__traceback__) if step.filename == str(file)
        ]
        where = f" in line {lines[-1]}" if lines else ""
        raise InputError(
            f"The algorithm file {file} failed{where}: {type(error).__name__}: {error}"
        ) from error
    finally:
        del sys.modules[module.__name__]
    return module

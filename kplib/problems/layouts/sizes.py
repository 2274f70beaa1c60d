"""Load a file, unless a count of its lines and numbers, taken in chunks, shows that it is past a limit."""

import io
import re
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import IO

from kplib.errors import InputError
from kplib.problems.layouts import text

STANDARD_INPUT = Path("-")
ZIP = b"PK\x03\x04"  # how an xlsx workbook starts
_CHUNK = 2**20
_DIGITS_AS_ZEROS = bytes(ord("0" if byte in b"0123456789." else " ") for byte in range(256))
_NO_DIGIT_OR_LINE_END = bytes(set(range(256)) - set(b"0123456789\n"))


def file_content(path: Path, read_sample: Callable[[bytes, int], object] | None = None) -> bytes:
    """The file's bytes. Of a long text, `read_sample` first gets some lines, and how many are left out."""
    if path.is_dir():
        raise InputError("this is a folder, not a file.")
    try:
        with path.open("rb") if path.is_file() else tempfile.SpooledTemporaryFile(2**24) as file:
            if not path.is_file():  # a pipe can be read only once
                with nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else path.open("rb") as pipe:
                    while file.tell() <= text.MAX_BYTES and file.write(pipe.read(_CHUNK)):
                        pass
            if file.seek(0, io.SEEK_END) > text.MAX_BYTES:
                raise InputError(f"the file exceeds the size limit of {text.MAX_BYTES >> 20} MB.")
            file.seek(0)
            if (start := file.read(4096)).startswith(b"\xd0\xcf\x11\xe0"):
                raise InputError("this is an old .xls, or has a password. Save it as plain xlsx or CSV.")
            if start.startswith(ZIP):
                _check_workbook(file)
            elif read_sample:
                _check_text(file, text.wide_encoding(start) or "utf-8", read_sample)
            file.seek(0)
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read the file ({error.strerror}).") from None


def _check_text(file: IO[bytes], encoding: str, read_sample: Callable[[bytes, int], object]) -> None:
    """The first and last lines show a table's constraints, or the size that another layout states."""
    file.seek(0)
    stream, head, tail, lines, count = io.TextIOWrapper(file, encoding, "replace"), b"", b"", 0, 0
    while chunk := (stream.read(_CHUNK) + stream.readline(_CHUNK)).encode():
        head, tail = head or chunk, (tail + chunk)[-_CHUNK:]
        lines += _lines_with_numbers(chunk)
        count += (b" " + chunk).translate(_DIGITS_AS_ZEROS).count(b" 0")
    stream.detach()  # or it would close the file
    if count > text.MAX_ITEMS:
        sample = b"\n".join(head.splitlines()[:120] + tail.rstrip().splitlines()[1:][-3:])
        try:
            read_sample(sample, lines - _lines_with_numbers(sample))
        except InputError as error:  # a false claim, like any other fault, is found with the whole file
            if isinstance(error, text.TooLarge) and error.weights <= count:
                raise


def _lines_with_numbers(chunk: bytes) -> int:
    return (b"\n" + chunk).translate(_DIGITS_AS_ZEROS, _NO_DIGIT_OR_LINE_END).count(b" 0")


def _check_workbook(file: IO[bytes]) -> None:
    """Every filled column but one counts as a weight. The few tags cut between chunks are not counted."""
    with suppress(zipfile.BadZipFile, zlib.error, EOFError), zipfile.ZipFile(file) as archive:
        if sum(part.file_size for part in archive.infolist()) > text.MAX_BYTES:
            raise InputError(f"unpacked, the workbook exceeds the size limit of {text.MAX_BYTES >> 20} MB.")
        for part in (archive.open(name) for name in archive.namelist() if "worksheets/" in name):
            rows, values = 0, 0
            while chunk := part.read(_CHUNK):
                rows += len(re.findall(rb"</(?:\w+:)?row>", chunk))
                values += len(re.findall(rb"</(?:\w+:)?(?:v|is)>", chunk))
            rows = max(min(rows, values // 2), 1)
            text.check_size(rows - 2, max(round(values / rows) - 1, 1), "one sheet")  # less header, capacity

"""Refuse a file that is past a limit before it is loaded, by counting its lines and numbers in chunks."""

import re
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import IO

import numpy as np

from kplib.errors import InputError
from kplib.problems.layouts import text

_CHUNK = 2**20
_IS_DIGIT = bytes(byte in b"0123456789." for byte in range(256))
_NO_DIGIT_OR_LINE_END = bytes(set(range(256)) - set(b"0123456789\r\n"))


def check(file: IO[bytes], check_sample: Callable[[str, int], None]) -> None:
    """`check_sample` gets the first and last lines of a long text, and how many lines have a number."""
    head, tail, lines, count = file.read(_CHUNK), b"", 0, 0
    if head.startswith(b"PK\x03\x04"):
        return _check_workbook(file)
    if len(chunk := head) < _CHUNK:
        return
    while chunk:
        lines += _runs(tail[-99:], chunk, _NO_DIGIT_OR_LINE_END)
        count += _runs(tail[-2:], chunk, b"\0")
        tail, chunk = (tail + chunk)[-_CHUNK:], file.read(_CHUNK)
    try:
        first, last = (text.decode(part).split("\n") for part in (head, head[:4] + tail))
        check_sample("\n".join((first[:-1] or first)[:120] + last[1:][-3:]), lines)
    except InputError as error:  # a false claim, like any other fault, is found with the whole file
        if isinstance(error, text.TooLarge) and error.weights <= count:
            raise


def _runs(before: bytes, chunk: bytes, ignored: bytes) -> int:
    """How many runs of digits begin in the chunk, once the `ignored` bytes are gone."""
    last = before.translate(_IS_DIGIT, ignored)[-1:] or b"\1" * bool(before) or b"\0"
    is_digit = np.frombuffer(last + chunk.translate(_IS_DIGIT, ignored), bool)
    return int(np.count_nonzero(is_digit[1:] > is_digit[:-1]))


def _check_workbook(file: IO[bytes]) -> None:
    with suppress(zipfile.BadZipFile, zlib.error, EOFError), zipfile.ZipFile(file) as archive:
        if sum(part.file_size for part in archive.infolist()) > text.MAX_BYTES:
            raise InputError(f"unpacked, the workbook exceeds the size limit of {text.MAX_BYTES >> 20} MB.")
        for part in (archive.open(name) for name in archive.namelist() if "worksheets/" in name):
            rows, values, rest = 0, 0, b""
            while chunk := part.read(_CHUNK):
                whole, _, rest = (rest + chunk).rpartition(b"<")  # so that no tag is cut in two
                rest = b"<" + rest
                rows += len(re.findall(rb"</(?:\w+:)?row>", whole))
                values += len(re.findall(rb"</(?:\w+:)?(?:v|is)>", whole))
            rows = max(min(rows, values // 2), 1)
            text.check_size(rows - 2, max(values // rows - 1, 1), "one sheet")  # less header and capacity

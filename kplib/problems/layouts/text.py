"""What every reader shares: decoding, the size limit, and errors that know their place in the file."""

import logging
import re
import unicodedata
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE

from kplib.errors import InputError

MAX_ITEMS = 2_000_000
MAX_WEIGHTS = 20_000_000
MAX_BYTES = 512 * 2**20

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]|\x1b\\[[0-9;]*m")  # and terminal colours


class PlacedError(InputError):
    """Its message starts with a place, such as "line 3: ", to which the file's name is prefixed."""


class TooLarge(PlacedError):
    """The input is past a size limit, with so many `weights` by its own account."""

    weights = 0


def at_line(line: int, cause: str) -> PlacedError:
    return PlacedError(f"line {line}: {cause}")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def check_size(n: int, m: int, place: str) -> None:
    if n > MAX_ITEMS or n * m > MAX_WEIGHTS:
        limit = f"the size limit of {MAX_ITEMS:,} items and {MAX_WEIGHTS:,} weights"
        error = TooLarge(f"{place}: {n:,} items in {m:,} constraint(s) exceed {limit}.")
        error.weights = n * m
        raise error


def clean(text: str) -> str:
    """Without the characters that cannot be seen, and with ordinary spaces."""
    if text.isascii() and "\x1b" not in text:
        return text
    return unicodedata.normalize("NFC", re.sub("[\xa0\u202f]", " ", _INVISIBLE.sub("", text)))


def decode(content: bytes) -> str:
    """The text of a file, with "\\n" for every line end."""
    wide = wide_encoding(content)
    try:
        text = content.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(f"the {wide} text is damaged or truncated at byte {error.start}.") from None
        text = _from_code_page(content.removeprefix(BOM_UTF8))
    text = clean(text.replace("\r\n", "\n").replace("\r", "\n"))
    if "```" in text:  # pasted from a chat or a README
        text = re.sub(r"(?m)^```\w*$", "", text)
    text = text.rstrip().removesuffix("\x1a")  # DOS ended files with Ctrl-Z
    if control := re.search("[\0-\x08]", text):
        cause = "this is binary data, not text or an xlsx workbook. Save the table as CSV."
        raise at_line(line_of(text, control.start()), cause)
    return text


def wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark. Without one, UTF-16 shows in the zero half of each ASCII character."""
    if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE, BOM_UTF32_BE)):  # BOM_UTF32_LE begins like the first
        return "utf-32" if content.startswith((BOM_UTF32_LE, BOM_UTF32_BE)) else "utf-16"
    even, odd = content[0:4096:2], content[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _from_code_page(content: bytes) -> str:
    """Digits are the same in every code page, so the choice can only affect the spelling of names."""
    mostly = content.decode("utf-8", errors="surrogateescape")
    stray = re.compile("[\udc80-\udcff]")
    if len(stray.findall(mostly)) < len(re.findall("[\xa0-\u052f\u2000-\ud7ff]", mostly)) / 2:
        return stray.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), mostly)
    if re.search(rb"[\x80-\xff]{4}", content):  # whole words outside ASCII: not a Western language
        from charset_normalizer import from_bytes

        pages = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "cp950", "gb18030"]
        foreign = re.findall(rb"[\x80-\xff]+", content)
        if all(re.fullmatch("[А-ЯЁ]?[а-яё]*", word.decode("cp1251", "replace")) for word in foreign):
            pages = ["cp1251"]  # the library takes a few short Russian words for Korean
        if best := from_bytes(content, cp_isolation=pages).best():
            notice = "The file is not Unicode; reading it as %s. If names look wrong, save it as UTF-8."
            logging.getLogger("kplib").warning(notice, best.encoding)
            return str(best)
    return content.decode("cp1252", errors="replace")

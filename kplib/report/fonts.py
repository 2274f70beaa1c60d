"""A small cut of Matplotlib's own font, and a spelling for the names that it cannot draw.

Each PDF embeds the letters that it uses. Picking them from the whole font would add half to the time.
"""

import io
import unicodedata
import zlib
from functools import cache
from pathlib import Path

import matplotlib
from anyascii import anyascii
from matplotlib import font_manager

from kplib import atomic
from kplib.folders import user_cache

WHOLE = "DejaVu Sans"
_CUT = "Kplib Sans"  # the font's licence asks that a changed font take another name
_LETTERS = "".join(map(chr, range(32, 127))) + "−–†‡×≈½±·éφλ≤≥"
_FILES = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")


@cache
def families() -> list[str]:
    """Matplotlib takes a letter from the second family when the first lacks it."""
    try:
        for path in [_cut(name) for name in _FILES]:
            font_manager.fontManager.addfont(path)
    except (OSError, RuntimeError):  # a cache that is damaged or cannot be written only costs time
        return [WHOLE]
    return [_CUT, WHOLE]


def drawable(text: str) -> str:
    """Transliterate what the font lacks, such as Chinese, and what Matplotlib may write backwards."""
    if text.isascii():
        return text
    font = font_manager.get_font(_original(_FILES[0]))
    return "".join(
        each
        if font.get_char_index(ord(each)) and unicodedata.bidirectional(each) not in ("R", "AL")
        else anyascii(each)
        for each in text
    )


def _original(name: str) -> Path:
    return Path(matplotlib.get_data_path(), "fonts", "ttf", name)


def _cut(name: str) -> Path:
    path = user_cache() / "fonts" / f"{matplotlib.__version__}-{zlib.crc32(_LETTERS.encode()):x}" / name
    if not path.is_file():
        from fontTools import subset

        options = subset.Options(legacy_kern=True, glyph_names=True, notdef_outline=True)
        options.name_IDs = ["*"]
        options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM"]
        file, cutter = io.BytesIO(), subset.Subsetter(options)
        with subset.load_font(_original(name), options) as font:
            cutter.populate(text=_LETTERS)
            cutter.subset(font)
            for record in font["name"].names:
                if record.nameID in (1, 3, 4, 6, 16):  # the family's and the face's names
                    record.string = str(record).replace("DejaVu", _CUT.split()[0])
            font.save(file)
        atomic.write(path, file.getvalue())
    return path

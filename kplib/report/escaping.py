"""Keep a name as text in each format that we write, whatever characters it has."""

import html
import re
import unicodedata
from collections.abc import Mapping

from anyascii import anyascii

_NUMBER = re.compile(r"[-+]?\d[\d.]*(e[-+]?\d+)?%?")
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # after \\ these would start its arguments
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "–": "--",
    "†": r"\dag{}",
    "≈": r"$\approx$",
    "‡": r"\ddag{}",
    "⇄": r"$\rightleftharpoons$",
    "½": r"$\frac{1}{2}$",
    "⊕": r"$\oplus$",
    "⊖": r"$\ominus$",
    "✓": r"$\surd$",
    "✗": r"$\times$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
}
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau "
_GREEK += "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
_LATEX |= {
    letter: f"$\\{name}$"
    for letter, name in zip("αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)
}
# For a user's article, which may have LaTeX's first font encoding.
ARTICLE_SIGNS = {"<": "$<$", ">": "$>$", "|": "$|$", "−": "$-$"}


def _one_line(text: str) -> str:
    return " ".join(text.split())


def to_html(text: str) -> str:
    # Jupyter would typeset what stands between two dollars, or after "\(", unless an element parts them.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def to_markdown(text: str) -> str:
    marked = re.sub(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", _one_line(text))
    return html.escape(marked, quote=False)


def to_latex(text: str, signs: Mapping[str, str] | None = None) -> str:
    """For pdflatex, so letters of other scripts are transliterated. `signs` come before the usual rules."""
    characters = unicodedata.normalize("NFC", _one_line(text))
    return "".join((signs or {}).get(each) or _latex_character(each) for each in characters)


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    accented = unicodedata.normalize("NFD", character)[0].isascii()
    if character.isprintable() and (character <= "ÿ" or (character <= "ž" and accented)):
        return character
    if unicodedata.category(character)[0] in "LM":
        return "".join(map(_latex_character, anyascii(character)))
    return f"<U+{ord(character):04X}>"  # pdflatex has no glyph for it


def to_csv(text: str) -> str:
    """A spreadsheet would run text that starts like a formula; an apostrophe stops it."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    risky &= text not in ("+", "=")  # the marks of a test
    return "'" + text if risky else text

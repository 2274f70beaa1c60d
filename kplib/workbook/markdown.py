"""A notebook's Markdown as HTML, with equations as MathML and with the anchors that JupyterLab makes."""

import html
import re
from collections.abc import Mapping
from typing import Any

import mistune
from latex2mathml.converter import convert
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

_MATH = (
    r"\$\$(?P<block>[\s\S]+?)\$\$|(?P<environment>\\begin\{(?P<kind>\w+\*?)\}[\s\S]+?\\end\{(?P=kind)\})"
    r"|\$(?P<inline>(?:[^$\\\n]|\\.)+)\$"
)
# Code and an escaped dollar come first, so that no equation is found inside them.
_CODE_OR_MATH = re.compile(rf"(?P<ticks>`+)[\s\S]*?(?P=ticks)|\\\$|{_MATH}")
_PLACE = re.compile("\ue000(\\d+)\ue001")  # private characters hold an equation's place


def markdown_to_html(source: str, attachments: Mapping[str, Mapping[str, str]] | None = None) -> str:
    """`attachments` are those of the cell: base64 data by name and media type."""
    equations: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        block = found["block"] or found["environment"]
        if not (block or found["inline"]):
            return found[0]
        equations.append(_mathml(block or found["inline"], "block" if block else "inline"))
        return f"\ue000{len(equations) - 1}\ue001"

    parse = mistune.create_markdown(
        renderer=_Renderer(escape=False, allow_harmful_protocols=["attachment:"]),
        plugins=["table", "strikethrough", "url"],
    )
    text = str(parse(_CODE_OR_MATH.sub(set_aside, source)))
    for name, data in (attachments or {}).items():
        for media_type, encoded in data.items():
            text = text.replace(f'"attachment:{name}"', f'"data:{media_type};base64,{encoded}"')
    return _PLACE.sub(lambda place: equations[int(place[1])], text)


def code_to_html(source: str, language: str = "python") -> str:
    try:
        return highlight(source, get_lexer_by_name(language), HtmlFormatter())
    except ClassNotFound:
        return f'<div class="highlight"><pre>{html.escape(source)}</pre></div>'


class _Renderer(mistune.HTMLRenderer):
    def heading(self, text: str, level: int, **attrs: Any) -> str:
        anchor = re.sub(f"<[^>]*>|{_PLACE.pattern}", "", text).replace(" ", "-")
        return f'<h{level} id="{anchor}">{text}</h{level}>\n'

    def block_code(self, code: str, info: str | None = None) -> str:
        return code_to_html(code, info or "text")


def _mathml(latex: str, display: Any) -> str:
    try:
        return convert(latex.replace("{aligned}", "{align*}"), display=display)
    except Exception:  # the converter's errors share no base class; one bad formula must not cost the page
        return f"<code>{html.escape(latex)}</code>"

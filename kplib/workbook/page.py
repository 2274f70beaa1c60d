"""An executed notebook as one HTML file that loads nothing: no scripts, and equations as MathML."""

import html
import logging
from typing import Any

from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode

_TEMPLATE = """
{%- extends "index.html.j2" -%}
{%- block html_head_js -%}{%- endblock -%}
{%- block jupyter_widgets -%}{%- endblock -%}
{%- block html_head_js_mathjax -%}{%- endblock -%}
{%- block html_head_js_mermaidjs -%}{%- endblock -%}
{%- block html_head_css -%}
<style>
main { max-width: 72rem; margin: auto; }
math { font-size: 1.1em; }
math[display="block"] { margin: 0.8em 0; padding: 0.2em 0; overflow: auto hidden; }
mtd[columnalign="left"] { text-align: left; justify-items: start; }
mtd[columnalign="right"] { text-align: right; justify-items: end; }
</style>
{%- endblock -%}
"""


def to_html(notebook: NotebookNode, title: str) -> str:
    quiet = logging.Logger("kplib.page", logging.ERROR)
    exporter = HTMLExporter(
        raw_template=_TEMPLATE,
        filters={"markdown2html": _markdown},
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        log=quiet,
    )
    return exporter.from_notebook_node(notebook, {"metadata": {"name": title}})[0]


def _markdown(source: str) -> str:
    return MarkdownWithMath(renderer=_MathRenderer(escape=False)).render(source)


class _MathRenderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return _mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return _mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return _mathml(rf"\begin{{{name}}}{body}\end{{{name}}}", "block")


def _mathml(latex: str, display: Any) -> str:
    try:
        return convert(latex.replace("{aligned}", "{align*}"), display=display)
    except Exception:  # the converter's errors share no base class; one bad formula must not cost the page
        return f"<code>{html.escape(latex)}</code>"

"""An executed notebook as one HTML file that loads nothing: no scripts, and equations as MathML."""

import html
import logging
import re
from typing import Any

from bs4 import BeautifulSoup
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode

from kplib import papers
from kplib.workbook import NOTEBOOKS

_TEMPLATE = """
{%- extends "index.html.j2" -%}
{%- block html_head_js -%}{%- endblock -%}
{%- block jupyter_widgets -%}{%- endblock -%}
{%- block html_head_js_mathjax -%}{%- endblock -%}
{%- block html_head_js_mermaidjs -%}{%- endblock -%}
{%- block html_head_css -%}
{{ resources.include_css("static/theme-dark.css") | string
   | replace('type="text/css"', 'media="screen and (prefers-color-scheme: dark)"', 1) | safe }}
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark; }
main, nav { max-width: 62rem; margin: auto; }
nav { font: 15px/1.7 system-ui, sans-serif; padding: 0 1rem; }
nav a { color: var(--jp-content-link-color); } summary { cursor: pointer; }
main > details > summary { font: 13px/2 system-ui, sans-serif; padding-left: 0.5rem; }
.jp-RenderedHTMLCommon { font-size: 15px; overflow-x: auto; }
.jp-RenderedHTMLCommon table { table-layout: auto; }
.jp-RenderedImage img, .jp-RenderedHTMLCommon img { max-width: 100%; height: auto; }
.jp-InputArea-editor .highlight pre { white-space: pre-wrap; overflow-wrap: anywhere; }
.jp-Collapser, .jp-InputPrompt { display: none !important; }
@media (max-width: 40rem) {
  body.jp-Notebook { padding: 0.5rem !important; }
  .jp-RenderedHTMLCommon { padding-right: 0; }
  .jp-RenderedHTMLCommon div > table { width: max-content; max-width: 42rem; }
}
math { font-size: 1.1em; }
math[display="block"] { margin: 0.8em 0; padding: 0.2em 0; overflow: auto hidden; }
mtd[columnalign="left"] { text-align: left; justify-items: start; }
mtd[columnalign="right"] { text-align: right; justify-items: end; }
</style>
{%- endblock -%}
{%- block codecell -%}
{%- set tag = cell.metadata.get("tags", []) | select("in", ["parameters", "injected-parameters"]) | first -%}
{%- if tag -%}
<details><summary>{{ "Parameters" if tag == "parameters" else "Changed for this run" }}</summary>
{{ super() }}</details>
{%- else -%}{{ super() }}{%- endif -%}
{%- endblock -%}
{%- block body_loop -%}{{ resources.navigation | safe }}{{ super() }}{%- endblock -%}
"""


def to_html(notebook: NotebookNode, title: str) -> str:
    attachments = {
        name: data for cell in notebook.cells for name, data in cell.get("attachments", {}).items()
    }
    quiet = logging.Logger("kplib.page", logging.ERROR)
    exporter = HTMLExporter(
        raw_template=_TEMPLATE,
        filters={"markdown2html": lambda source: markdown_to_html(source, attachments=attachments)},
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        log=quiet,
    )
    resources = {"metadata": {"name": title}, "navigation": _navigation(notebook, title)}
    return exporter.from_notebook_node(notebook, resources)[0]


def markdown_to_html(source: str, anchors: bool = True, attachments: Any = None) -> str:
    renderer = _MathRenderer(escape=False, exclude_anchor_links=not anchors, attachments=attachments or {})
    return MarkdownWithMath(renderer=renderer).render(source)


def _navigation(notebook: NotebookNode, title: str) -> str:
    """Links to the other pages, and this page's contents."""
    pages = ['<a href="../index.html">All results</a>']
    for name in sorted(NOTEBOOKS, key=lambda name: name != "overview"):
        text = name.upper() if name in papers.NAMES else name.capitalize()
        pages.append(f"<b>{text}</b>" if name == title else f'<a href="../{name}/{name}.html">{text}</a>')
    prose = "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    headings = BeautifulSoup(
        markdown_to_html("\n".join(re.findall("^## .*", prose, re.MULTILINE))), "html.parser"
    )
    items = "".join(
        f'<li><a href="#{each["id"]}">{html.escape(each.text.rstrip("¶"))}</a></li>'
        for each in headings.find_all("h2")
    )
    contents = f"<details><summary>Contents</summary><ol>{items}</ol></details>" * bool(items)
    return f"<nav>{' · '.join(pages)}{contents}</nav>"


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

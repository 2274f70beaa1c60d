"""An executed notebook as one HTML file that loads nothing."""

import base64
import html
import re

from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from kplib import papers
from kplib.report.pages import document
from kplib.workbook import NOTEBOOKS
from kplib.workbook.markdown import code_to_html, markdown_to_html

_FOLDED = {"parameters": "Parameters", "injected-parameters": "Changed for this run"}  # by a cell's tag
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_STYLE = """
pre { font-size: 0.82rem; line-height: 1.35; white-space: pre-wrap; overflow-wrap: anywhere }
.highlight pre { background: #8881; padding: 0.5rem 0.7rem; border-radius: 3px }
.markdown { overflow-x: auto } .markdown th, .markdown td { text-align: left }
math { font-size: 1.1em }
math[display="block"] { margin: 0.8em 0; padding: 0.2em 0; overflow: auto hidden }
mtd[columnalign="left"] { text-align: left; justify-items: start }
mtd[columnalign="right"] { text-align: right; justify-items: end }
"""


def to_html(notebook: NotebookNode, title: str) -> str:
    """The page of the notebook whose name is `title`."""
    body = "\n".join(map(_cell, notebook.cells))
    colours = "".join(
        f"@media (prefers-color-scheme: {scheme}) {{"
        + "".join(HtmlFormatter(style=style).get_token_style_defs(".highlight"))
        + "}\n"
        for scheme, style in (("light", "default"), ("dark", "github-dark"))
    )
    return document(title, f"{_navigation(body, title)}\n<main>\n{body}\n</main>", _STYLE + colours)


def _cell(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return f'<div class="markdown">{markdown_to_html(cell.source, cell.get("attachments"))}</div>'
    if cell.cell_type != "code" or not cell.source.strip():
        return ""
    text = code_to_html(cell.source) + "\n".join(map(output_to_html, cell.outputs))
    summary = next(filter(None, map(_FOLDED.get, cell.metadata.get("tags", ()))), None)
    return f"<details><summary><small>{summary}</small></summary>{text}</details>" if summary else text


def output_to_html(output: NotebookNode) -> str:
    """The richest form of a cell's output that a page can show."""
    data = output.get("data", {})
    if "text/html" in data:
        return f"<div>{data['text/html']}</div>"
    for kind in ("image/png", "image/jpeg", "image/svg+xml"):
        if kind in data:
            encoded = base64.b64encode(data[kind].encode()).decode() if "svg" in kind else data[kind].strip()
            shown = output.get("metadata", {}).get(kind, {})
            about = "".join(f' {k}="{html.escape(str(shown[k]))}"' for k in ("width", "alt") if k in shown)
            return f'<div><img src="data:{kind};base64,{encoded}"{about}></div>'
    if source := data.get("text/markdown") or data.get("text/latex"):
        return markdown_to_html(source)
    text = data.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", ()))
    return f"<pre>{html.escape(_COLOUR_CODE.sub('', text))}</pre>" if text else ""


def _navigation(body: str, title: str) -> str:
    """Links to the other pages, and this page's contents."""
    pages = ['<a href="../index.html">All results</a>']
    for name in sorted(NOTEBOOKS, key=lambda name: name != "overview"):
        text = name.upper() if name in papers.NAMES else name.capitalize()
        pages.append(f"<b>{text}</b>" if name == title else f'<a href="../{name}/{name}.html">{text}</a>')
    headings = re.findall('<h2 id="([^"]*)">(.*?)</h2>', body)
    items = "".join(f'<li><a href="#{anchor}">{text}</a></li>' for anchor, text in headings)
    contents = f"<details><summary>Contents</summary><ol>{items}</ol></details>" * bool(items)
    return f"<nav>{' · '.join(pages)}{contents}</nav>"

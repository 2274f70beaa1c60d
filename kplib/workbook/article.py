"""The executed overview as a PDF article. Typst sets it, so no LaTeX is needed."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import unquote

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from kplib.workbook.markdown import markdown_to_html

_LOOK = """
#set document(title: "Do the papers replicate?", author: "The kplib authors", date: none)
#set page(paper: "a4", margin: 2.2cm, numbering: "1")
#set text(size: 10.5pt, lang: "en")
#set par(justify: true)
#show heading.where(level: 1): set text(size: 20pt)
#show heading: set block(above: 1.4em, below: 0.9em)
#show table: set text(size: 8.5pt)
#show table: set par(justify: false)
#show table.cell.where(y: 0): strong
#set table(stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.3pt + luma(200) }), inset: 4pt)
"""
_UNBROKEN_ROWS = 5  # a longer table may run on to the next page
_WRAPPERS = {
    **dict.fromkeys(("b", "strong"), "strong("),
    **dict.fromkeys(("i", "em"), "emph("),
    **{f"h{level}": f"heading(level: {level}, " for level in (1, 2, 3)},
    "p": "block(",
    "small": "text(size: 8.5pt, ",
}


def to_pdf(notebook: NotebookNode, folder: Path) -> bytes:
    """`folder` is where the notebook's links to pictures start."""
    import typst

    pictures: dict[str, bytes] = {}

    def children(tag: Tag) -> str:
        """Typst code, so that no character of the text is ever markup."""
        parts = [
            convert(each) if isinstance(each, Tag) else _quoted(each.text)
            for each in tag.children
            if each != "\n"
        ]
        return "{" + "; ".join(["[]", *parts]) + "}"

    def convert(tag: Tag) -> str:
        if tag.name == "details" or "kplib-links" in tag.get_attribute_list("class"):
            return "[]"
        if tag.name == "p" and tag.b and tag.b.text == tag.text.strip():  # a table's title
            return f"block(sticky: true, {children(tag)})"
        if tag.name in _WRAPPERS:
            return f"{_WRAPPERS[tag.name]}{children(tag)})"
        if tag.name in ("ul", "ol"):
            items = ", ".join(map(children, tag.find_all("li", recursive=False)))
            return f"{'list' if tag.name == 'ul' else 'enum'}({items})"
        if tag.name == "table":
            header, *body = (
                ", ".join(map(children, row.find_all(["th", "td"]))) for row in tag.find_all("tr")
            )
            table = f"table(columns: {_widths(tag)}, table.header({header}), {', '.join(body)})"
            return f"block(breakable: {json.dumps(len(body) > _UNBROKEN_ROWS)}, {table})"
        if tag.name == "img":
            name = f"picture-{len(pictures)}.png"
            pictures[name] = (folder / unquote(str(tag["src"]))).read_bytes()
            return f'align(center, image("{name}", width: 100%))'
        if tag.name == "a" and str(tag.get("href")).startswith("https://"):
            return f"link({_quoted(str(tag['href']))}, {children(tag)})"
        return (
            f"raw({_quoted(tag.text)})"
            if tag.name == "code"
            else "linebreak()"
            if tag.name == "br"
            else children(tag)
        )

    source = _LOOK + "#" + children(BeautifulSoup(_html(notebook), "html.parser"))
    with TemporaryDirectory() as scratch:
        for name, content in {"main.typ": source.encode(), **pictures}.items():
            Path(scratch, name).write_bytes(content)
        return typst.compile(str(Path(scratch, "main.typ")), ignore_system_fonts=True)


def _html(notebook: NotebookNode) -> str:
    parts = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(markdown_to_html(cell.source))
        parts += [output.get("data", {}).get("text/html", "") for output in cell.get("outputs", ())]
    return "".join(parts)


def _widths(table: Tag) -> str:
    """A column of sentences gets most of the room, and one of counts still fits its heading's words."""
    header, *rows = ([cell.text for cell in row.find_all(["th", "td"])] for row in table.find_all("tr"))
    columns = zip([max(text.split() or [""], key=len) for text in header], *rows, strict=True)
    sizes = [min(max(map(len, column)), 60) for column in columns]
    sizes[0] += 3  # names in bold capitals are wide
    return "(" + "".join(f"{size + 6}fr, " for size in sizes) + ")"


def _quoted(text: str) -> str:
    return json.dumps(text.replace("\n", " "), ensure_ascii=False)

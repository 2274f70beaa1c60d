"""HTML and saved tables as code for Typst. Text is always a quoted string, so none of it is ever markup."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

from bs4 import BeautifulSoup, Tag

from kplib.report.figures import Picture

_UNBROKEN_LINES = 24  # a longer table may run on to the next page
_LINE = 160  # characters of an appendix's table that fit across the page
_WRAPPERS = {
    **dict.fromkeys(("b", "strong"), "strong("),
    **dict.fromkeys(("i", "em"), "emph("),
    **{f"h{level}": f"heading(level: {level - 1}, " for level in (2, 3, 4)},
    "h1": "front(",
    "p": "block(",
    "small": "text(size: 8.5pt, ",
}
_CELL = re.compile(r"(.*?) ?(\([-\d<.][^ ]*\)†?)?")  # our value, and the printed one


class Typesetter:
    """Links to pictures start in `folder`. `files` gathers those that the code needs, by name."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.files: dict[str, bytes] = {}

    def code(self, markup: str) -> str:
        page = BeautifulSoup(markup, "html.parser")
        for hidden in page.find_all(class_="kplib-links"):
            hidden.decompose()
        for fold in page.find_all("details"):
            # A long table has its first rows in view, and all of them in a fold.
            preview = fold.find_previous_sibling()
            if fold.table and fold.text.startswith("Show all") and preview and preview.table:
                preview.table.replace_with(fold.table)
            fold.extract()
        return self._children(page)

    def _children(self, tag: Tag) -> str:
        return joined(
            self._convert(each) if isinstance(each, Tag) else quoted(each.text)
            for each in list(tag.children)
            if each != "\n" and not (isinstance(each, Tag) and _belongs_to_a_table(each))
        )

    def _convert(self, tag: Tag) -> str:
        if tag.name in _WRAPPERS:
            return self._children(tag) if tag.img else f"{_WRAPPERS[tag.name]}{self._children(tag)})"
        if tag.name in ("ul", "ol"):
            items = ", ".join(map(self._children, tag.find_all("li", recursive=False)))
            return f"{'list' if tag.name == 'ul' else 'enum'}({items})"
        if tag.name == "table":
            return self._table(tag)
        if tag.name == "img":
            return self._picture(tag)
        if tag.name == "a" and str(tag.get("href")).startswith("https://"):
            return f"link({quoted(str(tag['href']))}, {self._children(tag)})"
        if tag.name == "code":
            return f"raw({quoted(tag.text)})"
        return "linebreak()" if tag.name == "br" else self._children(tag)

    def _table(self, tag: Tag) -> str:
        header, *rows = (row.find_all(["th", "td"]) for row in tag.find_all("tr"))
        frame = tag.parent if tag.parent and tag.parent.name == "div" else tag
        title, notes = _title_before(frame), frame.find_next_sibling()
        cells = [array(map(self._children, part)) for part in (header, [c for row in rows for c in row])]
        columns = _widths([[cell.text for cell in row] for row in (header, *rows)])
        groups = _groups([row[0].text for row in rows])
        table = f"ruled({cells[0]}, {cells[1]}, {groups}, columns: {columns}, align: left)"
        note = notes.text if notes and _is_note(notes) else ""
        return _figure(table, title.text if title else "", note, 2 * len(rows))  # rows of text wrap

    def _picture(self, tag: Tag) -> str:
        path = self.folder / unquote(str(tag["src"]))
        if not (picture := Picture.load(path.with_suffix(""), str(tag.get("alt", "")))):
            return "[]"
        name = f"picture-{len(self.files)}.pdf"
        self.files[name] = picture.pdf
        return f'picture("{name}", {picture.title_height / picture.image.width}, {quoted(picture.title)})'


def _title_before(frame: Tag) -> Tag | None:
    """A table's title is a paragraph that is all bold. A notice may stand between the two."""
    before: Iterator[Tag] = iter(frame.find_previous_siblings(limit=2))
    return next((tag for tag in before if _is_title(tag)), None)


def _is_title(tag: Tag) -> bool:
    return tag.name == "p" and any(b.text == tag.text.strip() for b in tag.find_all(["b", "strong"]))


def _is_note(tag: Tag) -> bool:
    return tag.name == "p" and tag.small is not None and tag.small.text == tag.text


def _belongs_to_a_table(tag: Tag) -> bool:
    """As its title or its notes, which go into its figure."""
    if _is_title(tag):
        return any(map(_is_table, tag.find_next_siblings(limit=2)))
    return _is_note(tag) and any(map(_is_table, tag.find_previous_siblings(limit=1)))


def _is_table(tag: Tag) -> bool:
    return tag.name == "table" or (tag.name == "div" and tag.find("table", recursive=False) is not None)


def saved_table(path: Path) -> str:
    """A paper's table, from the Markdown that `Table.save` wrote."""
    blocks = path.read_text(encoding="utf-8").strip().split("\n\n")
    grid = next(block for block in blocks if block.startswith("|"))
    header, rule, *lines = (re.split(r"(?<!\\)\|", line)[1:-1] for line in grid.splitlines())
    rows = [[_value(cell.strip()) for cell in line] for line in lines]
    across = sum(
        2 + max([*map(len, name.split()), *(len(ours + printed) for ours, _, printed in column)])
        for name, *column in zip(header, *rows, strict=True)
    )
    cells = array(array(f"({quoted(a)}, {json.dumps(b)}, {quoted(c)})" for a, b, c in row) for row in rows)
    align = array("left" if each.startswith(":") else "right" for each in rule)
    table = (
        f"beside({quoted(_plain(blocks[0]))}, {array(quoted(_plain(name)) for name in header)}, {cells}, "
        f"{_groups([row[0][0] for row in rows])}, {json.dumps(across > _LINE)}, "
        f"columns: {len(header)}, align: {align})"
    )
    notes = " ".join(_plain(block.removeprefix("> ")) for block in blocks[1:] if block != grid)
    return _figure(table, _plain(blocks[0]), notes, len(rows))


def _value(cell: str) -> tuple[str, bool, str]:
    parts = _CELL.fullmatch(_plain(cell))
    ours, printed = parts.groups("") if parts else (cell, "")
    ours = re.sub(r"[01]{25}(?=[01])", "\\g<0>\N{ZERO WIDTH SPACE}", ours)  # a selection may be long
    return re.sub(r"^(\W) ", "\\1\N{NO-BREAK SPACE}", ours), "**" in cell, printed


def _plain(markdown: str) -> str:
    return html.unescape(re.sub(r"\\(.)|\*\*", r"\1", markdown.strip()))


def _figure(table: str, title: str, notes: str, lines: int) -> str:
    figure = f"figure(kind: table, caption: {quoted(title)}, {{{table}; notes({quoted(notes)})}})"
    return f"block(breakable: {json.dumps(lines > _UNBROKEN_LINES)}, width: 100%, above: 1.5em, {figure})"


def _groups(first_column: Sequence[str]) -> str:
    """The rows, counted from the header, that start a group: its later rows have a blank first cell."""
    return array(str(y) for y, text in enumerate(first_column, start=1) if text and y > 1)


def _widths(rows: Sequence[Sequence[str]]) -> str:
    """A column of sentences gets most of the room, and each column fits its longest word."""
    sizes = []
    for header, *cells in zip(*rows, strict=True):
        word = max(map(len, " ".join([header, *cells]).split(" ")))
        sizes.append(6 + max(word, min(sum(map(len, cells)) // max(len(cells), 1), 90) * 2 // 3))
    return array(f"{size}fr" for size in sizes)


def quoted(text: str) -> str:
    return json.dumps(text.replace("\n", " "), ensure_ascii=False)


def array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def joined(parts: Iterable[str]) -> str:
    return "{" + "; ".join(["[]", *parts]) + "}"

"""One table model, shown as HTML and saved as CSV, Markdown and booktabs LaTeX."""

import csv
import html
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from kplib import atomic
from kplib.report.escaping import ARTICLE_SIGNS, to_csv, to_html, to_latex, to_markdown
from kplib.report.prose import Paragraph

OPEN_ROWS = 20  # a longer table shows a preview, and folds the whole
PREVIEW_ROWS = 10  # of a table that names no preview, or a longer one than LONGEST_PREVIEW
LONGEST_PREVIEW = 18
WIDE_TEXT = 36  # characters from which a LaTeX column wraps
FLOAT_ROWS = 38  # that fit on an article's page, under a long caption

_GREEN, _BLUE, _ORANGE = "0,158,115,0.2", "86,180,233,0.3", "213,94,0,0.25"
MARKS = {  # a sign for readers without colour, and a tint that suits a light or a dark page
    "matches": ("≈", _GREEN),
    "better": ("⊕", _BLUE),
    "worse": ("⊖", _ORANGE),
    "holds": ("✓", _GREEN),
    "fails": ("✗", _ORANGE),
    "reproduced": ("✓", _GREEN),
    "not reproduced": ("✗", _ORANGE),
    "depends": ("⇄", "240,228,66,0.3"),
    "partly": ("½", "240,228,66,0.3"),
    "inconclusive": ("?", "128,128,128,0.15"),
}

_LATEX_FRAME = r"""%% Compiles alone. Or \input it in a document that loads booktabs and longtable.
\def\kplibend{}
\expandafter\ifx\csname @nodocument\endcsname\relax\else
\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,booktabs,longtable}
\usepackage[landscape,margin=15mm]{geometry}\def\kplibend{\end{document}}\begin{document}
\fi
\begingroup\footnotesize\setlength{\tabcolsep}{4pt}
\setcounter{LTchunksize}{2000}
\begin{longtable}{%(columns)s}
\endfirsthead
%% The head of later pages, which lines up after a second pass.
\toprule
%(header)s
\midrule
\endhead
\multicolumn{%(width)d}{@{}l}{\makebox[0pt][l]{\textbf{%(title)s}}} \\
\toprule
%(header)s
\midrule
%(body)s
\bottomrule
\end{longtable}
%(notes)s
\endgroup
\kplibend
"""
_ARTICLE_FRAME = r"""%% Compiles alone. Or \input it in an article that loads booktabs and graphicx.
\def\kplibend{}
\expandafter\ifx\csname @nodocument\endcsname\relax\else
\documentclass[twocolumn]{article}\usepackage[T1]{fontenc}\usepackage{lmodern,booktabs,graphicx}
\def\kplibend{\end{document}}\begin{document}
\fi
%s
\kplibend
"""
_FLOAT = r"""\begin{table*}[tp]
\centering
%(step)s\caption{%(caption)s}\smallskip
\footnotesize\setlength{\tabcolsep}{4pt}
\sbox0{\begin{tabular}{%(columns)s}
\toprule
%(header)s
\midrule
%(body)s
\bottomrule
\end{tabular}}
\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi
\end{table*}"""


class Cell(NamedTuple):
    """`printed` is a paper's value for the same cell, always shown in parentheses."""

    text: str
    printed: str = ""
    verdict: str = ""
    strong: bool = False
    link: str = ""  # to the evidence; only HTML shows it

    @property
    def sign(self) -> str:
        return MARKS[self.verdict][0] + " " if self.verdict in MARKS else ""

    @property
    def aside(self) -> str:
        erratum = "†" if self.verdict == "erratum" else ""
        return f"({self.printed}){erratum}" if self.printed else ""


Row = Sequence[Cell | str]


@dataclass(frozen=True, repr=False)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Row]
    footer: Sequence[Row] = ()  # summary rows, always in view
    notes: Sequence[str] = ()
    notice: str = ""  # a warning that must not be missed
    text_columns: int = 1  # so many columns are aligned left, and the others right
    group_columns: int = 0  # so many columns are left blank where they repeat the row above
    preview: Sequence[int] | None = None  # the rows that stay in view if there are more than a few
    floating: bool = False  # in LaTeX a float with a caption, since two columns allow no longtable

    def save(self, stem: Path) -> None:
        """Write stem.csv, stem.md and stem.tex."""
        cells = self.csv()
        mark = "" if cells.isascii() else "\ufeff"  # without it, Excel does not read UTF-8
        for suffix, text in ((".csv", mark + cells), (".md", self.markdown()), (".tex", self.latex())):
            atomic.write(stem.with_name(stem.name + suffix), text)

    def __repr__(self) -> str:
        return self.title

    def html(self) -> str:
        parts = [Paragraph("", lead=self.title).html(), Paragraph(self.notice, warning=True).html()]
        shown = self._rows_in_view()
        if shown or self.footer:
            parts.append(self._html_table(shown, self.footer))
        if len(shown) < len(self.rows):
            parts.append(f"<details><summary><small>Show all {len(self.rows)} rows</small></summary>")
            parts.append(self._html_table(self.rows, (), "max-height:32em;") + "</details>")
        if self.notes:
            parts.append(f"<p><small>{to_html(' '.join(self.notes))}</small></p>")
        return "\n".join(filter(None, parts))

    _repr_html_ = html

    def _rows_in_view(self) -> Sequence[Row]:
        if self.preview is None:
            return self.rows if len(self.rows) <= OPEN_ROWS else self.rows[:PREVIEW_ROWS]
        if len(self.rows) <= PREVIEW_ROWS:
            return self.rows
        step = 1 if len(self.preview) <= LONGEST_PREVIEW else -(-len(self.preview) // PREVIEW_ROWS)
        return [self.rows[index] for index in self.preview[::step]]

    def _html_table(self, rows: Sequence[Row], footer: Sequence[Row], limit: str = "") -> str:
        lines = [self._html_row(_cells(self.header), "th")]
        body = [self._html_row(row, "td") for row in self._grouped(rows)]
        body += [self._html_row(_cells(row), "td", ruled=not index) for index, row in enumerate(footer)]
        table = f"<table><thead>{lines[0]}</thead><tbody>\n" + "\n".join(body) + "</tbody></table>"
        return f'<div style="{limit}overflow:auto">{table}</div>'

    def _html_row(self, row: Sequence[Cell], tag: str, ruled: bool = False) -> str:
        parts = []
        for column, cell in enumerate(row):
            styles = ["text-align:left"] if column < self.text_columns else []
            if "-" in cell.text and " " not in cell.text:  # a name must not break at its hyphen
                styles.append("white-space:nowrap")
            if cell.verdict in MARKS:
                styles.append(f"background-color:rgba({MARKS[cell.verdict][1]})")
            text = f"<b>{to_html(cell.text)}</b>" if cell.strong else to_html(cell.text)
            text = f'<a href="{html.escape(cell.link)}">{text}</a>' if cell.link else text
            lines = [
                cell.sign.replace(" ", "&nbsp;") + text,
                cell.aside and f"<small>{to_html(cell.aside)}</small>",
            ]
            style = f' style="{";".join(styles)}"' if styles else ""
            parts.append(f"<{tag}{style}>{'<br>'.join(filter(None, lines))}</{tag}>")
        return ('<tr style="border-top:1px solid #888888">' if ruled else "<tr>") + "".join(parts) + "</tr>"

    def csv(self) -> str:
        """Printed values and verdicts get columns of their own, and a notice is repeated on every row."""
        rows = [_cells(row) for row in (*self.rows, *self.footer)]
        fields = []
        for column in range(len(self.header)):
            cells = [row[column] for row in rows]
            has_verdicts = any(cell.verdict not in ("", cell.text) for cell in cells)
            used = {"text": True, "printed": any(cell.printed for cell in cells), "verdict": has_verdicts}
            fields += [(column, part) for part, is_used in used.items() if is_used]
        header = [self.header[column] + ("" if part == "text" else f" {part}") for column, part in fields]
        body = [[getattr(row[column], part) for column, part in fields] for row in rows]
        if self.notice:
            header, body = [*header, "notice"], [[*row, self.notice] for row in body]
        return csv_text([header, *body])

    def markdown(self) -> str:
        def line(row: Sequence[Cell]) -> str:
            texts = [f"**{to_markdown(c.text)}**" if c.strong else to_markdown(c.text) for c in row]
            cells = [
                f"{c.sign}{text} {to_markdown(c.aside)}".strip() for c, text in zip(row, texts, strict=True)
            ]
            return f"| {' | '.join(cells)} |"

        rule = "|" + "".join(":--|" if i < self.text_columns else "--:|" for i in range(len(self.header)))
        rows = [*self._grouped(self.rows), *map(_cells, self.footer)]
        blocks = [
            self.title and f"**{to_markdown(self.title)}**",
            self.notice and f"> {to_markdown(self.notice)}",
            "\n".join([line(_cells(self.header)), rule, *map(line, rows)]),
            to_markdown(" ".join(self.notes)),
        ]
        return "\n\n".join(filter(None, blocks)) + "\n"

    def latex_floats(self) -> str:
        """One float, or as many as the rows need. A group of rows is parted only if it fills a page."""
        groups = [list(rows) for _, rows in groupby(self.rows, lambda row: row[: self.group_columns])]
        pages: list[list[Sequence[Row]]] = [[]]
        for group in *groups, self.footer:
            for start in range(0, len(group), FLOAT_ROWS):
                rows = group[start : start + FLOAT_ROWS]
                if sum(len(each) + 0.5 for each in pages[-1]) + len(rows) > FLOAT_ROWS:
                    pages.append([])
                pages[-1].append(rows)
        captions = [" ".join(filter(None, [self.notice, f"{self.title}.", *self.notes]))]
        captions += [f"{self.title} (continued)."] * (len(pages) - 1)
        return "\n".join(
            _FLOAT
            % {
                "step": r"\addtocounter{table}{-1}" * (page is not pages[0]),  # it keeps its number
                "caption": to_latex(caption, ARTICLE_SIGNS),
                "columns": "l" * self.text_columns + "r" * (len(self.header) - self.text_columns),
                "header": _latex_row(_cells(self.header), ARTICLE_SIGNS),
                "body": "\n\\midrule\n".join(
                    "\n".join(_latex_row(row, ARTICLE_SIGNS) for row in self._grouped(rows)) for rows in page
                ),
            }
            for caption, page in zip(captions, pages, strict=True)
        )

    def latex(self) -> str:
        if self.floating:
            return latex_article(self.latex_floats())
        body = list(map(_latex_row, self._grouped(self.rows)))
        if body and self.footer:
            body.append(r"\midrule")
        body += [_latex_row(_cells(row)) for row in self.footer]
        notes = [self.notice and rf"\textbf{{{to_latex(self.notice)}}}", *map(to_latex, self.notes)]
        return _LATEX_FRAME % {
            "columns": self._latex_columns(),
            "width": len(self.header),
            "title": to_latex(self.title),
            "header": _latex_row(_cells(self.header)),
            "body": "\n".join(body),
            "notes": r"\noindent " + " ".join(filter(None, notes)) + r"\par",
        }

    def _latex_columns(self) -> str:
        columns = zip(*map(_cells, (self.header, *self.rows)), strict=True)
        widths = [max(len(cell.text) for cell in column) for column in columns]
        long = sum(width for width in widths if width > WIDE_TEXT)
        room = max(0.3, 0.92 - 0.0075 * (sum(widths) - long))  # of the line, after the short columns
        return "".join(
            rf"p{{{room * width / long:.2f}\linewidth}}"
            if width > WIDE_TEXT
            else "lr"[i >= self.text_columns]
            for i, width in enumerate(widths)
        )

    def _grouped(self, rows: Sequence[Row]) -> list[list[Cell]]:
        cells, k = [_cells(row) for row in rows], self.group_columns
        repeats = [index > 0 and row[:k] == cells[index - 1][:k] for index, row in enumerate(cells)]
        return [[Cell("")] * k + row[k:] if again else row for row, again in zip(cells, repeats, strict=True)]


def latex_article(floats: str) -> str:
    """A file that compiles alone in two columns, and that an article can also input."""
    return _ARTICLE_FRAME % floats


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([to_csv(str(value)) for value in row] for row in rows)
    return text.getvalue()


def _cells(row: Row) -> list[Cell]:
    return [cell if isinstance(cell, Cell) else Cell(cell) for cell in row]


def _latex_row(row: Sequence[Cell], signs: Mapping[str, str] | None = None) -> str:
    """Printed values go on a second line, which a page break never parts from the first."""
    texts = [rf"\textbf{{{to_latex(c.text, signs)}}}" if c.strong else to_latex(c.text, signs) for c in row]
    first = " & ".join(to_latex(cell.sign) + text for cell, text in zip(row, texts, strict=True))
    if not any(cell.printed for cell in row):
        return first + r" \\"
    return first + " \\\\*\n" + " & ".join(to_latex(cell.aside) for cell in row) + r" \\[2pt]"

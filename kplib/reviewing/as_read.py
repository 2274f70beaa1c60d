"""The table as it was read, for the page, the terminal and a DataFrame."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

import pandas as pd

from kplib.analysis.consistency import NOUNS
from kplib.report.escaping import to_csv, to_html
from kplib.report.prose import Fold, Markup, Paragraph, count, listing
from kplib.reviewing.findings import IMPOSSIBLE, Finding
from kplib.reviewing.reading.cells import FURTHER_NUMBER, NO_RESULT, ReadCell, ReadTable
from kplib.reviewing.reading.identities import Identity

_OPEN_ROWS = 40  # of a longer table, only the first rows and those with impossible values are in view
_FIRST_ROWS = 10
_SHORT = {
    "opt": "optimum",
    "std": "SD",
    "sr": "success rate",
    "value": "profit",
    "value gap": "gap",
    "run": "one run",
}
_STYLES = {  # tints that suit a light or a dark page
    IMPOSSIBLE: "background:rgba(213,94,0,0.35);font-weight:bold",
    "remark": "background:rgba(240,228,66,0.35)",
    "left out": "color:#888;background:rgba(128,128,128,0.15)",
    "guess": "text-decoration:underline dotted",
    "reading": "background:rgba(86,180,233,0.18)",
}
_LEGEND = {
    "reading": "what kplib took a row or column for",
    IMPOSSIBLE: "impossible",
    "remark": "remark",
    "guess": "meaning guessed",
    "left out": "not read",
}


def summary(tables: Sequence[ReadTable], summarised: Iterable[int]) -> str:
    """`summarised` has the number of runs in each sample that was given run by run."""
    read = [cell for table in tables for cell in table.cells if not cell.left_out]
    left_out = sum(len(table.cells) for table in tables) - len(read)
    statistics = dict.fromkeys(
        NOUNS.get(cell.statistic) or _SHORT.get(cell.statistic, cell.statistic) for cell in read
    )
    algorithms = list(dict.fromkeys(cell.algorithm for cell in read if cell.algorithm))
    sentences = [f"Read {count(len(read), 'cell')} and left out {left_out:,}."]
    if read:
        sentences.append(f"Statistics: {listing(statistics)}.")
    if algorithms:
        sentences.append(f"Algorithms: {listing(algorithms)}.")
    if runs := sorted(set(summarised)):
        sentences.append(f"Single runs were summarised: {listing(map(str, runs), 4)} runs a sample.")
    if guessed := sum(bool(cell.guesses) for cell in read):
        sentences.append(f"The meaning of {count(guessed, 'cell')} is a guess.")
    return " ".join(sentences)


def omissions(tables: Sequence[ReadTable]) -> Iterator[str]:
    """A sentence for each reason, with the columns, rows and cells that were left out for it."""
    places: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    for table in tables:
        read_columns = {cell.column for cell in table.cells if not cell.left_out}
        alike = Counter((cell.column, cell.left_out) for cell in table.cells)
        usual = {column: reason for (column, reason), _ in reversed(alike.most_common())}
        read_rows = {cell.row for cell in table.cells if not cell.left_out and cell.statistic != "opt"}
        labels = [at for at, role in sorted(table.roles.items()) if role in ("instance", "algorithm")]
        statistics = [at for at, role in table.roles.items() if role == "statistic"]
        for cell in (each for each in table.cells if each.left_out):
            place, texts = table.block.rows[cell.row]
            is_column = usual[cell.column] == cell.left_out and cell.column not in read_columns
            is_column |= cell.left_out == FURTHER_NUMBER
            if is_column and not table.block.problem:
                kind, which = "column", table.heading(cell.column)
            elif cell.row in read_rows:
                kind, which = "cell", f"{cell.text[:30]!r} in {place}"
            else:
                words = (str(texts[at])[:30] for at in (statistics * (cell.left_out == NO_RESULT) or labels))
                kind, which = "row", " ".join(filter(None, words)) or f"in {place}"
            places[cell.left_out][kind][which] = None
    for reason, kinds in places.items():
        parts = [
            f"the {kind}{'s' * (len(own) > 1)} {listing(own, len(own) if kind == 'column' else 6)}"
            for kind, own in sorted(kinds.items())
        ]
        yield f"Left out {', and '.join(parts)}: {reason}."


def frame(tables: Sequence[ReadTable], identities: Mapping[str, Identity]) -> pd.DataFrame:
    rows = [
        {
            "table": cell.table or table.title,
            "place": table.block.rows[cell.row].place,
            "column": cell.column + table.block.first_column,
            "heading": table.headings[cell.column],
            "text": cell.text,
            "instance": _instance(cell, identities),
            "algorithm": "" if cell.left_out else cell.algorithm,
            "statistic": "" if cell.left_out else cell.statistic,
            "value": float(cell.printed.value) if cell.printed and not cell.left_out else float("nan"),
            "read": not cell.left_out,
            "note": cell.left_out or "; ".join(dict.fromkeys(cell.guesses)),
            "level": min((finding.level for finding in cell.findings), default=""),
        }
        for table in tables
        for cell in table.cells
    ]
    return as_text(pd.DataFrame(rows))


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """So that a spreadsheet that opens its CSV runs none of the manuscript's text as a formula."""
    return table.map(lambda value: to_csv(value) if isinstance(value, str) else value)


def html(
    tables: Sequence[ReadTable], identities: Mapping[str, Identity], numbers: Mapping[Finding, int]
) -> str:
    """`numbers` has the number of the question that each finding belongs to."""
    legend = " ".join(
        f'<span style="{_STYLES[kind]};padding:0 0.4em">{text}</span>' for kind, text in _LEGEND.items()
    )
    parts = [f"<p><small>{legend} &ensp;A linked number leads to its question.</small></p>"]
    for table in tables:
        parts.append(Paragraph(" ".join(table.block.notes)[:300], lead=table.title.capitalize()).html())
        header, rows = _html_rows(table, identities, numbers)
        flagged = {
            cell.row for cell in table.cells if any(each.level == IMPOSSIBLE for each in cell.findings)
        }
        shown = [
            text
            for at, text in enumerate(rows)
            if len(rows) <= _OPEN_ROWS or at < _FIRST_ROWS or at in flagged
        ]
        parts.append(_html_table(header, shown))
        if len(shown) < len(rows):
            whole = Markup(_html_table(header, rows))
            parts.append(Fold(f"That is {len(shown)} of {len(rows):,} rows. Show all", whole).html())
    return "\n".join(parts)


def _html_table(header: str, rows: list[str]) -> str:
    body = "\n".join(rows)
    return f'<div style="overflow:auto"><table><thead>{header}</thead><tbody>\n{body}</tbody></table></div>'


def _html_rows(
    table: ReadTable, identities: Mapping[str, Identity], numbers: Mapping[Finding, int]
) -> tuple[str, list[str]]:
    at: dict[tuple[int, int], list[ReadCell]] = {}
    columns: dict[int, list[list[ReadCell]]] = {}
    for cell in table.cells:
        at.setdefault((cell.row, cell.column), []).append(cell)
    for (_, column), cells in at.items():
        if read := [cell for cell in cells if not cell.left_out]:
            columns.setdefault(column, []).append(read)
    # A column is labelled with what all its cells share, and a row with the rest.
    shared = {column: _shared(map(_words, own)) for column, own in columns.items()}
    width = range(len(table.headings))
    roles = [
        table.roles.get(c, "") if c not in shared else " ".join(shared[c]) or "as its row" for c in width
    ]
    header = f"<tr>{_tag('th', '')}{''.join(_tag('th', text) for text in table.headings)}</tr><tr>"
    header += "".join(
        _tag("th", text or "not read", "reading" if text else "left out") for text in ["Read as", *roles]
    )
    rows = []
    for row, (_, texts) in enumerate(table.block.rows):
        own = [[cell for cell in at.get((row, column), []) if not cell.left_out] for column in width]
        results = [cells for cells in own if cells and cells[0].statistic != "opt"] or list(filter(None, own))
        rest = _shared(
            [word for word in _words(cells) if word not in shared[cells[0].column]] for cells in results
        )
        name = _instance(results[0][0], identities) if results else ""
        label = _tag(
            "td",
            ", ".join(filter(None, [name, " ".join(rest)])) or "not read",
            "reading" if name else "left out",
        )
        shown = [
            _html_cell(str(text), at.get((row, column), []), numbers) for column, text in enumerate(texts)
        ]
        rows.append(f"<tr>{label}{''.join(shown)}</tr>")
    return header + "</tr>", rows


def _instance(cell: ReadCell, identities: Mapping[str, Identity]) -> str:
    entry = identities[cell.instance].entry if cell.instance in identities else None
    return entry.name if entry else cell.instance


def _words(cells: list[ReadCell]) -> list[str]:
    return [
        *cells[0].algorithm.split(),
        ", ".join(_SHORT.get(cell.statistic, cell.statistic) for cell in cells),
    ]


def _shared(lists: Iterable[list[str]]) -> list[str]:
    first, *others = [*lists] or [[]]
    return [word for word in first if all(word in other for other in others)]


def _html_cell(text: str, cells: list[ReadCell], numbers: Mapping[Finding, int]) -> str:
    def pieces() -> Iterator[str]:
        rest = text
        for cell in cells:
            before, own, rest = rest.partition(cell.text) if cell.text in rest else ("", rest, "")
            levels = sorted(finding.level for finding in cell.findings)
            kinds = ["left out"] if cell.left_out else levels[:1] + ["guess"] * bool(cell.guesses)
            note = cell.left_out or " ".join(
                [cell.instance, *_words([cell]), *(f"; {each}" for each in cell.guesses)]
            )
            asked = sorted({numbers[finding] for finding in cell.findings if finding in numbers})
            links = ",".join(f'<a href="#question-{number}">{number}</a>' for number in asked)
            yield (
                to_html(before) + _tag("span", own, *kinds, title=note) + f"<sup> {links}</sup>" * bool(links)
            )
        yield to_html(rest)

    return f'<td style="white-space:nowrap">{"".join(pieces())}</td>'


def _tag(name: str, text: str, *kinds: str, title: str = "") -> str:
    style = f' style="{";".join(_STYLES[kind] for kind in kinds)}"' * bool(kinds)
    shown = text if len(text) <= 60 else text[:59] + "…"
    style += f' title="{escape(title)}"' * bool(title)
    raised = re.sub(r"\^\{([^{}<>]*)\}", r"<sup>\1</sup>", to_html(shown))
    return f"<{name}{style}>{raised}</{name}>"

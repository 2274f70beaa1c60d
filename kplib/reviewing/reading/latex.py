"""The rows of the tables in LaTeX source, as plain text. Macros are never run, and no other file is read."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from pylatexenc import latex2text, latexwalker, macrospec

from kplib.errors import InputError

# Each macro's arguments, as pylatexenc spells them: * is a star, [ is optional and { is required.
_KEPT = {  # their last argument is the text
    **dict.fromkeys(("multicolumn",), "{{{"),
    **dict.fromkeys(("multirow",), "*[{[{[{"),
    **dict.fromkeys(("textcolor", "colorbox", "rotatebox", "parbox", "raisebox", "scalebox"), "[{{"),
    **dict.fromkeys(("makecell", "thead", "shortstack", "num", "tablenum", "caption", "mbox"), "*[{"),
}
_RAISED = dict.fromkeys(("textsuperscript", "tnote", "footnote", "tablefootnote"), "[{") | {
    "footnotemark": "["
}
_DROPPED = {
    **dict.fromkeys(("toprule", "midrule", "bottomrule", "addlinespace"), "["),
    **dict.fromkeys(
        ("cellcolor", "rowcolor", "color", "arrayrulecolor", "cline", "hhline", "cmidrule"), "[{"
    ),
    **dict.fromkeys(("label", "noalign", "phantom", "hphantom", "hspace", "vspace", "Xhline"), "*{"),
    **dict.fromkeys(("cite", "citep", "citet"), "*[[{"),
    **dict.fromkeys(("rule", "setlength"), "[{{"),
    **dict.fromkeys(("newcommand", "renewcommand"), "*{[[{"),
    "specialrule": "{{{",
}
_TABULAR = dict.fromkeys(("tabular", "longtable", "array", "supertabular", "tblr"), "[{")
_TABULAR |= dict.fromkeys(("tabular*", "tabularx", "tabulary", "xltabular"), "{[{")
_TYPE = re.compile(r"(?i)text\w+|math\w+|\w*(?:bold|bf|best|line|emph)\w*|bm|hl|ul|ensuremath|operatorname")

TextRow = tuple[int, list[str]]  # a line's number, and the cells; a caption is a row of one cell


def rows(source: str) -> Iterator[TextRow]:
    # The parser knows no arguments in round brackets, and takes TeX's ^1 for plain text.
    source = re.sub(r"(\\cmidrule(?:\[[^]]*\])?) *\(\w*\)", r"\1", source)
    try:
        if not re.search(r"\\begin *\{(?:" + "|".join(map(re.escape, _TABULAR)) + ")", source):
            source = rf"\begin{{tabular}}{{}}{source}" + "\n" + r"\end{tabular}"
        walker = _walker(source)
        for position, cells in list(_tables(walker.get_latex_nodes()[0])):
            yield walker.pos_to_lineno_colno(position)[0], cells
    except (latexwalker.LatexWalkerError, RecursionError):
        raise InputError("the LaTeX source cannot be parsed. Give just the tabular environment.") from None


def cell_text(source: str) -> str:
    """A cell of another format that has LaTeX in it, such as $5553 \\pm 9$."""
    return _cell(_walker(re.sub(r"(?<!\\)%", r"\\%", source)).get_latex_nodes()[0])


def _walker(source: str) -> Any:
    return latexwalker.LatexWalker(source, latex_context=_grammar(), tolerant_parsing=True)


@cache
def _grammar() -> Any:
    known = latexwalker.get_default_latex_context_db()
    known.add_context_category(
        "tables",
        prepend=True,
        macros=[macrospec.MacroSpec(*each) for each in (_KEPT | _RAISED | _DROPPED).items()],
        environments=[macrospec.EnvironmentSpec(*each) for each in _TABULAR.items()],
    )
    return known


def _tables(nodes: Sequence[Any]) -> Iterator[TextRow]:
    for node in filter(None, nodes):
        environment, macro = getattr(node, "environmentname", ""), getattr(node, "macroname", "")
        if environment in _TABULAR:
            yield from _rows(node.nodelist)
        elif macro == "caption" or environment == "tablenotes":
            yield node.pos, [_cell(getattr(node, "nodelist", [node]))]
        elif macro not in _DROPPED:
            yield from _tables([*getattr(node, "nodelist", ()), *_arguments(node)])


def _rows(nodes: Sequence[Any]) -> Iterator[TextRow]:
    """A heading is repeated over the columns that \\multicolumn gives it."""
    table: list[list[list[Any]]] = [[[]]]
    for node in nodes:
        if getattr(node, "macroname", "") in ("\\", "tabularnewline"):
            table.append([[]])
        elif getattr(node, "specials_chars", "") == "&":
            table[-1].append([])
        else:
            table[-1][-1].append(node)
    for row in table:
        cells = []
        for cell in row:
            spans = [_cell(_arguments(n)[:1]) for n in cell if getattr(n, "macroname", "") == "multicolumn"]
            span, text = int(spans[0]) if spans and re.fullmatch(r"\d\d?", spans[0]) else 1, _cell(cell)
            cells += [text] + [text if re.search(r"[^\W\deE]", text) else ""] * (span - 1)
        if any(cells):
            yield next(cell[-1].pos + cell[-1].len - 1 for cell in row if cell), cells


def _arguments(node: Any) -> list[Any]:
    return getattr(getattr(node, "nodeargd", None), "argnlist", None) or []


def _cell(nodes: Sequence[Any]) -> str:
    text = re.sub(r"\^([^\s{])", r"^{\1}", _text(nodes))
    return " ".join(text.split())


def _text(nodes: Sequence[Any]) -> str:
    text, is_raised = "", False
    for node in filter(None, nodes):
        macro = getattr(node, "macroname", "")
        if node.isNodeType(latexwalker.LatexCharsNode):
            own = node.chars
        elif hasattr(node, "nodelist"):
            own = _text(node.nodelist)
        elif macro in _RAISED:
            own = "^{*}" if "foot" in macro else f"^{{{_text(_arguments(node))}}}"
        elif macro == "verb":
            own = getattr(node.nodeargd, "verbatim_text", "")
        elif macro in _KEPT or (_TYPE.fullmatch(macro) and _arguments(node)):
            own = _text(_arguments(node)[-1:])
        else:
            own = "" if macro in _DROPPED else _symbols().node_to_text(node)
            own += " " * bool(own and getattr(node, "macro_post_space", ""))
        text += f"{{{own}}}" if own and text.endswith("^") else f"^{{{own}}}" if own and is_raised else own
        # The authors' own macro may print a footnote mark, whose digit must not lengthen the number.
        is_raised = bool(macro) and not own and text[-1:].isdigit() and not _TYPE.fullmatch(macro)
    return text


@cache
def _symbols() -> Any:
    return latex2text.LatexNodes2Text()

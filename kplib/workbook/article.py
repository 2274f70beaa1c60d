"""The executed overview as a PDF article, with the papers' tables. Typst sets it, so no LaTeX is needed."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from nbformat import NotebookNode

from kplib import papers
from kplib.workbook.markdown import markdown_to_html
from kplib.workbook.typesetting import Typesetter, array, joined, quoted, saved_table

_TERMS = {
    "Instance": "One knapsack problem: its items, with their profits and weights, and its capacities.",
    "Run": "One attempt at an instance by a randomised algorithm. An evaluation computes the value of one "
    "selection of items, and a run has a budget of them.",
    "Gap": "How far a value lies below the optimum or the best known value, in percent of it. A difference "
    "between two gaps is given in points.",
    "Reading": "One program that a paper's text could describe: a value for each choice that the text leaves "
    "open or states in two ways. The as-printed reading is the most literal. The closest reading comes "
    "nearest to the printed numbers on the calibration instances, and may depart from the text.",
    "Calibration and held-out instances": "Readings were fitted on the first, at most a fifth of a paper's "
    "instances. Marks and findings rest on the others, which are held out.",
    "Plausible reading": "One that calibration cannot tell from the best.",
    "Level": "How good an algorithm's mean is. Ours matches a printed mean if the gaps differ by at most 0.1 "
    "points, a quarter of the printed gap or two standard errors, whichever is largest. A strict match "
    "allows only for two standard errors and the printed rounding.",
    "Decoy": "A wrong algorithm that is scored against the same printed means: plain greedy, random search, "
    "or the algorithm that the paper builds on. Levels are telling only if ours matches significantly more.",
    "Plain greedy": "Packing the items once, in order of profit per weight.",
    "Repair": "Making an overfull selection feasible by taking items out, and then filling the room left.",
    "Effect": "A printed difference between the paper's algorithm and a rival on one instance, beyond two "
    "standard errors and the rounding. It is found if ours has the same sign and is also beyond two "
    "standard errors.",
    "Reconstruction": "Our version of a rival that a paper ran but did not describe, marked ‡ in pictures.",
    "Finding": "The outcome for a claim over the plausible readings. It holds if it holds under most and "
    "fails under none, and is not reproduced in the opposite case. It depends if there are some of each, "
    "and is otherwise inconclusive.",
    "Confirmation": "The verdict of a claim's unchanged rule on new instances, which were listed before any "
    "run on them.",
    "Success rate": "The share of runs that reach the optimum.",
    "PDev": "The percent deviation, which is one paper's name for the gap of the mean.",
    "Std": "The standard deviation of the runs' values.",
    "Quoted": "A column that a paper took from other papers. We show it as printed, and do not judge it.",
    "GMBO's rivals": "Besides MBO and MS, these are artificial bee colony (ABC), cuckoo search (CS), "
    "differential evolution (DE), a genetic algorithm (GA) and moth-flame optimisation (MFO).",
    "HLMS's versions": "HLMS-H has only harmony learning, and HLMS-B only Baldwinian learning. The strength "
    "of the second is Gaussian in HLMS-G, and follows a Cauchy distribution in HLMS-C1 to HLMS-C4.",
    "HLMS's rivals": "MBPSO, CBPSOTVAC, BHTPSO and BHTPSO-QI are binary particle swarms. The others are "
    "whale optimisation (BIWOA), multi-verse optimisation (MMVO or BMMVO), the sine-cosine algorithm (BSCA), "
    "Harris hawks (BHHA), the salp swarm (BSSA) and gravitational search (BGSA).",
    "DEHLO's rivals": "Besides SHLO and MBDE, these are improved adaptive human learning (IAHLO), novel "
    "binary differential evolution (NBDE), an improved binary particle swarm (IBPSO) and novel binary "
    "gaining-sharing knowledge (NBGSK).",
    "BMS's versions": "Moth search has two moves. MS-I has only the Lévy flight, and MS-II only the straight "
    "flight. MS1 to MS9 replace the Lévy flight with a mutation.",
}
_ABOUT_THE_TABLES = (
    "Each table has the number that it has in its paper. A cell gives our value and, in grey and in "
    "parentheses, the printed one. The sign ≈ marks a match, ⊕ a result of ours that is better, and ⊖ one "
    "that is worse. Only means and success rates are judged. A dagger (†) marks a printed value that "
    "disagrees with the paper itself or with its instances; the paper's notebook gives the reason."
)


def to_pdf(notebook: NotebookNode, folder: Path) -> bytes:
    """`folder` is the overview's own. Its links start there, and the papers' folders lie beside it."""
    import typst

    typesetter = Typesetter(folder)
    text = joined(map(typesetter.code, _html(notebook)))
    look = Path(__file__).with_suffix(".typ").read_text(encoding="utf-8")
    source = f"{look}\n#{text}\n#appendices({joined(_appendices(folder.parent))})"
    with TemporaryDirectory() as scratch:
        for name, content in {"main.typ": source.encode(), **typesetter.files}.items():
            Path(scratch, name).write_bytes(content)
        # Tags on every cell of the appendix would make the file several times as large.
        return typst.compile(str(Path(scratch, "main.typ")), ignore_system_fonts=True, pdf_tags=False)


def _html(notebook: NotebookNode) -> Iterator[str]:
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            yield markdown_to_html(cell.source)
        yield from (output.get("data", {}).get("text/html", "") for output in cell.get("outputs", ()))


def _appendices(root: Path) -> Iterator[str]:
    terms = array(f"terms.item({quoted(term + '.')}, {quoted(meaning)})" for term, meaning in _TERMS.items())
    yield f'heading("Terms"); terms(..{terms})'
    tables = {name: files for name in papers.NAMES if (files := sorted((root / name).glob("table-*.md")))}
    if tables:
        yield f"pagebreak(); heading({quoted('The papers’ tables')}); block({quoted(_ABOUT_THE_TABLES)})"
    for name, files in tables.items():
        yield f"heading(level: 2, {quoted(name.upper())})"
        yield from map(saved_table, files)

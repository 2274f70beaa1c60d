"""If this fails, the committed results have changed: rewrite the prose, and then its phrase in prose/."""

import base64
import json
import re
from functools import cache
from importlib import import_module

import pytest
from prose import ROOT, Cause, Published, Reason, folder_of

from kplib import papers, workbook
from kplib.arena.contest import EVALUATIONS

PAGES = {"readme": "README.md", "readings": "docs/readings.md", "performance": "docs/performance.md"}
# Numbers that are names or places, not results.
NO_RESULT = (
    r"(?i)(tables?|figures?|claims?|sections?|equations?|algorithms?) \d+((, | and | to )\d+)*"
    r"|\w*[a-z][\w.-]*\d[\w-]*|[a-z]+\d+|0-1|\((?:19|20)\d\d\)|^\d+\. "
)
CAUSAL = re.compile(
    r"\b(because|given|due to|owing to|thanks to|explain(s|ed)?|cause[sd]?|why|reason|therefore|hence|thus"
    r"|needs?|requires?|depends? on|only (if|when|with)|unless|provided|leads? to|costs?|accounts? for)\b"
    r"|, (so|since) |^(so|with|without|if|once) ",
    re.IGNORECASE,
)
ARGUED = ("## What explains the differences?", "## Discussion")  # all their prose counts as findings


def cells(name):
    return json.loads(workbook.locate(name).read_text(encoding="utf-8"))["cells"]


def findings(name):
    """The prose about results, a paragraph to a line: a page's whole text, or a notebook's findings."""
    if name in PAGES:
        parts = [(ROOT / PAGES[name]).read_text(encoding="utf-8")]
    else:
        parts, section = [], ""
        for cell in (each for each in cells(name) if each["cell_type"] == "markdown"):
            text = "".join(cell["source"])
            section = [section, *re.findall(r"^## .*", text, re.MULTILINE)][-1]
            argued = name in papers.NAMES and section in ARGUED and not text.startswith("The paper: ")
            if argued or "finding" in cell["metadata"].get("tags", ()):
                parts.append(text)
    return re.sub(r"(?<=\S)\n(?!\d+\. |- |\||\n) *", " ", "\n\n".join(parts))


@cache
def statements(name):
    stated = import_module(f"prose.{name}").statements(Published(name))
    return [(each, True) if isinstance(each, str) else each for each in stated]


@cache
def anchors(name):
    """The headings of a notebook's prose, and the places that its outputs name."""
    prose = "\n".join("".join(cell["source"]) for cell in cells(name))
    headings = {each.replace(" ", "-") for each in re.findall(r"^##+ (.*)", prose, re.MULTILINE)}
    return headings | set(re.findall(r' id=\\"([^"\\]+)', json.dumps(cells(name))))


def without(text, phrases):
    for phrase in sorted(phrases, key=len, reverse=True):
        text = text.replace(phrase, "…")
    return text


def unheld_causes(text, stated):
    """The sentences that give a cause or a condition, and neither have evidence nor admit to having none."""
    text = without(text, [each.phrase for each in stated if isinstance(each, Cause | Reason)])
    text = re.sub(r"^#.*|\*\*[^*]*\.\*\*|`[^`]*`|\]\([^)]*\)", "", text, flags=re.MULTILINE)
    sentences = [each.strip("-* ") for each in re.split(r"(?<=[.?])\*? +|\n", text)]
    return [
        each
        for each in sentences
        if CAUSAL.search(each) and not each.endswith("?") and "we do not know" not in each.lower()
    ]


@pytest.mark.parametrize("name", [*workbook.NOTEBOOKS, *PAGES])
def test_the_prose_is_true_of_the_committed_results(name):
    text, stated = findings(name), statements(name)
    assert stated and [phrase for phrase, *_ in stated if phrase not in text] == []
    assert [phrase for phrase, is_true, *_ in stated if not is_true] == []
    rest = re.sub(NO_RESULT, "", without(text, [each[0] for each in stated]), flags=re.MULTILINE)
    assert name in PAGES or re.findall(r".{0,30}\d.{0,30}", rest) == []


def test_the_arena_states_its_budget():
    rules = "".join("".join(cell["source"]) for cell in cells("arena"))
    assert f"**One budget** of {EVALUATIONS:,} evaluations" in rules


@pytest.mark.parametrize("name", [*papers.NAMES, "overview", "arena", "readme"])
def test_every_cause_has_an_experiment(name):
    text = findings(name)
    if name in PAGES:  # only what it says of the papers
        text = "\n".join(
            line for line in text.splitlines() if re.search("|".join(papers.NAMES).upper(), line)
        )
    assert unheld_causes(text, statements(name)) == []
    for cause in (each for each in statements(name) if isinstance(each, Cause)):
        notebook, _, stem = cause.experiment.rpartition("/")
        assert (folder_of(notebook or name) / f"{stem}.csv").is_file(), cause.phrase


@pytest.mark.parametrize(
    ("text", "stated", "noticed"),
    [
        ("A wins, given one more step.", [], True),
        ("A wins, given one more step.", [("A wins, given one more step", True)], True),
        ("A wins, given one more step.", [Cause("A wins, given one more step", True, "steps")], False),
        ("A wins because of B, so C loses.", [Cause("A wins because of B", True, "steps")], True),
        ("**Why.** With a repair, A wins.", [], True),
        ("A wins. We do not know why.", [], False),
        ("We do not know why. A needs B.", [], True),
    ],
)
def test_a_cause_without_evidence_is_noticed(text, stated, noticed):
    assert bool(unheld_causes(text, stated)) == noticed


@pytest.mark.parametrize("name", papers.NAMES)
def test_a_notebook_opens_with_the_published_picture(name):
    picture = cells(name)[0]["attachments"]["headline.png"]["image/png"]
    assert base64.b64decode("".join(picture)) == (Published(name).folder / "headline.png").read_bytes()


@pytest.mark.parametrize("name", workbook.NOTEBOOKS)
def test_every_link_of_a_committed_notebook_leads_to_a_file(name):
    text = json.dumps(cells(name), ensure_ascii=False)
    links = re.findall(r'(?:\]\(|(?:href|src)=\\")(?!https:|#|attachment:|data:)([^)"\\#\s]+)', text)
    assert links and [link for link in links if not (ROOT / "notebooks" / link).exists()] == []


@pytest.mark.parametrize("name", workbook.NOTEBOOKS)
def test_a_committed_notebook_has_only_links_that_jupyterlab_can_follow(name):
    text = json.dumps(cells(name), ensure_ascii=False)
    assert not re.findall(r'href=\\"[^"]*\.html', text)
    for other, anchor in set(re.findall(r'(\w+)\.ipynb#([^)"\\]+)', text)):
        assert anchor in anchors(other), f"{other}.ipynb#{anchor}"

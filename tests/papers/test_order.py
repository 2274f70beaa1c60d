"""The four papers' notebooks read alike, and reach the paper's own results early."""

import json
import re

import pytest

from kplib import papers, workbook

pytestmark = pytest.mark.parametrize("name", papers.NAMES)

SECTIONS = [
    "The problem and the algorithm",
    "The paper's tables and figures",
    "Do the results match?",
    "What explains the differences?",
    "Errata",
    "Discussion",
    "Appendix A: the algorithm in plain NumPy",
    "Appendix B: the readings",
    "Appendix C: sensitivity",
    "Questions for the authors",
]
# All that each paper numbers, but for its listings, flowcharts and sketches.
EXHIBITS = {
    "gmbo": {"tables": range(1, 16), "figures": range(3, 25)},
    "hlms": {"tables": range(1, 9), "figures": range(2, 14)},
    "dehlo": {"tables": range(1, 7), "figures": [3]},
    "bms": {"tables": range(1, 6), "figures": range(4, 16)},
}
WORDS_BEFORE_THE_FIRST_TABLE = 700
EXPLORATORY = "This section is exploratory."


def sources(name):
    cells = json.loads(workbook.locate(name).read_text(encoding="utf-8"))["cells"]
    return [(cell["cell_type"], "".join(cell["source"])) for cell in cells]


def text_of(cells, kind):
    return "\n".join(source for each, source in cells if each == kind)


def words_before_the_first_table(name):
    """Of prose. The marks and the list of exhibits are computed, and are not counted."""
    cells = sources(name)
    first = next(k for k, (kind, source) in enumerate(cells) if kind == "code" and ".tables(" in source)
    return sum(bool(re.search(r"\w", word)) for word in text_of(cells[:first], "markdown").split())


def test_the_sections_are_in_the_common_order(name):
    assert re.findall(r"^## (.*)", text_of(sources(name), "markdown"), re.MULTILINE) == SECTIONS


def test_the_first_of_the_papers_tables_comes_early(name):
    assert words_before_the_first_table(name) <= WORDS_BEFORE_THE_FIRST_TABLE


@pytest.mark.parametrize("kind", ["tables", "figures"])
def test_every_exhibit_is_shown_once_in_the_papers_order(name, kind):
    calls = re.findall(rf"\.{kind}\(([\d, ]+)\)", text_of(sources(name), "code"))
    shown = [int(number) for call in calls for number in call.split(",")]
    assert shown == list(EXHIBITS[name][kind])


def test_what_is_exploratory_says_so(name):
    for section in re.split(r"^#+ ", text_of(sources(name), "markdown"), flags=re.MULTILINE):
        assert section.startswith("Exploratory: ") == (EXPLORATORY in section)

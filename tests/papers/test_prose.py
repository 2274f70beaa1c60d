"""If this fails, the committed results have changed: rewrite the prose, and then its phrase in prose/."""

import base64
import json
import re
from importlib import import_module

import pytest
from prose import ROOT, Published

from kplib import papers, workbook

PAGES = {"readme": "README.md", "readings": "docs/readings.md", "performance": "docs/performance.md"}
# Numbers that are names or places, not results.
NO_FIGURE = (
    r"(?i)(tables?|figures?|claims?|sections?|equations?|algorithms?) \d+((, | and | to )\d+)*"
    r"|\w*[a-z][\w.-]*\d[\w-]*|[a-z]+\d+|0-1|\((?:19|20)\d\d\)|^\d+\. "
)


def cells(name):
    return json.loads(workbook.locate(name).read_text(encoding="utf-8"))["cells"]


def findings(name):
    """The prose about results: a page's whole text, or the cells of a notebook that are tagged so."""
    if name in PAGES:
        return (ROOT / PAGES[name]).read_text(encoding="utf-8")
    return "\n".join("".join(c["source"]) for c in cells(name) if "finding" in c["metadata"].get("tags", ()))


@pytest.mark.parametrize("name", [*workbook.NOTEBOOKS, *PAGES])
def test_the_prose_is_true_of_the_committed_results(name):
    text, phrases = re.sub(r"(?<=\S)\n(?!\d+\. ) *", " ", findings(name)), []
    for statement in import_module(f"prose.{name}").statements(Published(name)):
        phrase, is_true = (statement, True) if isinstance(statement, str) else statement
        assert phrase in text and is_true, phrase
        phrases.append(phrase)
    for phrase in sorted(phrases, key=len, reverse=True):
        text = text.replace(phrase, "")
    unheld = re.findall(r".{0,30}\d.{0,30}", re.sub(NO_FIGURE, "", text, flags=re.MULTILINE))
    assert phrases and (name in PAGES or not unheld)


@pytest.mark.parametrize("name", papers.NAMES)
def test_a_notebook_opens_with_the_published_picture(name):
    picture = cells(name)[0]["attachments"]["headline.png"]["image/png"]
    assert base64.b64decode("".join(picture)) == (Published(name).folder / "headline.png").read_bytes()


@pytest.mark.parametrize("name", workbook.NOTEBOOKS)
def test_every_link_of_a_committed_notebook_leads_to_a_file(name):
    text = json.dumps(cells(name), ensure_ascii=False)
    links = re.findall(r'(?:\]\(|(?:href|src)=\\")(?!https:|#|attachment:)([^)"\\#\s]+)', text)
    assert links and [link for link in links if not (ROOT / "notebooks" / link).exists()] == []


@pytest.mark.parametrize("name", workbook.NOTEBOOKS)
def test_a_committed_notebook_has_only_links_that_jupyterlab_can_follow(name):
    text = json.dumps(cells(name), ensure_ascii=False)
    assert not re.findall(r'href=\\"[^"]*\.html', text)
    for other, anchor in re.findall(r'(\w+)\.ipynb#([^)"\\]+)', text):
        prose = "\n".join("".join(cell["source"]) for cell in cells(other))
        assert f"## {anchor.replace('-', ' ')}\n" in prose

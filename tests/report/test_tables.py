import csv
import io
import shutil
import subprocess
from html.parser import HTMLParser

import mistune
import pytest

from kplib.report.prose import Paragraph, listing
from kplib.report.tables import Cell, Table

NAMES = ["<b>a&b</b>", "50%_$x$ {y}#^~\\z", "a|*b* _c_ [d](e) `f`", "=SUM(A1)", "[Größe] 背包", 'say "x", y']
TABLE = Table(
    "Title & more",
    ["Name", *NAMES],
    [[name, *[Cell("1.5", "-2", "worse", strong=True)] * len(NAMES)] for name in NAMES],
    notes=[NAMES[1]],
    notice="Stand-ins",
)


def cell_texts(html):
    class Reader(HTMLParser):
        texts, inside = [], False

        def handle_starttag(self, tag, attributes):
            if tag in ("td", "th"):
                self.texts.append("")
                self.inside = True

        def handle_endtag(self, tag):
            self.inside &= tag not in ("td", "th")

        def handle_data(self, data):
            if self.inside:
                self.texts[-1] += data

    reader = Reader()
    reader.feed(html)
    return reader.texts


def test_names_stay_text_in_html_and_markdown():
    for html in (TABLE.html(), mistune.create_markdown(escape=False, plugins=["table"])(TABLE.markdown())):
        assert cell_texts(html)[: len(NAMES) + 2] == ["Name", *NAMES, NAMES[0]]
        assert "Stand-ins" in html
    assert "<b>a" not in Paragraph(NAMES[0]).html()


def test_csv_splits_a_cell_into_columns_and_disarms_formulas():
    header, *rows = csv.reader(io.StringIO(TABLE.csv()))
    assert header[1:4] == [NAMES[0], f"{NAMES[0]} printed", f"{NAMES[0]} verdict"]
    assert [row[0] for row in rows] == [*NAMES[:3], "'=SUM(A1)", *NAMES[4:]]
    assert rows[0][1:4] + rows[0][-1:] == ["1.5", "-2", "worse", "Stand-ins"]


def test_a_csv_file_tells_excel_that_it_is_utf_8_only_if_it_must(tmp_path):
    for text, start in ("1 ± 2", b"\xef\xbb\xbfMean"), ("1", b"Mean"):
        Table("", ["Mean"], [[text]]).save(tmp_path / "table")
        assert (tmp_path / "table.csv").read_bytes().startswith(start)


def test_a_verdict_is_readable_without_colour():
    assert cell_texts(TABLE.html())[-1] == "⊖\xa01.5(-2)"


def test_a_long_table_folds_but_keeps_its_summary_in_view():
    html = Table("", ["n"], [[str(n)] for n in range(100)], [["total"]], preview=[0, 50]).html()
    shown, folded = html.split("<details>")
    assert cell_texts(shown) == ["n", "0", "50", "total"]
    assert len(cell_texts(folded)) == 101


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_with_awkward_names_compiles_alone(tmp_path):
    TABLE.save(tmp_path / "table")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert (tmp_path / "table.pdf").is_file()


def test_listing():
    assert [listing(words, 3) for words in ("", "a", "ab", "abcde")] == [
        "",
        "a",
        "a and b",
        "a, b and 3 more",
    ]

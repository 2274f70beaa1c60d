import shutil
import subprocess

import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from kplib.report.figures import render
from kplib.report.tables import Cell, Table
from kplib.workbook import article

AWKWARD = '#let $x$ "a|b" *c* \\'


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_article_numbers_its_exhibits_and_sets_printed_values_beside_ours(tmp_path):
    render(lambda: Figure((9, 1)), "Title").save(tmp_path / "overview" / "picture")
    rows = [
        ["kp1", Cell("-1.5", "-2", "worse", strong=True)],
        ["kp1", Cell("", "7", "erratum")],
        [AWKWARD, "3"],
    ]
    Table("BMS table 2. Means", ["Instance", "MS"], rows, notes=["A note."], group_columns=1).save(
        tmp_path / "bms" / "table-02"
    )
    Table("BMS table 3. Nothing was run", ["Summary"], []).save(tmp_path / "bms" / "table-03")
    long = Table("Long", ["n"], [[f"row{n}"] for n in range(30)], notes=["Its note."])
    shown = [new_output("display_data", {"text/html": long.html() + '<img src="picture.png" alt="Gaps">'})]
    prose = new_markdown_cell("# Title\n\n**Papers**\n\n| a |\n|--|\n| b |")
    pdf = article.to_pdf(new_notebook(cells=[prose, new_code_cell(outputs=shown)]), tmp_path / "overview")

    read = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True)
    text = " ".join(read.stdout.decode().split())
    for expected in ("Table 1. Papers", "Table 2. Long", "row29 Its note.", "Figure 1. Gaps", "Decoy."):
        assert text.count(expected) == 1, expected
    assert f"Table B1. BMS table 2. Means Instance MS kp1 ⊖ -1.5 (-2) (7)† {AWKWARD} 3 A note." in text
    assert "Table B2. BMS table 3" in text

import re

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from kplib.workbook import links, page


def html_of(*cells):
    return page.to_html(new_notebook(cells=list(cells)), "title")


def test_a_page_loads_nothing_and_has_its_equations_as_mathml():
    inline = r"Inline $x_j * y_j < 1 * z$, `$code$`, \$5 or \$6 and"
    html = html_of(new_markdown_cell(inline + "\n\n" + r"$$\begin{aligned} a &= \frac{1}{2} \end{aligned}$$"))
    assert html.count("<math") == 2 and "<mfrac>" in html and "<em>" not in html
    assert "$code$" in html and "$5 or $6" in html
    assert not re.search(r"""<script|@import|(src|href)="http|url\(['"]?http""", html)


def test_headings_have_jupyterlabs_anchors_and_the_contents_lead_to_them():
    html = html_of(new_markdown_cell("## The paper's *own* tables?\n\n```python\n## no heading\n```"))
    assert (
        re.findall('href="#([^"]*)"', html)
        == re.findall(' id="([^"]*)"', html)
        == ["The-paper's-own-tables?"]
    )


def test_every_kind_of_output_and_an_attachment_is_shown():
    outputs = [
        new_output("stream", text="a < b"),
        new_output("display_data", {"text/html": "<i>rich</i>", "text/plain": "poor"}),
        new_output("display_data", {"image/png": "AAAA"}, metadata={"image/png": {"width": 12}}),
        new_output("error", ename="KeyError", evalue="", traceback=["\x1b[31mKeyError\x1b[0m: 7"]),
    ]
    picture = new_markdown_cell("![x](attachment:x.png)", attachments={"x.png": {"image/png": "BBBB"}})
    html = html_of(new_code_cell("1", outputs=outputs), picture)
    for shown in ("a &lt; b", "<i>rich</i>", 'base64,AAAA" width="12"', "KeyError: 7", "base64,BBBB"):
        assert shown in html
    assert "poor" not in html


def test_a_link_to_an_exhibit_names_the_file_in_a_notebook_and_not_in_a_page(tmp_path):
    shown = new_output("display_data", {"text/html": '<a href="#Table-4">4</a>'})
    notebook = new_notebook(cells=[new_code_cell("1", outputs=[shown])])
    for suffix, target in (".ipynb", "hlms.ipynb#Table-4"), (".html", "#Table-4"):
        (output,) = links.relinked(notebook, tmp_path / "hlms", suffix).cells[0].outputs
        assert output.data["text/html"] == f'<a href="{target}">4</a>'

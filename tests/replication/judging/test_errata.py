import pytest

from kplib import papers
from kplib.analysis import published
from kplib.analysis.published import Key
from kplib.replication.judging import errata
from kplib.replication.protocol import printed
from kplib.replication.showing import errata_page

NEED_THE_AUTHORS_RUNS = {Key("5", f"cb-5.500-0{index}", "dehlo1", "w_test") for index in (0, 1)}


@pytest.mark.parametrize("name", papers.NAMES)
def test_printed_rows_give_the_printed_summaries_apart_from_the_errata(name):
    paper, checked = papers.paper(name), 0
    for spec in paper.tables:
        derived = printed.grid(paper, spec).derive(spec.rules)
        for key, text in printed.cells(paper, spec.number).items():
            assert key.instance != "all" or key[1:] in derived, f"no rule gives {key}"
            if key[1:] in derived and key.statistic != "std":  # GMBO's table 3 starts from rounded means
                assert published.agrees(text, derived[key[1:]]) != (key in published.flagged(name)), key
                checked += 1
    assert checked >= 84


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_errata_are_what_the_audit_finds_without_the_instance_files(name, no_instances):
    found = errata.findings(papers.paper(name))
    rows = [row for row in published.errata(name).itertuples(index=False) if row.statistic]
    assert all(published.printed(name)[Key(*row[:4])] == row.printed for row in rows)
    listed = {Key(*row[:4]): row.recomputed.replace("<=", "≤") for row in rows if row.kind != "unattained"}
    assert found == {key: text for key, text in listed.items() if key not in NEED_THE_AUTHORS_RUNS}


def test_dehlos_unattained_values_are_recomputed_with_the_instance_files(real_instances):
    listed = published.errata("dehlo").query("kind == 'unattained'")
    found = dict(errata._unattained(papers.paper("dehlo")))
    assert [found[Key(*row[:4])] for row in listed.itertuples(index=False)] == ["no selection has it"] * 3


def test_without_the_files_the_unattained_values_are_listed_as_not_computed(no_instances):
    assert errata_page.errata(papers.paper("dehlo")).html().count("no selection has it*") == 3


@pytest.mark.parametrize("name", papers.NAMES)
def test_every_printed_table_and_mean_is_in_the_protocol(name):
    paper = papers.paper(name)
    assert {str(spec.number) for spec in paper.tables} >= {key.table for key in published.printed(name)}
    ran = {(i, a) for study in paper.studies for i in study.instances for a in study.algorithms}
    assert {pair for pair in printed.means(paper) if pair[1] not in paper.quoted} <= ran

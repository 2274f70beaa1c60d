"""Options and algorithms belong to one family each."""

import pytest

import kplib
from kplib.metaheuristics import OPTIONS, Algorithm, conventions, info
from kplib.metaheuristics.builtin import by_name
from kplib.metaheuristics.families import butterfly, moth
from kplib.metaheuristics.options import as_record
from kplib.metaheuristics.readings import PAPERS


def test_a_name_that_two_families_declare_is_an_error():
    with pytest.raises(ValueError, match=r"option 'phi' is declared in \S+moth and in \S+butterfly"):
        by_name("option", [(moth, "phi", 1), (butterfly, "p", 2), (butterfly, "phi", 3)])


def test_a_search_is_given_only_the_shared_options_and_its_familys():
    record = as_record({"levy": "author", "population": 7}, info("ms").readable)
    assert (record["levy_author"], record["levy_mantegna"], record["population"]) == (True, False, 7)
    assert not {*butterfly.OPTIONS} & {*record.dtype.names}


@pytest.mark.parametrize("paper", PAPERS)
def test_each_value_of_a_papers_choice_has_words_of_its_own(paper):
    rules = conventions(paper)
    for name, values in rules.choices.items():
        phrases = {OPTIONS[name].describe(value) for value in values}
        assert OPTIONS[name].label and len(phrases) == len(values) and "_" not in "".join(phrases), name
    assert bool(rules.authors_source) == (rules.authors_code is not None)


def test_an_algorithm_may_name_its_search_as_released():
    mine = Algorithm("mine", "Mine", "hlms", "controls.random_search", ("population",))
    ours, theirs = (kplib.run(each, "kp1", evaluations=99).trace.tolist() for each in (mine, "random"))
    assert ours == theirs

import pytest

from kplib.errors import InputError
from kplib.parameters import Parameters


def test_parameters_arrive_as_strings():
    parsed = Parameters.parse(
        runs="3", instances="['Sento1', 'sento2']", fresh="false", workers="None", seed=0
    )
    assert (parsed.runs, parsed.instances, parsed.fresh, parsed.workers) == (
        3,
        ("sento1", "sento2"),
        False,
        None,
    )


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        ({"rnus": 3}, "'runs'"),
        ({"preset": "quik"}, "'quick'"),
        ({"reading": "asprinted"}, "'as-printed'"),
        ({"instances": "sento1,snto2"}, "'sento2'"),
        ({"algorithms": "hlsm"}, "'hlms'"),
        ({"runs": 0}, "at least 1"),
        ({"runs": "many"}, "whole number"),
        ({"tables": "4;5"}, "numbers such as"),
        ({"figures": True}, "numbers such as"),
        ({"fresh": "perhaps"}, "true or false"),
        ({"fresh": True, "from_results": True}, "choose one"),
        ({"out": __file__}, "is a file"),
    ],
)
def test_a_bad_parameter_is_refused_with_its_cause(raw, message):
    with pytest.raises(InputError, match=message):
        Parameters.parse(**raw)


@pytest.mark.parametrize(
    ("given", "numbers"),
    [(4, (4,)), ("4, 5,4", (4, 5)), ("[4, 5]", (4, 5)), ([4, "5"], (4, 5)), ("All", "all")],
)
def test_numbers_of_tables_arrive_in_any_form(given, numbers):
    assert Parameters.parse(tables=given).tables == numbers


def test_a_misspelt_papermill_parameter_is_refused_but_a_readers_variable_is_not():
    namespace = {"presett": "smoke", "In": ["presett = 'smoke'"]}
    assert Parameters.from_notebook(namespace).preset == "quick"
    with pytest.raises(InputError, match="Did you mean 'preset'"):
        Parameters.from_notebook({**namespace, "In": ["# Parameters\npresett = 'smoke'"]})

from dataclasses import replace

import numpy as np
import pytest

from kplib.metaheuristics import algorithms, conventions, info
from kplib.papers import NAMES, paper
from kplib.replication.protocol import candidates, printed
from kplib.replication.running import exploration
from kplib.replication.running.distance import Target

RULES = conventions("bms")
TARGET = Target(paper("bms"), RULES.calibration_instances, RULES.calibration_algorithms)
CELLS = zip(TARGET.cells, TARGET.references, strict=True)
PRINTED = np.array([printed.level(paper("bms"), *cell, reference).gap for cell, reference in CELLS])


def explore(factor, rules=RULES, noise=0.02):
    """In a world whose gaps are the printed ones times `factor` of the reading's values."""

    def measure(readings, runs):
        draws = [
            np.random.default_rng(list(str(each).encode())).normal(1, noise, (runs, len(PRINTED)))
            for each in readings
        ]
        return [
            PRINTED[:, None] * factor(rules.settled(each)) * draw.T
            for each, draw in zip(readings, draws, strict=True)
        ]

    return exploration.Exploration(rules, TARGET, measure, (1, 3, 12)).run()


def test_choices_that_help_only_together_are_found_and_noise_buys_no_departure():
    found = explore(lambda o: 1 if (o["decoding"], o["write_back"]) == ("single", True) else 2)
    assert found[0].options == {"decoding": "single", "write_back": True}
    assert len(found) >= exploration.EXPLORED

    kept = [RULES.settled(each.options) for each in found if each.name and each.plausible]
    assert len(kept) >= exploration.FEWEST_KEPT
    for option, values in RULES.choices.items():
        expected = {found[0].options[option]} if option in found[0].options else set(values)
        assert {each[option] for each in kept if option in each} == expected


def test_of_two_equal_readings_the_one_that_the_text_allows_wins():
    choices = {name: RULES.choices[name] for name in ("write_back", "acceptance", "bounds")}
    rules = replace(RULES, choices=choices, needs={}, authors_code=None)
    found = explore(
        lambda o: 2 - (o["acceptance"] == "better" or (o["write_back"] and o["bounds"] == "free")), rules, 0
    )
    assert found[0].options == {"write_back": True, "bounds": "free"}


def test_a_reading_that_switches_a_stated_choice_off_contradicts_it():
    """A repair also does away with the stated big penalty, so a small penalty is the more literal."""
    dehlo = conventions("dehlo")
    choices = {"constraints": ("penalty", "drop-add"), "penalty": (10000.0, 0.5)}
    rules = replace(dehlo, choices=choices, needs={"penalty": dehlo.needs["penalty"]})
    found = explore(lambda o: 2 if o.get("penalty") == 10000 else 1, rules, 0)
    assert found[0].options == {"penalty": 0.5}


def test_too_few_plausible_readings_are_filled_up_with_the_next_best():
    choices = {name: RULES.choices[name] for name in ("decoding", "nesting", "write_back")}
    rules = replace(RULES, choices=choices, needs={}, authors_code=None)
    found = explore(lambda o: 1 + len(rules.departures(o)), rules)
    kept = [each for each in found if each.name not in ("", "as-printed")]
    assert [each.plausible for each in kept] == [True] + [False] * 9
    assert [len(each.options) for each in kept] == [0, *[1] * 5, *[2] * 4]


def test_the_distance_sees_an_effect_that_the_levels_hide():
    """Every algorithm at its instance's average gap is near each level, and has no effect."""
    instances = np.array([instance for instance, _ in TARGET.cells])
    level = np.array([np.median(PRINTED[instances == each]) for each in instances])
    shifted = PRINTED + np.abs(level - PRINTED).mean() / 10
    assert TARGET.distance(PRINTED[:, None]) == 0
    assert TARGET.distance(level[:, None]) > TARGET.distance(shifted[:, None]) > 0


@pytest.mark.parametrize("name", NAMES)
def test_calibration_sees_at_most_a_fifth_of_a_papers_instances(name):
    seen, instances = conventions(name).calibration_instances, paper(name).instances
    assert set(seen) <= set(instances)
    assert 5 * len(seen) <= len(instances)


@pytest.mark.parametrize("name", NAMES)
def test_calibration_scores_every_algorithm_that_a_claim_compares(name):
    compared = {a for claim in paper(name).claims for a in claim.algorithms} & set(algorithms())
    defined = {each for each in compared if not info(each).reconstruction} - {"hlms-c2"}  # which is hlms-b
    assert defined == set(conventions(name).calibration_algorithms)


@pytest.mark.parametrize("name", NAMES)
def test_the_closest_reading_is_the_one_that_calibration_recorded(name):
    rules, explored = conventions(name), candidates.explored(paper(name))
    assert (explored[0].name, explored[0].options, explored[0].plausible) == ("closest", rules.closest, True)
    assert len(explored) >= 200 and len(candidates.kept(paper(name))) >= exploration.FEWEST_KEPT
    assert all(rules.departures(each.options) == each.options for each in explored)


@pytest.mark.parametrize("name", NAMES)
def test_every_marked_value_is_a_listed_one_and_no_printed_value_is_against_the_text(name):
    rules = conventions(name)
    for marks in rules.in_text, rules.against_text, rules.later:
        assert all(set(values) <= set(rules.choices[option]) for option, values in marks.items())
    assert all(rules.standing(o, values[0]) != "against the text" for o, values in rules.choices.items())

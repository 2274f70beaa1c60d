"""The released coordinate descent, which calibration no longer uses."""

from kplib.papers.calibration import DEPARTURE_PRICE, departures, descend

CHOICES = {"a": (0, 1, 2), "b": ("x", "y")}
LITERAL = {"a": 0, "b": "x"}


def descended(distances):
    steps = list(descend(CHOICES, LITERAL, lambda _, reading: distances[reading["a"], reading["b"]]))
    return departures(CHOICES, steps[-1].reading)


def test_a_choice_is_tried_again_after_another_has_changed():
    distances = {(0, "x"): 5, (1, "x"): 4, (2, "x"): 6, (0, "y"): 7, (1, "y"): 3, (2, "y"): 1}
    assert descended(distances) == {"a": 2, "b": "y"}


def test_a_gain_below_the_price_of_a_departure_keeps_the_printed_reading():
    distances = {(a, b): 1 - DEPARTURE_PRICE / 2 * (b == "y") + a for a in (0, 1, 2) for b in "xy"}
    assert descended(distances) == {}

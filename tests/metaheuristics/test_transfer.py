"""The transfer functions against Mirjalili and Lewis's formulas, worked with Python's own `math`."""

import math

import numpy as np
import pytest

import kplib
from kplib.transfer import s_shaped, v_shaped

FORMULAS = {
    (s_shaped, 1): lambda x: 1 / (1 + math.exp(-2 * x)),
    (s_shaped, 2): lambda x: 1 / (1 + math.exp(-x)),
    (s_shaped, 3): lambda x: 1 / (1 + math.exp(-x / 2)),
    (s_shaped, 4): lambda x: 1 / (1 + math.exp(-x / 3)),
    (v_shaped, 1): lambda x: abs(math.erf(math.sqrt(math.pi) / 2 * x)),
    (v_shaped, 2): lambda x: abs(math.tanh(x)),
    (v_shaped, 3): lambda x: abs(x / math.sqrt(1 + x**2)),
    (v_shaped, 4): lambda x: abs(2 / math.pi * math.atan(math.pi / 2 * x)),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("function", "variant"), FORMULAS)
def test_it_follows_the_formula_and_does_not_overflow(function, variant):
    points = [-6, -0.3, 0, 1.7]
    expected = [FORMULAS[function, variant](x) for x in points]
    assert function(np.array(points), variant) == pytest.approx(expected)
    assert [function(x, variant) for x in points] == pytest.approx(expected)
    assert function(np.array([-1e9, 1e9]), variant) == pytest.approx([int(function is v_shaped), 1])


@pytest.mark.parametrize("function", [s_shaped, v_shaped])
@pytest.mark.parametrize("variant", [0, 5, "s2"])
def test_an_unknown_variant_is_refused(function, variant):
    with pytest.raises(kplib.InputError, match="1, 2, 3 or 4"):
        function(0.0, variant)

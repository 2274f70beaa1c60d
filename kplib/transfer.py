"""Transfer functions, which turn a real-valued search into a binary one, for your plain or compiled code.

They are numbered as in Mirjalili and Lewis (2013), "S-shaped versus V-shaped transfer functions for binary
Particle Swarm Optimization", Swarm and Evolutionary Computation 9, 1-14.
"""

import math
from typing import Any

import numpy as np
from numba import vectorize
from numba.extending import overload, register_jitable

from kplib.errors import InputError

__all__ = ["s_shaped", "v_shaped"]

_SLOPES = (2.0, 1.0, 1 / 2, 1 / 3)
_UNKNOWN = "The variant of a transfer function is 1, 2, 3 or 4."


@register_jitable
def s_shaped(x: Any, variant: int = 2) -> Any:
    """The probability that a bit is 1: 1 / (1 + exp(-a x)), where a is 2, 1, 1/2 or 1/3 for S1 to S4.

    Draw the bits as `rng.random(x.shape) < s_shaped(x)`.

    Parameters
    ----------
    x : float or numpy.ndarray
        Positions or velocities.
    variant : {1, 2, 3, 4}, default 2
        S2 is the usual sigmoid.

    Returns
    -------
    float or numpy.ndarray
        Probabilities, in the shape of `x`.

    Examples
    --------
    >>> s_shaped(np.array([-1.0, 0.0, 1.0])).round(2).tolist()
    [0.27, 0.5, 0.73]
    """
    if variant not in (1, 2, 3, 4):
        raise InputError(_UNKNOWN)
    return 1 / (1 + np.exp(np.minimum(-_SLOPES[int(variant) - 1] * x, 700.0)))  # e^710 would overflow


@register_jitable
def v_shaped(x: Any, variant: int = 2) -> Any:
    """The probability that a bit flips, which grows with the size of `x`.

    V1 is |erf(x √π / 2)|, V2 is |tanh x|, V3 is |x / √(1 + x²)|, and V4 is |arctan(x π / 2)| 2 / π.
    Flip the bits as `bits ^ (rng.random(x.shape) < v_shaped(x))`.

    Parameters
    ----------
    x : float or numpy.ndarray
        Velocities or steps.
    variant : {1, 2, 3, 4}, default 2

    Returns
    -------
    float or numpy.ndarray
        Probabilities, in the shape of `x`.

    Examples
    --------
    >>> v_shaped(np.array([-1.0, 0.0, 1.0])).round(2).tolist()
    [0.76, 0.0, 0.76]
    """
    if variant == 1:
        return np.abs(_erf(np.sqrt(np.pi) / 2 * x))
    if variant == 2:
        return np.abs(np.tanh(1.0 * x))
    if variant == 3:
        return np.abs(x / np.sqrt(1.0 + x * x))
    if variant == 4:
        return np.abs(2 / np.pi * np.arctan(np.pi / 2 * x))
    raise InputError(_UNKNOWN)


def _erf(x: Any) -> Any:
    from scipy.special import erf

    return erf(x)


@overload(_erf)
def _compiled_erf(x: Any) -> Any:
    erf = vectorize(lambda x: math.erf(x))

    def compiled_erf(x: Any) -> Any:
        return erf(x)

    return compiled_erf

"""Methods of NumPy's generator that Numba lacks or makes slow. Each makes the very draws that NumPy makes."""

import numpy as np
from numba import types
from numba.extending import overload_method
from numba.np.random.generator_core import next_uint32, next_uint64
from numba.np.random.random_methods import (
    bounded_lemire_uint64,
    buffered_bounded_lemire_uint32,
    random_interval,
)

from kplib.kernels.bridge.arrays import LINK_ONLY, array, as_array, by_types, is_left_out
from kplib.kernels.bridge.generator_type import GeneratorType, usual
from kplib.kernels.jit import helper


def _method(name):
    return overload_method(GeneratorType, name, **LINK_ONLY)


@helper
def _at_most(bits, highest):
    """A whole number from 0 to `highest`, by Lemire's method."""
    span = np.uint64(highest)
    if span == 0:
        return 0
    if span < 2**32 - 1:
        return np.int64(buffered_bounded_lemire_uint32(bits, span))
    if span == 2**32 - 1:
        return np.int64(next_uint32(bits))
    return np.int64(next_uint64(bits) if highest == -1 else bounded_lemire_uint64(bits, span))


@_method("integers")
def _integers(rng, low, high=None, size=None, dtype=None, endpoint=False):
    """Numba lacks the short form `integers(n)`, and makes an array even for one number."""
    is_short, is_single, is_usual = is_left_out(high), is_left_out(size), is_left_out(dtype)
    if is_short:
        return lambda rng, low, high=None, size=None, dtype=None, endpoint=False: rng.integers(
            0, low, size, dtype, endpoint
        )
    if not is_usual:
        return lambda rng, low, high=None, size=None, dtype=None, endpoint=False: usual(rng).integers(
            low, high, size, dtype, endpoint
        )
    if not all(isinstance(each, types.Integer) and each.signed for each in (low, high)):
        return lambda rng, low, high=None, size=None, dtype=None, endpoint=False: usual(rng).integers(
            low, high, size, np.int64, endpoint
        )

    def integers(rng, low, high=None, size=None, dtype=None, endpoint=False):
        bits, highest = rng.bit_generator, high if endpoint else high - 1
        if low > highest:
            raise ValueError("low >= high in rng.integers")
        if is_single:
            return low + _at_most(bits, highest - low)
        draws = np.empty(size, np.int64)
        flat = draws.ravel()
        for j in range(len(flat)):
            flat[j] = low + _at_most(bits, highest - low)
        return draws

    return integers


def _has_array(*arguments):
    return any(isinstance(each, types.Array) for each in arguments)


@_method("uniform")
def _uniform(rng, low=0.0, high=1.0, size=None):
    if is_left_out(size) and _has_array(low, high):
        return lambda rng, low=0.0, high=1.0, size=None: rng.uniform(low, high, (low + high).shape)
    return lambda rng, low=0.0, high=1.0, size=None: low + (high - low) * rng.random(size)


@_method("normal")
def _normal(rng, loc=0.0, scale=1.0, size=None):
    if is_left_out(size) and _has_array(loc, scale):
        return lambda rng, loc=0.0, scale=1.0, size=None: rng.normal(loc, scale, (loc + scale).shape)
    return lambda rng, loc=0.0, scale=1.0, size=None: loc + scale * rng.standard_normal(size)


@_method("binomial")
def _binomial(rng, n, p, size=None):
    if not _has_array(p):
        return lambda rng, n, p, size=None: usual(rng).binomial(n, p, size)
    if is_left_out(size):
        return lambda rng, n, p, size=None: rng.binomial(n, p, p.shape)

    def binomial(rng, n, p, size=None):
        draws = np.empty(size, np.int64)
        for j, each in enumerate(np.broadcast_to(p, draws.shape).flat):
            draws.flat[j] = usual(rng).binomial(n, each)
        return draws

    return binomial


@_method("shuffle")
def _shuffle(rng, x, axis=0):
    if not (isinstance(x, types.List) or getattr(x, "ndim", None) == 1):
        return lambda rng, x, axis=0: usual(rng).shuffle(x, axis)

    def shuffle(rng, x, axis=0):
        bits = rng.bit_generator
        for i in range(len(x) - 1, 0, -1):
            j = np.int64(random_interval(bits, i))
            x[i], x[j] = x[j], x[i]

    return shuffle


@_method("permutation")
def _permutation(rng, x, axis=0):
    is_count = isinstance(x, types.Integer)

    def permutation(rng, x, axis=0):
        result = np.arange(x) if is_count else array(x)
        rng.shuffle(result, axis)
        return result

    return permutation


@_method("choice")
def _choice(rng, a, size=None, replace=True, p=None, axis=None, shuffle=True):
    if not is_left_out(axis):
        return None
    if not isinstance(a, types.Integer):
        return lambda rng, a, size=None, replace=True, p=None, axis=None, shuffle=True: _picked(
            as_array(a), rng.choice(len(a), size, replace, p, None, shuffle)
        )
    is_single, is_even = is_left_out(size), is_left_out(p)

    def choice(rng, a, size=None, replace=True, p=None, axis=None, shuffle=True):
        result = np.empty(1 if is_single else size, np.int64)
        chosen = result.ravel()
        if len(chosen) > max(a, 0) and not (replace and a > 0):
            raise ValueError("rng.choice cannot take a larger sample than the population")
        if is_even:
            _choose_evenly(rng.bit_generator, chosen, a, replace, shuffle)
        else:
            _choose_by_weight(rng, chosen, _probabilities(as_array(p), a), replace)
        return chosen[0] if is_single else result

    return choice


@by_types
def _picked(a, chosen):
    if isinstance(chosen, types.Array) and chosen.ndim > 1:
        return lambda a, chosen: a[chosen.ravel()].reshape(chosen.shape + a.shape[1:])
    return lambda a, chosen: a[chosen]


@helper
def _choose_evenly(bits, chosen, population, replace, shuffle):
    """Without replacement this is Floyd's algorithm, or for much of a large population a partial shuffle."""
    count = len(chosen)
    first = population - count
    if replace:
        for k in range(count):
            chosen[k] = _at_most(bits, population - 1)
    elif population > 10_000 and count > population // (50 if shuffle else 20):
        everyone = np.empty(population, np.int64)
        for k in range(population):
            everyone[k] = k
        _shuffle_down_to(bits, everyone, max(first, 1))
        for k in range(count):
            chosen[k] = everyone[first + k]
    else:
        for k in range(count):
            drawn = _at_most(bits, first + k)
            chosen[k] = first + k if _is_among(drawn, chosen, k) else drawn
        if shuffle:
            _shuffle_down_to(bits, chosen, 1)


@helper
def _is_among(value, values, count):
    found = False
    for k in range(count):
        found |= values[k] == value
    return found


@helper
def _shuffle_down_to(bits, values, last):
    for i in range(len(values) - 1, last - 1, -1):
        j = _at_most(bits, i)
        values[i], values[j] = values[j], values[i]


@helper
def _probabilities(p, population):
    if p.shape != (population,):
        raise ValueError("a and p must have the same size in rng.choice")
    copy, total = np.empty(population), 0.0
    for k in range(population):
        if not p[k] >= 0:
            raise ValueError("the probabilities of rng.choice are negative or NaN")
        copy[k] = p[k]
        total += copy[k]
    if abs(total - 1) > (2.0**-11.5 if p.itemsize == 4 else 2.0**-26):  # the root of the type's precision
        raise ValueError("the probabilities of rng.choice do not sum to 1")
    return copy


@helper
def _choose_by_weight(rng, chosen, p, replace):
    """Each round draws for all places that are still open. Without replacement, it drops the repeats."""
    filled, cumulative = 0, np.empty(len(p))
    while filled < len(chosen):
        total = 0.0
        for k in range(len(p)):
            total += p[k]
            cumulative[k] = total
        if total == 0:
            raise ValueError("rng.choice has fewer non-zero probabilities than size")
        for _ in range(len(chosen) - filled):
            draw, low, high = rng.random(), 0, len(p) - 1
            while low < high:
                middle = (low + high) // 2
                low, high = (low, middle) if draw < cumulative[middle] / total else (middle + 1, high)
            if replace or p[low] > 0:
                chosen[filled], p[low] = low, 0.0
                filled += 1

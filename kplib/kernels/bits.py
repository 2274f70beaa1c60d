"""Populations of packed bits: a row for each member, 64 items a word, rows padded to whole blocks.

Bits past the last item may hold anything; evaluation ignores them.
"""

from typing import Any

import numpy as np

from kplib.kernels.draws import Rng, uniforms, words
from kplib.kernels.jit import inline, leaf
from kplib.kernels.simd import LANES, convert, count_bits, lane, load, reinterpret, store, store_bits
from kplib.kernels.simd.maths import clip, log
from kplib.kernels.simd.memory import address_of, pointer
from kplib.kernels.simd.vector import Vector

Bits = Any  # int64[member, word]
BLOCK = 4  # words that are combined in one step

_SPARSE = 0.02  # below this chance it is cheaper to jump from one set bit to the next


@inline
def block(bits: Bits, member: int, start: int) -> Vector:
    return load(bits, member * bits.shape[1] + start, BLOCK)


@inline
def put_block(bits: Bits, member: int, start: int, value: Vector) -> None:
    store(bits, member * bits.shape[1] + start, value)


@inline
def blend(mask: Any, chosen: Any, other: Any) -> Any:
    """The bits of `chosen` where the mask is set, else those of `other`."""
    return other ^ (mask & (chosen ^ other))


@inline
def set_bit(bits: Bits, member: int, item: int) -> None:
    bits[member, item >> 6] |= 1 << (item & 63)


@inline
def flip_bit(bits: Bits, member: int, item: int) -> None:
    bits[member, item >> 6] ^= 1 << (item & 63)


@inline
def copy_bits(target: Bits, i: int, source: Bits, k: int) -> None:
    for start in range(0, target.shape[1], BLOCK):
        put_block(target, i, start, block(source, k, start))


@inline
def item_bits(n: int, word: int) -> int:
    """The bits of this word that stand for one of the n items."""
    left = n - 64 * word
    return -1 if left >= 64 else ~(-1 << max(left, 0))


@inline
def distance(first: Bits, i: int, second: Bits, k: int, n: int) -> int:
    """The Hamming distance between two rows."""
    differing = 0
    for word in range((n + 63) >> 6):
        differing += count_bits((first[i, word] ^ second[k, word]) & item_bits(n, word))
    return differing


@leaf
def random_bits(rng: Rng, bits: Bits, first: int, stop: int) -> None:
    """Fair coins for members `first` to `stop`."""
    for member in range(first, stop):
        for start in range(0, bits.shape[1], BLOCK):
            coins = reinterpret(words(rng), np.int64)
            for k in range(BLOCK):
                bits[member, start + k] = lane(coins, k)


@leaf
def random_mask(rng: Rng, mask: Bits, first: int, stop: int, chance: float) -> None:
    """Set each bit of members `first` to `stop` with the given chance, and clear the others.

    A random byte for each bit gives the chance in 256ths. What is left of it is added by jumps.
    """
    flat = pointer(address_of(mask, first * mask.shape[1]), np.int64)
    count = (stop - first) * mask.shape[1]
    rare = max(min(chance, 1 - chance), 0.0)
    coarse = int(rare * 256) if rare >= _SPARSE else 0
    if coarse:
        for k in range(0, count, BLOCK):
            for half in range(0, BLOCK, 2):
                store_bits(flat, k + half, reinterpret(words(rng), np.uint8) < coarse)
    else:
        for k in range(count):
            flat[k] = 0
    _set_sparse_bits(rng, address_of(flat, 0), 64 * count, (rare * 256 - coarse) / (256 - coarse))
    if chance > 0.5:
        for k in range(count):
            flat[k] = ~flat[k]


@inline
def _set_sparse_bits(rng: Rng, address: int, length: int, chance: float) -> None:
    """Set bits with a small chance, jumping over geometrically distributed gaps."""
    if chance < 1e-30:
        return
    octets = pointer(address, np.uint8)
    scale = -1 / (chance * (1 + chance * (1 / 2 + chance * (1 / 3 + chance / 4))))  # 1 / ln(1 - chance)
    position = -1
    while True:
        gaps = convert(clip(log(uniforms(rng)) * scale, 0.0, 2.0**30), np.int32) + 1
        for k in range(LANES):
            position += lane(gaps, k)
            if position >= length:
                return
            octets[position >> 3] |= 1 << (position & 7)

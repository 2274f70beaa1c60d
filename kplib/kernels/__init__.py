"""The compiled building blocks that all algorithms share.

A search uses the modules at this level: `draws`, `bits`, `reals`, `transfer`, `search` and the decorators of
`jit`. They rest on the folders `simd` (vector instructions) and `evaluation` (repairs and the penalty).
`bridge` serves users' algorithms, and `cache` keeps compiled code on disk.
"""

"""Each folder here is a family of algorithms, and kplib finds it by itself.

Its `__init__.py` declares the `ALGORITHMS`, and the `OPTIONS` that they take beside the `shared` ones.
Its other modules hold the compiled searches, which are imported only when one is run.
"""

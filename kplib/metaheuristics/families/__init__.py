"""Each module is a family of algorithms: the `OPTIONS` that its searches read, and its `ALGORITHMS`."""

"""The bridge between the kernels and a user's algorithm, whether it is plain Python or compiled."""

"""The checks of a review. Each takes a `Case` and yields findings."""

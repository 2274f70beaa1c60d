"""The compiled searches. Each is a function (search, rng, o) of the run state, its random stream and its options."""

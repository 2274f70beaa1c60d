"""The compiled searches: functions (search, rng, o) of a run's state, random stream and options."""

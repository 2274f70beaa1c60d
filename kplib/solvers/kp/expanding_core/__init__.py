"""Dynamic programming on an expanding core. Start at `search`."""

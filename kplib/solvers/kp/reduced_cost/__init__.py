"""Dynamic programming on reduced costs, within a branching on cardinality. Start at `cardinality`."""

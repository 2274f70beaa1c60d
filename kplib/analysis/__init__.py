"""From runs to statistics, summary rows, significance tests and verdicts."""

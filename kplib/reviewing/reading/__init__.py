"""From a file to the values of a manuscript, each with its instance, algorithm and statistic."""

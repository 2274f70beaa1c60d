"""Methods for several constraints: the multidimensional knapsack problem. `portfolio` runs them together."""

"""Branch and bound on the linear relaxation. `tree` is the search, and `jobs` shares it out."""

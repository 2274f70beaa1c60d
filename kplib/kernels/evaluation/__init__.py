"""Evaluation of solutions: the repair operators, the penalty function, and the tables behind them."""

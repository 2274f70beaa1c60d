"""The speed of the metaheuristics. A section is a module whose `report(tiny)` returns Markdown."""

"""The released package of searches. Each of its modules now lies in the folder of its family."""

from kplib import forwarding

__path__: list[str] = []
__getattr__ = forwarding.submodules("kplib.metaheuristics.searches")

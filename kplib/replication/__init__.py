"""The machinery that replicates any paper. It is handed a `Paper`, and imports none.

Each part imports only those before it: protocol, running, judging, showing.
"""

from kplib.replication.protocol.paper import FigureSpec, Paper, Probe, Study, TableSpec
from kplib.replication.showing.notebook import Replication, replicate

__all__ = ["FigureSpec", "Paper", "Probe", "Replication", "Study", "TableSpec", "replicate"]

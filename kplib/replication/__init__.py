"""The machinery that replicates any paper. It is handed a `Paper`, and imports none.

Each part imports only those before it: protocol, running, judging, showing.
"""

from kplib.replication.protocol.paper import FigureSpec, Paper, Probe, Study, TableSpec
from kplib.replication.running import schedule
from kplib.replication.showing.notebook import Replication, replicate

# A released method. It is attached here because `protocol` may not import `running`.
Paper.batches = lambda self, preset="quick", **given: schedule.batches(self, preset, **given)  # type: ignore[attr-defined]

__all__ = ["FigureSpec", "Paper", "Probe", "Replication", "Study", "TableSpec", "replicate"]

"""Many seeded runs: planned, spread over threads or a cluster, and kept in a store."""

from kplib import forwarding
from kplib.experiments.audit import verify
from kplib.experiments.batching import experiment, run_batches
from kplib.experiments.plan import Batch, run_seed
from kplib.experiments.store import StoreError, default_store

__all__ = ["Batch", "StoreError", "default_store", "experiment", "run_batches", "run_seed", "verify"]
__getattr__ = forwarding.submodules(__name__)

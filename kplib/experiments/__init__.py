"""Many seeded runs: planned, spread over threads or a cluster, and kept in a store."""

from kplib.experiments.audit import verify
from kplib.experiments.plan import Batch, run_seed
from kplib.experiments.running import experiment, run_batches
from kplib.experiments.store import StoreError, default_store

__all__ = ["Batch", "StoreError", "default_store", "experiment", "run_batches", "run_seed", "verify"]

"""Showing a replication: tables, drawings, worked examples, the notebook's object and the overview."""

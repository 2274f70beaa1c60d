"""Compiled building blocks that all algorithms share."""

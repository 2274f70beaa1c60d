"""Instances from whatever a user has: a name, a file, a DataFrame or an array."""

import os
from typing import Any

from kplib.problems import catalogue, layouts
from kplib.problems.instance import Instance


def read(path: str | os.PathLike[str], format: str | None = None, *, capacity: Any = None) -> list[Instance]:
    """Every instance in a file."""
    return [catalogue.recognised(each) for each in layouts.read_file(catalogue.as_path(path))]


def as_instances(source: Any, *, format: str | None = None, capacity: Any = None) -> list[Instance]:
    if isinstance(source, Instance):
        return [source]
    return [catalogue.load(source)] if catalogue.is_name(source) else read(source, format, capacity=capacity)

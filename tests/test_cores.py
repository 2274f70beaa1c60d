"""A container's limits, imitated by files in place of the kernel's."""

import builtins
import os
from pathlib import Path

import pytest

from kplib import cores

GB = 2**30


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Eight cores are visible. Returns a function that writes files of /sys/fs/cgroup."""

    def redirected(function):
        def call(path, *arguments, **keywords):
            inside = str(path).replace("\\", "/").partition("/sys/fs/cgroup/")[2]
            return function(tmp_path / inside if inside else path, *arguments, **keywords)

        return call

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    for owner, name in (builtins, "open"), (Path, "open"), (os.path, "exists"):
        monkeypatch.setattr(owner, name, redirected(getattr(owner, name)))
    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(8)), raising=False)
    monkeypatch.delenv("LOKY_MAX_CPU_COUNT", raising=False)
    return write


@pytest.mark.parametrize(
    ("files", "workers", "notebooks"),
    [
        ({}, 8, 8),
        ({"cpu.max": "max 100000", "memory.max": "max"}, 8, 8),
        ({"cpu.max": "100000 100000", "memory.max": 2 * GB}, 1, 1),  # mybinder.org
        ({"cpu.max": "250000 100000"}, 3, 3),
        ({"memory.max": 2 * GB}, 4, 1),
        ({"memory.max": 4 * GB}, 8, 4),
        ({"memory.max": GB // 4}, 1, 1),
        ({"cpu/cpu.cfs_quota_us": 200000, "cpu/cpu.cfs_period_us": 100000}, 2, 2),
        ({"memory/memory.limit_in_bytes": 2 * GB}, 4, 1),
        ({"memory/memory.limit_in_bytes": 2**63 - 4096}, 8, 8),  # version 1's word for no limit
    ],
)
def test_workers_and_notebooks_keep_within_the_limits(container, files, workers, notebooks):
    container(files)
    assert cores.processes_at_once(cores.WORKER_MEMORY) == workers
    assert cores.processes_at_once(cores.NOTEBOOK_MEMORY) == notebooks

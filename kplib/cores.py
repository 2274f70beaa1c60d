"""How much this process may do at once. A container's limits count, not the size of its host."""

from contextlib import suppress
from pathlib import Path

_MEMORY_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")  # cgroup 2, 1
# Typical peaks in bytes: of a process that makes runs, of a notebook, and of the command itself.
WORKER_MEMORY, NOTEBOOK_MEMORY, _OWN_MEMORY = 350 * 2**20, 800 * 2**20, 600 * 2**20


def available_cores() -> int:
    """The least of the machine's cores, those that this process is bound to, and its processor quota."""
    from loky import cpu_count

    return int(cpu_count())


def processes_at_once(memory_each: int) -> int:
    """One for each core, or as many as the memory limit holds beside this process; at least one."""
    counts = [available_cores()]
    for path in _MEMORY_LIMITS:
        with suppress(OSError, ValueError):  # the word "max" means no limit
            counts.append((int(Path(path).read_bytes()) - _OWN_MEMORY) // memory_each)
    return max(1, min(counts))

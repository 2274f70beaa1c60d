"""A real scheduler and two worker processes, on loopback."""

import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
from experiment_support import outcomes, own_instance, stored_count

import kplib
from kplib.experiments import batching, cluster

distributed = pytest.importorskip("distributed")

SERVE = """
import asyncio, sys
from distributed import Scheduler, Worker
async def serve(*scheduler):
    where = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0")
    async with Worker(*scheduler, nthreads=2, **where) if scheduler else Scheduler(port=0, **where) as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(serve(*sys.argv[1:]))
"""


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """Its workers have no KPLIB_DATA, and another working directory."""
    home, processes = tmp_path_factory.mktemp("worker"), []
    environment = {name: value for name, value in os.environ.items() if name != "KPLIB_DATA"}
    environment |= {
        "DASK_TEMPORARY_DIRECTORY": str(home),
        "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    }

    def serve(*scheduler):
        command = [sys.executable, "-c", SERVE, *scheduler]
        processes.append(
            subprocess.Popen(command, cwd=home, env=environment, stdout=subprocess.PIPE, text=True)
        )
        return processes[-1].stdout.readline().strip()

    try:
        address = serve()
        serve(address), serve(address)
        yield SimpleNamespace(address=address, scheduler=processes[0], workers=processes[1:])
    finally:
        for process in processes:
            with process:
                process.kill()


def test_your_own_algorithms_travel_to_the_workers(dask, tmp_path, monkeypatch):
    (tmp_path / "my_helpers.py").write_text("def draw(rng, n):\n    return rng.random(n) < 0.3\n")
    body = "(problem, rng):\n    problem.evaluate(my_helpers.draw(rng, problem.n))\n"
    (tmp_path / "my_search.py").write_text(f"import my_helpers\ndef imported{body}def in_file{body}")
    monkeypatch.syspath_prepend(tmp_path)
    import my_search

    def in_a_cell(problem, rng):
        problem.evaluate(rng.random(problem.n) < 0.6)

    algorithms = [my_search.imported, f"{tmp_path / 'my_search.py'}:in_file", in_a_cell]
    settings = {"algorithms": algorithms, "instances": own_instance(), "runs": 3, "evaluations": 1}
    with distributed.Client(dask.address, set_as_default=False) as client:
        remote = kplib.experiment(**settings, scheduler=client)
        assert client.status == "running"
    assert outcomes(remote) == outcomes(kplib.experiment(**settings))


def test_a_failure_on_a_worker_comes_home(dask, tmp_path):
    def broken(problem, rng):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        kplib.experiment(broken, "kp1", runs=2, store=tmp_path, scheduler=dask.address)
    assert stored_count(tmp_path) == 0


def test_a_worker_with_other_code_is_refused(dask, monkeypatch):
    monkeypatch.setattr(cluster, "_code", lambda: "another release")
    with pytest.raises(kplib.InputError, match="same kplib"):
        kplib.experiment("random", "kp1", runs=1, evaluations=1, scheduler=dask.address)


def killing(process, store, monkeypatch):
    """Kills `process` once some runs are stored, and tells how many those were."""
    seen, submit = [], cluster._submit
    monkeypatch.setattr(batching, "_SAVE_SECONDS", 0)
    monkeypatch.setattr(cluster, "_MOST_RUNS_A_TASK", 2)

    def submit_and_kill(*task):
        future = submit(*task)
        if not seen and (count := stored_count(store)) >= 10:
            seen.append(count)
            process.kill()
        return future

    monkeypatch.setattr(cluster, "_submit", submit_and_kill)
    return seen


def test_results_are_identical_when_a_worker_is_killed_half_way(dask, tmp_path, monkeypatch, computed):
    settings = {"algorithms": "ms", "instances": ["kp1", own_instance()], "runs": 30, "evaluations": 1000}
    local = kplib.experiment(**settings)
    stored_at_kill = killing(dask.workers[0], tmp_path, monkeypatch)
    remote = kplib.experiment(**settings, scheduler=dask.address, store=tmp_path)
    assert stored_at_kill[0] < 30 and len(computed) == 60
    assert outcomes(remote) == outcomes(local)


def test_losing_the_scheduler_is_an_error_that_keeps_the_finished_runs(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
    killing(dask.scheduler, tmp_path, monkeypatch)
    with pytest.raises(ConnectionError, match="scheduler"):
        kplib.experiment("ms", "kp1", runs=500, evaluations=1000, scheduler=dask.address, store=tmp_path)
    assert stored_count(tmp_path) >= 10


def test_an_address_with_no_scheduler(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as closed, pytest.raises(kplib.InputError, match="Cannot reach"):
        closed.bind(("127.0.0.1", 0))
        kplib.experiment("random", "kp1", scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")

"""Plain Python in a pool of processes."""

import os
import signal
import sys
import threading

import psutil
import pytest
from experiment_support import outcomes, stored_count, wait_until

import kplib
from kplib.experiments import batching, processes

OWN = """
import os, time
from pathlib import Path
import neighbour_of_own

def mine(problem, rng, fate=""):
    Path(__file__).with_name(f"{os.getpid()}.pid").touch()
    if fate == "die":
        os._exit(1)
    if fate == "fail":
        raise ZeroDivisionError
    while fate == "hang":
        time.sleep(1)
    while True:
        problem.evaluate(rng.random(problem.n) < neighbour_of_own.RATE)
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "own.py").write_text(OWN)
    (folder / "neighbour_of_own.py").write_text("RATE = 0.3")
    return folder


@pytest.fixture
def ask(folder):
    for file in folder.glob("*.pid"):
        file.unlink()
    usual = {"instances": "kp1", "runs": 4, "evaluations": 30, "workers": 2}
    return lambda *more, **settings: kplib.experiment(
        [f"{folder / 'own.py'}:mine", *more], **usual | settings
    )


def used(folder):
    return {int(file.stem) for file in folder.glob("*.pid")}


def test_a_file_runs_in_other_processes_with_the_same_results_and_tracebacks(ask, folder, computed):
    apart = ask("random")
    assert used(folder) and os.getpid() not in used(folder)
    assert computed and set(computed) == set(apart.seed[4:])
    assert outcomes(apart) == outcomes(ask("random", scheduler="threads"))
    assert os.getpid() in used(folder)

    with pytest.raises(ZeroDivisionError) as caught:
        ask(fate="fail")
    assert caught.traceback[-1].path.name == "own.py"


def test_a_function_stays_on_threads_unless_asked():
    log = []

    def mine(problem, rng):
        log.append(problem.evaluate(rng.random(problem.n) < 0.5))

    shared = kplib.experiment(mine, "kp1", runs=3, workers=2)
    assert outcomes(kplib.experiment(mine, "kp1", runs=3, workers=1, scheduler="processes")) == outcomes(
        shared
    )
    assert len(log) == 3


def test_what_cannot_be_sent_runs_on_threads(caplog):
    lock = threading.Lock()

    def mine(problem, rng):
        with lock:
            problem.evaluate(rng.random(problem.n) < 0.5)

    assert len(kplib.experiment(mine, "kp1", runs=3, workers=2, scheduler="processes")) == 3
    assert "mine runs on threads" in caplog.text


def test_a_dead_worker_is_named(ask):
    with pytest.raises(kplib.InputError, match="worker process died in or after run 0 of mine"):
        ask(fate="die", workers=1, scheduler="processes")


def test_an_interrupt_ends_the_workers_and_keeps_what_is_finished(ask, folder, tmp_path, monkeypatch):
    def interrupted(*arguments):
        source = processes.scheduled(*arguments)
        try:
            while not used(folder):
                yield next(source)
            source.throw(KeyboardInterrupt)
        finally:
            source.close()

    monkeypatch.setattr(batching, "scheduled", interrupted)
    batches = [
        batching.Batch("random", "kp1", 2, evaluations=5),
        batching.Batch(f"{folder / 'own.py'}:mine", "kp1", 4, options={"fate": "hang"}),
    ]
    with pytest.raises(KeyboardInterrupt):
        batching.run_batches(batches, workers=1, scheduler="processes", store=tmp_path)
    wait_until(lambda: not any(map(psutil.pid_exists, used(folder))), 20)
    assert stored_count(tmp_path) == 2


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signal masks")
def test_ctrl_c_while_a_worker_starts_leaves_no_traceback(ask, capfd, monkeypatch):
    def interrupting(*arguments, wait=processes.wait):
        for child in set(psutil.Process().children()) - earlier:
            if "popen_loky" in " ".join(child.cmdline()):
                child.send_signal(signal.SIGINT)
        return wait(*arguments)

    earlier = set(psutil.Process().children())
    monkeypatch.setattr(processes, "wait", interrupting)
    assert len(ask(workers=1, scheduler="processes")) == 4
    assert "Traceback" not in capfd.readouterr().err

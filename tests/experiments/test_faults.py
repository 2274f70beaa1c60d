"""Real processes that are interrupted, killed, or denied their disk."""

import os
import signal
import subprocess
import sys

import psutil
import pytest
from experiment_support import files, outcomes, stored_count, wait_until

import kplib
from kplib.experiments import verify

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and limits")

SETTINGS = {"algorithms": "ms", "instances": "kp1", "runs": 60, "evaluations": 200}
# Slow runs and frequent saves, so that a process spends its life writing and merging files.
PROGRAM = """
import signal, sys, time
import kplib
from kplib.experiments import threads
from kplib.experiments import batching
signal.signal(signal.SIGINT, signal.default_int_handler)
execute = threads.execute
threads.execute = lambda *run: time.sleep(0.01) or execute(*run)
threads.POLL_SECONDS, batching._SAVE_SECONDS = 0.005, 0
def ask(**changes):
    return kplib.experiment(**{{**{settings}, **changes}}, workers=1, store=sys.argv[1])
{lines}
"""


@pytest.fixture(scope="module")
def uninterrupted():
    return outcomes(kplib.experiment(**SETTINGS))


@pytest.fixture
def start(tmp_path, uninterrupted):
    started = []

    def start(lines="ask()"):
        command = [sys.executable, "-c", PROGRAM.format(settings=SETTINGS, lines=lines), str(tmp_path)]
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        started.append(subprocess.Popen(command, text=True, **pipes))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


def test_after_kill_9_the_resumed_experiment_equals_an_uninterrupted_one(
    start, tmp_path, uninterrupted, computed
):
    for enough in (5, 20):
        process = start()
        wait_until(lambda enough=enough: stored_count(tmp_path) >= enough)
        process.kill()
        process.wait()
    kept = stored_count(tmp_path)
    assert outcomes(kplib.experiment(**SETTINGS, store=tmp_path)) == uninterrupted
    assert kept >= 20 and len(computed) == 60 - kept
    assert not (tmp_path / "_damaged").exists()


def test_a_kill_half_way_through_a_merge_loses_nothing(start, tmp_path, uninterrupted):
    process = start(
        "import os, pathlib\n"
        "unlink = pathlib.Path.unlink\n"
        "def fatal(path, **options):\n"
        "    unlink(path, **options)\n"
        "    if path.suffix == '.parquet': os.kill(os.getpid(), 9)\n"
        "pathlib.Path.unlink = fatal\n"
        "ask()"
    )
    assert process.wait() == -9
    assert len(files(tmp_path)) == 5 and stored_count(tmp_path) >= 5
    assert outcomes(kplib.experiment(**SETTINGS, store=tmp_path)) == uninterrupted


def test_ctrl_c_stops_an_endless_run_and_keeps_the_finished_ones(start, tmp_path):
    process = start(
        "from kplib.experiments import Batch, run_batches\n"
        "batching._SAVE_SECONDS = 1e9\n"
        "def announced(setup, *run):\n"
        "    if setup.budget.evaluations > 200: time.sleep(0.3); print('endless', flush=True)\n"
        "    return execute(setup, *run)\n"
        "threads.execute = announced\n"
        "batches = [Batch('ms', 'kp1', 3, evaluations=200), Batch('ms', 'kp1', 9, evaluations=10**12)]\n"
        "try: run_batches(batches, workers=1, store=sys.argv[1])\n"
        "finally:\n"
        "    import threading\n"
        "    for thread in set(threading.enumerate()) - {threading.main_thread()}: thread.join()"
    )
    assert process.stdout.readline() == "endless\n"
    assert not psutil.Process(process.pid).children()
    process.send_signal(signal.SIGINT)
    assert "KeyboardInterrupt" in process.communicate(timeout=60)[1]
    assert stored_count(tmp_path) == 3


def test_two_processes_share_a_store(start, tmp_path, uninterrupted, computed):
    pair = [
        start(f"ask(runs=1, fresh=True); print(flush=True); input(); ask(seed={seed})") for seed in (0, 1)
    ]
    for process in pair:
        process.stdout.readline()
    for process in pair:
        print(file=process.stdin, flush=True)
    assert [process.wait() for process in pair] == [0, 0]
    assert stored_count(tmp_path) == 120 and not verify(tmp_path, sample=0).faults
    assert outcomes(kplib.experiment(**SETTINGS, store=tmp_path)) == uninterrupted and not computed


def test_a_write_that_fails_half_way_harms_nothing(start, tmp_path):
    kplib.experiment(**{**SETTINGS, "runs": 3}, store=tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    process = start("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); ask()")
    last_line = process.communicate()[1].splitlines()[-1]
    assert f"StoreError: Cannot write to the run store {tmp_path}: File too large" in last_line
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_an_unwritable_store_fails_before_any_run(start, tmp_path):
    process = start(
        "import os\n"
        "os.chmod(sys.argv[1], 0o555)\n"
        "kplib.experiment('ms', 'kp1', runs=1, evaluations=1)  # imports\n"
        "if os.geteuid() == 0: os.seteuid(65534)  # root may write anywhere\n"
        "threads.execute = None\n"
        "ask()"
    )
    last_line = process.communicate()[1].splitlines()[-1]
    assert f"the run store {tmp_path}: Permission denied" in last_line and not any(tmp_path.iterdir())

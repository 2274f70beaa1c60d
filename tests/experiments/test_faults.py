"""Real processes that are interrupted, killed, or denied their disk."""

import multiprocessing
import os
import signal
import textwrap

import psutil
import pytest
from experiment_support import files, outcomes, stored_count, wait_until

import kplib
from kplib.experiments import verify

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and limits")

SETTINGS = {"algorithms": "ms", "instances": "kp1", "runs": 60, "evaluations": 200}
# Slow runs and frequent saves, so that a process spends its life writing and merging files.
PROGRAM = """
import signal, time
import kplib
from kplib.experiments import threads
from kplib.experiments import batching
signal.signal(signal.SIGINT, signal.default_int_handler)
execute = threads.execute
threads.execute = lambda *run: time.sleep(0.01) or execute(*run)
threads.POLL_SECONDS, batching._SAVE_SECONDS = 0.005, 0
def ask(**changes):
    return kplib.experiment(**{{**{settings}, **changes}}, workers=1, store=store)
try:
{lines}
except BaseException as error:
    pipe.send(f"{{type(error).__name__}}: {{error}}")
    raise SystemExit(1)
"""


@pytest.fixture(scope="module")
def uninterrupted():
    return outcomes(kplib.experiment(**SETTINGS))


@pytest.fixture
def start(tmp_path, uninterrupted):
    """Runs lines of code in a process of its own, forked from a server that has done the imports."""
    started, context = [], multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["kplib.experiments", "numba.np.arraymath", "scipy.linalg"])

    def start(lines="ask()"):
        program = PROGRAM.format(settings=SETTINGS, lines=textwrap.indent(lines, "    "))
        ours, theirs = context.Pipe()
        process = context.Process(target=exec, args=(program, {"store": str(tmp_path), "pipe": theirs}))
        process.start()
        theirs.close()
        started.append(process)
        return process, ours

    yield start
    for process in started:
        process.kill()


def test_after_kill_9_the_resumed_experiment_equals_an_uninterrupted_one(
    start, tmp_path, uninterrupted, computed
):
    for enough in (5, 20):
        process, _ = start()
        wait_until(lambda enough=enough: stored_count(tmp_path) >= enough)
        process.kill()
        process.join()
    kept = stored_count(tmp_path)
    assert outcomes(kplib.experiment(**SETTINGS, store=tmp_path)) == uninterrupted
    assert kept >= 20 and len(computed) == 60 - kept
    assert not (tmp_path / "_damaged").exists()


def test_a_kill_half_way_through_a_merge_loses_nothing(start, tmp_path, uninterrupted):
    process, _ = start(
        "import os, pathlib\n"
        "unlink = pathlib.Path.unlink\n"
        "def fatal(path, **options):\n"
        "    unlink(path, **options)\n"
        "    if path.suffix == '.parquet': os.kill(os.getpid(), 9)\n"
        "pathlib.Path.unlink = fatal\n"
        "ask()"
    )
    process.join()
    assert process.exitcode == -9
    assert len(files(tmp_path)) == 5 and stored_count(tmp_path) >= 5
    assert outcomes(kplib.experiment(**SETTINGS, store=tmp_path)) == uninterrupted


def test_ctrl_c_stops_an_endless_run_and_keeps_the_finished_ones(start, tmp_path):
    process, pipe = start(
        "from kplib.experiments import Batch, run_batches\n"
        "batching._SAVE_SECONDS = 1e9\n"
        "def announced(setup, *run):\n"
        "    if setup.budget.evaluations > 200: time.sleep(0.3); pipe.send('endless')\n"
        "    return execute(setup, *run)\n"
        "threads.execute = announced\n"
        "batches = [Batch('ms', 'kp1', 3, evaluations=200), Batch('ms', 'kp1', 9, evaluations=10**12)]\n"
        "try: run_batches(batches, workers=1, store=store)\n"
        "finally:\n"
        "    import threading\n"
        "    for thread in set(threading.enumerate()) - {threading.main_thread()}: thread.join()"
    )
    assert pipe.recv() == "endless"
    assert not psutil.Process(process.pid).children()
    os.kill(process.pid, signal.SIGINT)
    assert pipe.poll(60) and "KeyboardInterrupt" in pipe.recv()
    assert stored_count(tmp_path) == 3


def test_two_processes_share_a_store(start, tmp_path, uninterrupted, computed):
    pair = [start(f"ask(runs=1, fresh=True); pipe.send(0); pipe.recv(); ask(seed={seed})") for seed in (0, 1)]
    for _, pipe in pair:
        pipe.recv()
    for _, pipe in pair:
        pipe.send("go")
    assert [process.join() or process.exitcode for process, _ in pair] == [0, 0]
    assert stored_count(tmp_path) == 120 and not verify(tmp_path, sample=0).faults
    assert outcomes(kplib.experiment(**SETTINGS, store=tmp_path)) == uninterrupted and not computed


def test_a_write_that_fails_half_way_harms_nothing(start, tmp_path):
    kplib.experiment(**{**SETTINGS, "runs": 3}, store=tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    _, pipe = start("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); ask()")
    message = pipe.recv()
    assert f"StoreError: Cannot write to the run store {tmp_path}: File too large" in message
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_an_unwritable_store_fails_before_any_run(start, tmp_path):
    _, pipe = start(
        "import os\n"
        "os.chmod(store, 0o555)\n"
        "kplib.experiment('ms', 'kp1', runs=1, evaluations=1)  # imports\n"
        "if os.geteuid() == 0: os.seteuid(65534)  # root may write anywhere\n"
        "threads.execute = None\n"
        "ask()"
    )
    message = pipe.recv()
    assert f"the run store {tmp_path}: Permission denied" in message and not any(tmp_path.iterdir())

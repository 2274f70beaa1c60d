"""The runner, on tiny notebooks. The workbook's own notebooks are executed in tests/papers and .ci/wheel."""

import json
import os
import signal
import subprocess
import sys

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from kplib import workbook
from kplib.cli import main, reproduce
from kplib.experiments import records
from kplib.problems import downloads


def write_notebook(path, *sources):
    cells = [new_code_cell('preset = "quick"\nout = None', metadata={"tags": ["parameters"]})]
    nbformat.write(new_notebook(cells=cells + [new_code_cell(source) for source in sources]), path)
    return str(path)


def start(folder, *words, **environment):
    command = [sys.executable, "-m", "kplib", "reproduce", "--preset", "smoke", "--store", "runs", *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    environment = {**os.environ, "PYTHONUTF8": "1", **environment}
    return subprocess.Popen(command, cwd=folder, env=environment, start_new_session=True, **pipes)


SHOW_PROGRESS = """
from kplib.experiments import progress
progress._QUIET_SECONDS = 0
shown = progress.Progress()
shown.show(progress.Status("slow work", 1, 4, 30))
shown.clear()
"""


@pytest.fixture(scope="module")
def reproduced(tmp_path_factory):
    """A notebook that raises, one whose kernel dies, and a good one; `python3` is a broken kernel."""
    folder = tmp_path_factory.mktemp("reproduce") / "mes études {1}"
    (folder / "kernels" / "python3").mkdir(parents=True)
    decoy = {"argv": [sys.executable, "-c", "exit(1)"], "display_name": "decoy", "language": "python"}
    (folder / "kernels" / "python3" / "kernel.json").write_text(json.dumps(decoy))
    notebooks = [
        write_notebook(
            folder / "raises.ipynb", "print(6 * 7)", "import json; json.loads('')", "print(8 * 9)"
        ),
        write_notebook(folder / "dies.ipynb", "print(6 * 7)", "import os; os._exit(1)"),
        write_notebook(folder / "good.ipynb", SHOW_PROGRESS, "print(preset, out + '/t.csv', 'href=\"../x')"),
    ]
    process = start(folder, *notebooks, "--out", str(folder / "out"), "--in-place", JUPYTER_PATH=str(folder))
    _, errors = process.communicate()
    return folder, process.returncode, errors


def test_failing_notebooks_leave_partial_output_and_the_others_run(reproduced):
    folder, status, errors = reproduced
    assert status == 1
    assert "raises: JSONDecodeError" in errors and "Failed: raises, dies." in errors
    assert "Traceback" not in errors
    for name in ("raises", "dies"):
        cells = nbformat.read(folder / "out/smoke" / name / f"{name}.ipynb", 4).cells
        assert cells[2].outputs[0].text == "42\n" and not cells[-1].outputs
        assert "42" in (folder / "out/smoke" / name / f"{name}.html").read_text("utf-8")
    assert (folder / "out/smoke/index.html").exists()


def test_outputs_hold_no_progress_and_nothing_of_this_machine(reproduced):
    folder = reproduced[0]
    good = nbformat.read(folder / "out/smoke/good/good.ipynb", 4)
    assert [output.text for cell in good.cells for output in cell.outputs] == ['smoke OUT/t.csv href="../x\n']
    for file in (folder / "out/smoke").glob("*/*"):
        text = file.read_text("utf-8")
        assert not any(word in text for word in ("papermill", folder.name, sys.base_prefix + "/lib")), file


def test_in_place_keeps_outputs_but_not_the_parameters(reproduced):
    folder = reproduced[0]
    good, raises = (nbformat.read(folder / f"{name}.ipynb", 4) for name in ("good", "raises"))
    assert len(good.cells) == 3 and 'href="out/smoke/x' in good.cells[-1].outputs[0].text
    assert not any(cell.outputs for cell in raises.cells)


@pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals")
def test_ctrl_c_keeps_the_finished_runs_and_leaves_no_kernel(tmp_path):
    endless = """
import sys, time
from kplib.experiments import Batch, default_store, run_batches
from kplib.experiments import batching
batching._SAVE_SECONDS = 0
def endless(problem, rng):
    while not list(default_store().glob("v1/*/*.parquet")):
        time.sleep(0.05)
    print("started", file=sys.stderr, flush=True)
    while True:
        problem.evaluate(rng.random(problem.n))
batches = [Batch("random", "kp1", 1, evaluations=10), Batch(endless, "kp1", 1, evaluations=10**12)]
run_batches(batches, workers=1, store=default_store(), progress=False)
"""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a child inherits "ignore"
    with start(tmp_path, write_notebook(tmp_path / "endless.ipynb", endless)) as process:
        signal.signal(signal.SIGINT, previous)
        try:
            assert process.stderr.readline() == "started\n"
            kernels = psutil.Process(process.pid).children(recursive=True)
            os.killpg(process.pid, signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert (process.returncode, errors.strip()) == (130, "kplib: Interrupted.")
    assert kernels and not any(kernel.is_running() for kernel in kernels)
    assert [len(records.read(file)) for file in tmp_path.glob("runs/v1/*/*.parquet")] == [1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["hlsm"], "'hlms'"),
        (["--preset", "quik"], "'quick'"),
        (["--instances", "sentoo1"], "'sento1'"),
        (["--algorithms", "hlsm"], "'hlms'"),
        (["--runs", "0"], "runs"),
        (["--fresh", "--from-results"], "choose one"),
        (["--store", "good.ipynb/runs"], "run store"),
        (["--out", "good.ipynb/out"], "good.ipynb"),
        (["missing.ipynb"], "missing.ipynb"),
        (["empty.ipynb"], "not a Jupyter notebook"),
    ],
)
def test_bad_input_stops_before_any_notebook(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", "runs")
    (tmp_path / "empty.ipynb").touch()
    assert main(["reproduce", write_notebook(tmp_path / "good.ipynb"), *words]) == 2
    out, error = capsys.readouterr()
    assert not out and message in error and error.count("\n") == 1


def test_copies_of_the_notebooks_never_replace_edited_ones(tmp_path):
    (tmp_path / "hlms.ipynb").write_text("edited")
    assert main(["notebooks", str(tmp_path)]) == 0
    assert {path.stem for path in tmp_path.iterdir()} == set(workbook.NOTEBOOKS)
    assert (tmp_path / "hlms.ipynb").read_text() == "edited"
    assert main(["notebooks", str(tmp_path), "--force"]) == 0
    assert (tmp_path / "hlms.ipynb").read_bytes() == workbook.locate("hlms").read_bytes()


def test_stand_ins_are_announced_before_the_first_notebook(no_instances, monkeypatch, tmp_path, capsys):
    def execute(source, *arguments):
        said[source.stem] = capsys.readouterr().out, os.environ["KPLIB_OFFLINE"]
        return True

    def refuse(file):
        raise downloads.DownloadError("the certificate is not trusted")

    said = {}
    monkeypatch.setattr(reproduce, "_reproduce", execute)
    monkeypatch.setattr(downloads, "download", refuse)
    monkeypatch.setenv("KPLIB_OFFLINE", "0")
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "runs"))
    common = ["reproduce", "--preset", "smoke", "--out", str(tmp_path), "--instances"]

    assert main([*common, "kp1", "gmbo"]) == 0
    assert said["gmbo"] == ("", "0") and "stand-in" not in capsys.readouterr().out

    assert main([*common, "sento1,weish01", "hlms"]) == 0
    before, offline = said["hlms"]
    assert before.startswith("2 missing instance(s)") and "no verdicts" in capsys.readouterr().out
    assert all(words in before for words in ("no verdicts", "certificate", "kplib fetch", "KPLIB_DATA"))
    assert (offline, os.environ["KPLIB_OFFLINE"]) == ("1", "0")

"""The runner, on tiny notebooks. The workbook's own notebooks are executed in tests/papers and .ci/wheel."""

import inspect
import io
import json
import ntpath
import os
import signal
import sys
from contextlib import redirect_stderr
from pathlib import PureWindowsPath
from types import SimpleNamespace

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from kplib import workbook
from kplib.cli import main
from kplib.experiments import progress
from kplib.problems import downloads
from kplib.workbook import execution


def write_notebook(path, *sources):
    cells = [new_code_cell('preset = "quick"\nout = None', metadata={"tags": ["parameters"]})]
    nbformat.write(new_notebook(cells=cells + [new_code_cell(source) for source in sources]), path)
    return str(path)


# From its source, because importing the package would take this kernel seconds.
SHOW_PROGRESS = f"""
progress = {{}}
exec({inspect.getsource(progress)!r}, progress)
progress["_QUIET_SECONDS"] = 0
shown = progress["Progress"]()
shown.show(progress["Status"]("slow work", 1, 4, 30))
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
    with pytest.MonkeyPatch.context() as patch, redirect_stderr(io.StringIO()) as errors:
        patch.chdir(folder)
        patch.setenv("JUPYTER_PATH", str(folder))
        patch.setenv("KPLIB_STORE", "runs")
        status = main(["reproduce", *notebooks, "--preset", "smoke", "--out", "out", "--in-place"])
    return folder, status, errors.getvalue()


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
def test_ctrl_c_lets_the_kernel_save_its_work_and_leaves_none(tmp_path, monkeypatch, capsys):
    endless = f"""
import os, pathlib, signal, time
try:
    os.kill({os.getpid()}, signal.SIGINT)  # as the terminal would; a kernel is not in its process group
    while True:
        time.sleep(0.05)
finally:  # where an experiment stores its finished runs
    time.sleep(0.2)
    pathlib.Path("saved").write_text(str(os.getpid()))
"""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", "runs")
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
    try:
        status = main(["reproduce", write_notebook(tmp_path / "endless.ipynb", endless)])
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (status, capsys.readouterr().err.strip()) == (130, "kplib: Interrupted.")
    assert not psutil.pid_exists(int((tmp_path / "saved").read_text()))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["hlsm"], "'hlms'"),
        (["--preset", "quik"], "'quick'"),
        (["--instances", "sentoo1"], "'sento1'"),
        (["--algorithms", "hlsm"], "'hlms'"),
        (["--runs", "0"], "runs"),
        (["hlms", "--tables", "4,44"], "no table 44"),
        (["arena", "--figures", "1"], "no numbered"),
        (["--tables", "4", "--in-place"], "--in-place"),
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
    def execute(notebook, given, console, name, yielding):
        said[name] = capsys.readouterr().out, os.environ["KPLIB_OFFLINE"]
        return new_notebook(), None

    def refuse(file):
        raise downloads.DownloadError("the certificate is not trusted")

    said = {}
    monkeypatch.setattr(execution, "execute", execute)
    monkeypatch.setattr(downloads, "download", refuse)
    monkeypatch.setenv("KPLIB_OFFLINE", "0")
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "runs"))
    common = ["reproduce", "--preset", "smoke", "--out", str(tmp_path), "--instances"]

    assert main([*common, "kp1", "gmbo"]) == 0
    assert said["gmbo"][1] == "0" and "stand-in" not in said["gmbo"][0] + capsys.readouterr().out

    assert main([*common, "sento1,weish01", "hlms"]) == 0
    before, offline = said["hlms"]
    assert before.startswith("2 missing instance(s)") and "no verdicts" in capsys.readouterr().out
    assert all(words in before for words in ("no verdicts", "certificate", "kplib fetch", "KPLIB_DATA"))
    assert (offline, os.environ["KPLIB_OFFLINE"]) == ("1", "0")


@pytest.mark.parametrize(
    ("written_in", "link"),
    [
        (r"C:\work\my out\quick\mine", "../my%20out/quick/index.html"),
        (r"D:\my out\quick\mine", "file:///D:/my%20out/quick/index.html"),
        (r"\\server\share\quick\mine", "file://server/share/quick/index.html"),
    ],
)
def test_in_place_links_to_another_windows_drive(monkeypatch, written_in, link):
    class OnWindows(PureWindowsPath):
        def resolve(self):
            return self

    monkeypatch.setattr(execution, "os", SimpleNamespace(path=ntpath))
    cell = new_code_cell(outputs=[nbformat.v4.new_output("stream", text='href="../index.html"')])
    source = OnWindows(r"C:\work\notebooks\mine.ipynb")
    saved = execution.as_source(new_notebook(cells=[cell]), OnWindows(written_in), source)
    assert saved.cells[0].outputs[0].text == f'href="{link}"'

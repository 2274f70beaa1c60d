import subprocess
import sys

import pytest

from kplib.experiments import archive, default_store
from kplib.experiments.store import Store
from kplib.workbook import ahead, protocols


def test_the_second_process_stores_exactly_the_notebooks_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path))
    subprocess.run([sys.executable, "-m", ahead.__name__, "smoke", "bms"], check=True)
    stored, missing = archive.stored(protocols.batches("bms", "smoke"), Store(default_store()))
    assert len(stored) and not missing


@pytest.mark.parametrize(
    ("current", "later", "given", "started"),
    [
        ("gmbo", ["hlms", "arena"], {"preset": "quick"}, [["quick", "hlms"]]),
        ("arena", ["hlms"], {"preset": "quick"}, []),
        ("bms", ["arena", "overview"], {"preset": "quick"}, []),
        ("gmbo", ["hlms"], {"preset": "quick", "workers": 1}, []),
        ("gmbo", ["hlms"], {"preset": "paper", "from_results": True}, []),
    ],
)
def test_it_starts_only_where_it_helps_and_ends_with_the_notebook(
    current, later, given, started, monkeypatch
):
    commands, processes, start = [], [], subprocess.Popen

    def sleeper(command, **settings):
        commands.append(command[3:])
        processes.append(start([sys.executable, "-c", "import time; time.sleep(60)"]))
        return processes[-1]

    monkeypatch.setattr(ahead, "available_cores", lambda: 2)
    monkeypatch.setattr(subprocess, "Popen", sleeper)
    with pytest.raises(KeyboardInterrupt), ahead.computing(current, later, given):
        raise KeyboardInterrupt
    assert commands == started and all(process.returncode for process in processes)

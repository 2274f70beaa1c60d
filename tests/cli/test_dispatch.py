import io
import subprocess
import sys

import pytest

from kplib.cli import main


def test_help_lists_the_commands_without_importing_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "kplib", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "reproduce" in done.stdout and "verify" in done.stdout
    assert "kplib.cli" in done.stderr and "numpy" not in done.stderr and "numba" not in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["reproduse"], "Did you mean 'reproduce'?"),
        (["reproduce", "--worker-s=2"], "Did you mean '--workers'?"),
        (["reproduce", "--runs", "many"], "--runs"),
        (["notebooks", "a", "b"], "'b'"),
    ],
)
def test_bad_words_get_one_message(capsys, words, message):
    assert main(words) == 2
    out, error = capsys.readouterr()
    assert not out and message in error and error.count("\n") == 1


@pytest.mark.parametrize(
    ("code_page", "shown"),
    [
        ("ascii", r"1 - 2 +/- 3+ \xe9\u80cc"),
        ("cp437", r"1 - 2 ± 3+ é\u80cc"),
        ("cp932", r"1 - 2 ± 3† \xe9背"),
        ("utf-8", "1 – 2 ± 3† é背"),
    ],
)
def test_a_command_prints_under_any_code_page(monkeypatch, code_page, shown):
    terminal = io.TextIOWrapper(io.BytesIO(), code_page)
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr("kplib.cli.list.main", lambda arguments: print("1 – 2 ± 3† é背", end="") or 0)
    assert main(["list"]) == 0
    assert (terminal.buffer.getvalue().decode(code_page), terminal.errors) == (shown, "strict")

import errno
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

import kplib
from kplib import atomic


def test_text_is_utf8_with_its_own_line_ends(tmp_path):
    atomic.write(tmp_path / "new" / "table.md", "Lévy\n")
    assert [path.read_bytes() for path in (tmp_path / "new").iterdir()] == [b"L\xc3\xa9vy\n"]


def test_a_failed_write_names_the_file_and_keeps_the_old_one(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    atomic.write(tmp_path / "table.md", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space left.*table.md"):
        atomic.write(tmp_path / "table.md", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.fixture
def denied(monkeypatch):
    """As on Windows while another process has a file open: this method of Path fails so many times."""
    monkeypatch.setattr(atomic, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(atomic, "_PAUSES", (0, 0, 0))

    def deny(method, times):
        usual, refusals = getattr(Path, method), iter(range(times))

        def flaky(*arguments):
            if next(refusals, None) is not None:
                raise PermissionError(errno.EACCES, "Access is denied")
            return usual(*arguments)

        monkeypatch.setattr(Path, method, flaky)

    return deny


def test_a_file_that_windows_holds_for_a_moment_is_waited_for(tmp_path, denied):
    denied("replace", 3)
    first = kplib.experiment("greedy", "kp1", runs=1, store=tmp_path)
    denied("read_bytes", 3)
    assert kplib.experiment("greedy", "kp1", runs=1, store=tmp_path).seconds.equals(first.seconds)


def test_a_file_that_stays_open_on_windows_is_named_and_kept(tmp_path, denied):
    atomic.write(tmp_path / "table.csv", "old")
    denied("replace", 99)
    with pytest.raises(PermissionError, match="Excel, may have it open.*table.csv"):
        atomic.write(tmp_path / "table.csv", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]

import errno
import os

import pytest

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

import pytest

import kplib


@pytest.fixture
def read_text(tmp_path):
    """Reads text or bytes as the file `sample.txt`, whose name tells nothing of its layout."""

    def read(content, format=None, **keywords):
        path = tmp_path / "sample.txt"
        path.unlink(missing_ok=True)  # overwriting makes some file systems wait for the disk
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return kplib.read(path, format, **keywords)

    return read

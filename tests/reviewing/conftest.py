import pytest

import kplib


@pytest.fixture
def reviewed(tmp_path, no_instances):
    """Review a table given as text, without the benchmark files."""

    def review(text, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return kplib.review(path, **options)

    return review

import threading

import pytest

from kplib.experiments import progress
from kplib.workbook import lanes


def test_tasks_overlap_keep_their_order_and_share_one_line_of_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_LOG_SECONDS", 0)
    both = threading.Barrier(2, timeout=60)

    def task(title, left):
        def work(board):
            board.show(progress.Status(title, 1, 4, left))
            both.wait()
            return title

        return work

    assert lanes.side_by_side([task("A", 30), task("B", 50)], 2) == ["A", "B"]
    assert capsys.readouterr().err.splitlines()[-1][7:] == ": 2 of 8 runs, about 50 s left"


def test_an_error_stops_the_other_lane():
    stopped = []

    def fail(board):
        raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        lanes.side_by_side([lambda board: stopped.append(board.stopping.wait(60)), fail], 2)
    assert stopped == [True]

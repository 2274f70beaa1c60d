"""A released path gives today's own objects, however a program reaches it."""

import pickle
import subprocess
import sys
from importlib import import_module

import pytest

from kplib import forwarding, papers
from kplib.parameters import Parameters
from kplib.replication.protocol import printed
from kplib.replication.running import schedule


def test_a_released_path_names_the_same_objects():
    for released, today in forwarding.MOVED.items():
        old, new = vars(import_module(released)), vars(import_module(today))
        differing = {name for name in new if name[0] != "_" and old[name] is not new[name]}
        assert differing <= forwarding.ADAPTED.get(released, {}).keys(), released


def test_a_new_process_reaches_a_moved_module_in_every_way():
    program = """
import kplib.papers.audit
from kplib.papers import wording
from kplib.papers.plan import *
print(kplib.papers.audit.findings.__name__, wording.gap(1), Plan.__name__, kplib.papers.summary.FILE)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("findings 1.00 Plan summary.json\n", "")


def test_a_path_that_never_existed_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("kplib.papers.nothing")
    assert not hasattr(papers, "nothing")


def test_a_pickle_finds_a_moved_class():
    assert pickle.loads(b"ckplib.papers.parameters\nParameters\n.") is Parameters


def test_the_calls_that_took_a_papers_name_still_do():
    released, bms = import_module("kplib.papers.printed"), papers.paper("bms")
    assert released.means("bms") == printed.means(bms) != {}
    assert released.optima("bms") == printed.optima(bms) != {}
    assert bms.batches("smoke", from_results=True) == schedule.batches(bms, "smoke", from_results=True) != []

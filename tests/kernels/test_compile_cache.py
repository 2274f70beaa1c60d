"""The cache of compiled code, tried in new processes on a copy of the package with one small kernel added."""

import os
import shutil
import subprocess
import sys

import pytest

from kplib.folders import PACKAGE

SOURCES = {
    "outer": "from kplib.kernels.jit import kernel\nfrom kplib.kernels.middle import middle\n"
    "@kernel\ndef outer(): return middle()",
    "middle": "from kplib.kernels import inner\nfrom kplib.kernels.jit import leaf\n"
    "@leaf\ndef middle(): return inner.VALUE",
    "inner": "VALUE = 1",
}
CALL = "from kplib.kernels.outer import outer; print(outer(), len(outer.stats.cache_hits))"
COMPILED, LOADED = 0, 1


@pytest.fixture
def installed(tmp_path):
    site = tmp_path / "site"
    shutil.copytree(PACKAGE, site / "kplib", ignore=shutil.ignore_patterns("_bundled"))
    for name, source in SOURCES.items():
        (site / "kplib" / "kernels" / f"{name}.py").write_text(source)
    return site


def call(site, cache):
    """The kernel's result, and whether it was compiled or loaded."""
    command, environment = [sys.executable, "-B", "-c", CALL], os.environ | {"KPLIB_CACHE": str(cache)}
    finished = subprocess.run(command, cwd=site, env=environment, capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (0, "")
    return tuple(map(int, finished.stdout.split()))


def test_the_cache_follows_the_code_of_a_callee_and_survives_damage(installed, tmp_path):
    cache, inner = tmp_path / "cache", installed / "kplib" / "kernels" / "inner.py"
    assert call(installed, cache) == (1, COMPILED)
    inner.write_text("VALUE = 1  # a comment is no change")
    assert call(installed, cache) == (1, LOADED)
    inner.write_text("VALUE = 2")
    assert call(installed, cache) == (2, COMPILED)
    for file in cache.rglob("*.nbc"):
        file.write_bytes(file.read_bytes()[:100])
    assert call(installed, cache) == (2, COMPILED)
    assert call(installed, cache) == (2, LOADED)


def test_a_read_only_install_works_with_no_cache_to_write(installed, tmp_path):
    (tmp_path / "file").touch()  # nobody can make a folder inside a file, not even root
    before = sorted(installed.rglob("*"))
    modes = {path: path.stat().st_mode for path in before}
    try:
        for path, mode in modes.items():
            path.chmod(mode & ~0o222)
        assert call(installed, tmp_path / "file" / "cache") == (1, COMPILED)
    finally:
        for path, mode in modes.items():
            path.chmod(mode)
    assert sorted(installed.rglob("*")) == before


MOVES = {
    "a class is gone": "del caching._CacheLocator",
    "our folder is ignored": "caching.CompileResultCacheImpl.__init_subclass__ = "
    "classmethod(lambda cls: delattr(cls, '_locator_classes'))",
    "saving fails": "caching.FunctionCache.save_overload = lambda self: None",
}
USE = """
from kplib.kernels import jit, outer
def nothing(number): pass
nothing.__module__ = outer.__name__
print(outer.outer(), jit.callback(nothing, (numba.int64,)).address > 0)
"""


def python(code, site, **variables):
    environment = os.environ | {"KPLIB_CACHE": str(site / "cache")} | variables
    command = [sys.executable, "-B", "-W", "always::RuntimeWarning", "-c", code]
    return subprocess.run(command, cwd=site, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("move", MOVES)
def test_a_numba_that_has_changed_inside_costs_only_the_cache_and_one_warning(installed, move):
    finished = python(f"import numba\nfrom numba.core import caching\n{MOVES[move]}\n{USE}", installed)
    assert finished.stdout == "1 True\n", finished.stderr
    assert finished.stderr.count("cannot use its cache of compiled code") == 1
    assert not list(installed.rglob("*.nbc"))


def test_a_disabled_compiler_is_named_by_the_solver_and_by_a_search(tmp_path):
    commands = [["solve", "kp1"], ["solve", "kp1", "--algorithm", "ms"]]
    code = f"from kplib.cli import main; print([*map(main, {commands})])"
    finished = python(code, PACKAGE.parent, NUMBA_DISABLE_JIT="1", KPLIB_CACHE=str(tmp_path))
    assert finished.stdout == "[2, 2]\n"
    assert finished.stderr.count("Unset NUMBA_DISABLE_JIT.\n") == 2 and "Traceback" not in finished.stderr

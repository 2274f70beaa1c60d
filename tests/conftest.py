"""Fixtures for the whole suite, and the guard that keeps it off the network."""

import ipaddress
import os
import socket

import pytest
from hypothesis import HealthCheck, settings

# Set on import, so that subprocesses and notebook kernels inherit it.
os.environ["KPLIB_OFFLINE"] = "1"

settings.register_profile(
    "kplib", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("kplib")


def require_loopback(host):
    """Fail the test, before any packet or name look-up, unless `host` is this machine's loopback."""
    host = host.decode() if isinstance(host, bytes) else host
    try:
        allowed = host in (None, "", "localhost") or ipaddress.ip_address(host).is_loopback
    except ValueError:
        allowed = False
    if not allowed:
        pytest.fail(f"Tests may only reach loopback, not {host!r}.")


def guarded_connect(connect):
    def guarded(self, address):
        if self.family in (socket.AF_INET, socket.AF_INET6):
            require_loopback(address[0])
        return connect(self, address)

    return guarded


def guarded_look_up(look_up):
    def guarded(host, *arguments, **keywords):
        require_loopback(host)
        return look_up(host, *arguments, **keywords)

    return guarded


@pytest.fixture(scope="session", autouse=True)
def loopback_only():
    """Guards this process's sockets; KPLIB_OFFLINE guards its children. Yields the check on a host."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket.socket, "connect", guarded_connect(socket.socket.connect))
        patch.setattr(socket.socket, "connect_ex", guarded_connect(socket.socket.connect_ex))
        patch.setattr(socket, "getaddrinfo", guarded_look_up(socket.getaddrinfo))
        patch.setenv("no_proxy", "*")  # a proxy would carry a request for loopback off the machine
        yield require_loopback


@pytest.fixture(scope="session")
def real_instances():
    """Skips the test unless every benchmark file is in KPLIB_DATA or the user cache."""
    from kplib.problems import downloads

    if not all(downloads.find(file) for file in downloads.pins()):
        pytest.skip("needs the benchmark files: run `kplib fetch`, or set KPLIB_DATA")


@pytest.fixture
def no_instances(monkeypatch, tmp_path):
    """Hides the benchmark files from this process, and leaves the cache of compiled kernels in place."""
    from kplib.problems import downloads

    monkeypatch.delenv("KPLIB_DATA", raising=False)
    monkeypatch.setattr(downloads, "cache_folder", lambda: tmp_path / "instance-cache")


@pytest.fixture
def unpainted(monkeypatch):
    """Figures are built but not painted, which is most of their cost. tests/report paints them."""
    from PIL import Image

    from kplib.report.figures import Picture

    def render(draw, title, notice=""):
        return None if draw() is None else Picture(title, Image.new("RGB", (9, 9)), b"%PDF")

    monkeypatch.setattr("kplib.report.outputs.render", render)

"""Downloads from a server on loopback. The catalogue and pins are replaced, so no real address is known."""

import dataclasses
import hashlib
import shutil
import socket
import ssl
import subprocess
import threading
import time
from contextlib import contextmanager
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from socketserver import StreamRequestHandler
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

import kplib
from kplib import InputError, Instance
from kplib.cli import main
from kplib.problems import catalogue, downloads, transfer

CONTENT = b"3 10\n5 4\n6 5\n7 6\n"
FINGERPRINT = Instance([5, 6, 7], [4, 5, 6], 10).fingerprint


class Mirror(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(fault := self.path.strip("/"))
        if fault == "dropped":
            return
        # A path such as 429,7,2 answers with status 429 and Retry-After 7, the first two times.
        status, retry_after, times = fault.split(",") if "," in fault else (200, "", 0)
        if self.server.asked.count(fault) <= int(times):
            self.send_response(int(status))
            if retry_after:
                self.send_header(
                    "Retry-After", formatdate(time.time() + 30) if retry_after == "date" else retry_after
                )
            self.end_headers()
            return
        bodies = {"corrupt": CONTENT.replace(b"7", b"8"), "truncated": CONTENT[:8], "short": CONTENT[:8]}
        body = bodies.get(fault, CONTENT)
        self.send_response(404 if fault == "missing" else 200)
        self.send_header("Content-Length", str(len(CONTENT if fault == "truncated" else body)))
        self.end_headers()
        if fault == "silent":
            self.rfile.read(1)  # until the client hangs up
        else:
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(tls=None, handler=Mirror):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.asked = []
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def pauses(monkeypatch):
    """The pauses between attempts. They move the downloader's clock on, and take no time."""
    taken = []
    monkeypatch.setattr(downloads, "time", SimpleNamespace(monotonic=lambda: sum(taken), sleep=taken.append))
    return taken


@pytest.fixture
def pin(monkeypatch, no_instances, pauses):
    """Makes a catalogue of `toy` and `twin`, whose files are at the given paths of a loopback port."""
    like = dataclasses.replace(catalogue.entry("f1"), n=3, best_known=12, fingerprint=FINGERPRINT)
    entries = {name: dataclasses.replace(like, name=name, file=f"{name}.txt") for name in ("toy", "twin")}
    monkeypatch.setattr(catalogue, "_entries", lambda: entries)
    monkeypatch.setattr(catalogue, "_by_fingerprint", lambda: {FINGERPRINT: entries["toy"]})
    monkeypatch.setattr(downloads, "_failures", {})
    monkeypatch.setattr(downloads, "_pauses", [])

    def at(port, *paths, scheme="http"):
        digest = hashlib.sha256(CONTENT).hexdigest()
        mirrors = [downloads.Pin(f"{scheme}://127.0.0.1:{port}/{path}", digest) for path in paths]
        monkeypatch.setattr(downloads, "pins", lambda: {"toy.txt": mirrors, "twin.txt": mirrors})
        monkeypatch.delenv("KPLIB_OFFLINE", raising=False)
        return mirrors

    return at


@pytest.fixture
def mirrors(pin):
    """Serves these mirrors, and returns the list of those that were asked."""
    with serving() as server:
        yield lambda *paths: pin(server.server_port, *paths) and server.asked


@pytest.fixture
def own_copy(monkeypatch, tmp_path, no_instances):
    monkeypatch.setenv("KPLIB_DATA", str(tmp_path / "data"))
    (tmp_path / "data" / "a" / "b").mkdir(parents=True)
    return tmp_path / "data" / "a" / "b" / "TOY.txt"


def test_a_file_is_downloaded_once_and_quietly(mirrors, capfd):
    asked = mirrors("good")
    assert kplib.load("toy").profits.tolist() == [5, 6, 7]
    assert kplib.load("toy").best_known == 12
    assert asked == ["good"] and capfd.readouterr() == ("", "")


def test_mirrors_are_tried_in_order_until_one_is_right(mirrors):
    asked = mirrors("missing", "corrupt", "truncated", "good", "spare")
    assert kplib.load("toy").fingerprint == FINGERPRINT
    assert asked == ["missing", "corrupt", "truncated", "good"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("missing", "404"), ("corrupt", "checksum"), ("short", "checksum"), ("407,,9", "proxy.*login")],
)
def test_a_bad_download_is_named_leaves_nothing_and_is_not_repeated(mirrors, fault, cause):
    asked = mirrors(fault)
    with pytest.raises(catalogue.MissingInstance, match=cause):
        kplib.load("toy")
    assert list(downloads.cache_folder().iterdir()) == []
    assert catalogue.load_or_stand_in("toy").name == "toy-stand-in" and asked == [fault]


def test_a_damaged_cached_copy_is_downloaded_again(mirrors):
    mirrors("good")
    downloads.download("toy.txt").write_bytes(CONTENT[:-4])
    assert kplib.load("toy").fingerprint == FINGERPRINT
    assert (downloads.cache_folder() / "toy.txt").read_bytes() == CONTENT


def test_a_cache_that_cannot_be_written_is_named(mirrors):
    mirrors("good")
    downloads.cache_folder().write_text("a file is in the way")
    with pytest.raises(catalogue.MissingInstance, match="cannot write.*KPLIB_CACHE"):
        kplib.load("toy")


def test_offline_forbids_downloads(mirrors, monkeypatch):
    asked = mirrors("good")
    monkeypatch.setenv("KPLIB_OFFLINE", "1")
    with pytest.raises(catalogue.MissingInstance, match="KPLIB_OFFLINE forbids"):
        kplib.load("toy")
    assert asked == []


@pytest.mark.parametrize("hangs", [False, True])
def test_a_host_that_does_not_answer_costs_one_wait_for_all_files(pin, monkeypatch, hangs):
    tried, get = [], transfer.get
    monkeypatch.setattr(transfer, "get", lambda url, *limits: tried.append(url) or get(url, *limits))
    monkeypatch.setattr(downloads, "ANSWER_SECONDS", 0.05)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if hangs:
            silent.listen()
        pin(silent.getsockname()[1], "first", "second")
        for name in ("toy", "twin"):
            with pytest.raises(catalogue.MissingInstance, match="cannot be reached"):
                kplib.load(name)
    assert len(tried) == 1


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("429,7,2", [7, 7]),
        ("503,date,1", [pytest.approx(30, abs=10)]),
        ("429,,3", [1, 2, 4]),
        ("429,soon,1", [1]),
        ("502,,2", [1, 2]),
    ],
)
def test_a_passing_fault_is_waited_out_as_the_host_asks_or_ever_longer(mirrors, pauses, path, expected):
    mirrors(path)
    assert kplib.load("toy").fingerprint == FINGERPRINT
    assert pauses == expected


@pytest.mark.parametrize(
    ("path", "cause", "requests"),
    [
        ("429,1,99", "429: it is busy", 4),
        ("429,25,99", "pause of 25 s", 3),
        ("429,3600,99", "pause of 3600 s", 1),
        ("truncated", "broke off", 4),
        ("dropped", "was dropped", 4),
    ],
)
def test_a_fault_that_lasts_costs_all_files_few_requests_and_one_wait(mirrors, pauses, path, cause, requests):
    asked = mirrors(path)
    for name in ["toy", "twin"] * 5:
        with pytest.raises(catalogue.MissingInstance, match=cause):
            kplib.load(name)
    assert len(asked) == requests and sum(pauses) <= downloads.PATIENCE_SECONDS
    assert list(downloads.cache_folder().iterdir()) == []


def test_a_second_host_is_asked_at_once_and_the_busy_one_is_left_alone(pin, pauses):
    with serving() as busy, serving() as spare:
        fallback = pin(spare.server_port, "corrupt", "good")
        pin(busy.server_port, "429,30,99", "good").extend(fallback)
        assert [kplib.load(name).fingerprint for name in ("toy", "twin")] == [FINGERPRINT] * 2
    assert (busy.asked, spare.asked, pauses) == (["429,30,99"], ["corrupt", "good", "good"], [])


@pytest.mark.parametrize(("limit", "cause"), [("STALL_SECONDS", "stalled"), ("TRANSFER_SECONDS", "too slow")])
def test_a_download_that_hangs_is_given_up(mirrors, monkeypatch, limit, cause):
    asked = mirrors("silent", "good")
    monkeypatch.setattr(downloads, "STALL_SECONDS", 5)
    monkeypatch.setattr(downloads, limit, 0.5)
    with pytest.raises(catalogue.MissingInstance, match=cause):
        kplib.load("toy")
    assert asked == ["silent"]


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_untrusted_certificate_is_named_and_the_advice_works(pin, monkeypatch, tmp_path):
    certificate, key = tmp_path / "own.pem", tmp_path / "own.key"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        ["openssl", *request.split(), "-out", certificate, "-keyout", key], check=True, capture_output=True
    )
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with serving(tls) as server:
        pin(server.server_port, "good", scheme="https")
        with pytest.raises(catalogue.MissingInstance, match="certificate.*not trusted.*REQUESTS_CA_BUNDLE"):
            kplib.load("toy")
        downloads._failures.clear()
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "misspelt.pem"))
        with pytest.raises(catalogue.MissingInstance, match="file of certificates is missing"):
            kplib.load("toy")
        downloads._failures.clear()
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
        assert kplib.load("toy").fingerprint == FINGERPRINT


def test_a_dead_proxy_is_named_without_its_password(mirrors, monkeypatch):
    asked = mirrors("good")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("http_proxy", f"http://me:secret@127.0.0.1:{closed.getsockname()[1]}")
        for name in ("no_proxy", "NO_PROXY"):  # both the mirror and the proxy are on loopback
            monkeypatch.delenv(name, raising=False)
        with pytest.raises(catalogue.MissingInstance, match="through the proxy") as raised:
            kplib.load("toy")
    assert "secret" not in str(raised.value) and asked == []


@pytest.mark.parametrize("drops", ["proxy", "mirror"])
def test_one_dropped_connection_behind_a_proxy_is_retried(mirrors, pauses, monkeypatch, drops):
    class Proxy(StreamRequestHandler):
        def handle(self):
            url = urlsplit(self.rfile.readline().split()[1].decode())
            while self.rfile.readline().strip():
                pass
            self.server.asked.append(url.path)
            is_first = len(self.server.asked) == 1
            if not (is_first and drops == "proxy"):
                with socket.create_connection(("127.0.0.1", url.port)) as mirror:
                    mirror.sendall(f"GET {'/dropped' if is_first else url.path} HTTP/1.0\r\n\r\n".encode())
                    self.wfile.write(b"".join(iter(lambda: mirror.recv(4096), b"")))

    asked = mirrors("good")
    with serving(handler=Proxy) as proxy:
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.server_port}")
        for name in ("no_proxy", "NO_PROXY"):  # both the mirror and the proxy are on loopback
            monkeypatch.delenv(name, raising=False)
        assert kplib.load("toy").fingerprint == FINGERPRINT
    assert (proxy.asked, asked[-1], len(pauses)) == (["/good", "/good"], "good", 1)


def test_every_real_file_has_a_second_host_with_the_same_commit():
    """Only the addresses are read."""
    for mirrors in downloads.pins().values():
        _, owner, repository, commit, path = urlsplit(mirrors[0].url).path.split("/", 4)
        assert (
            f"https://cdn.jsdelivr.net/gh/{owner}/{repository}@{commit}/{path}",
            mirrors[0].sha256,
        ) in mirrors
    hosts = [urlsplit(each.url).netloc for each in downloads.pins()["mknap2.txt"]]
    assert hosts == [*["raw.githubusercontent.com"] * 2, *["cdn.jsdelivr.net"] * 2, "people.brunel.ac.uk"]


def test_the_manual_states_these_limits():
    page = (Path(__file__).parents[2] / "docs" / "instances.md").read_text(encoding="utf-8")
    phrases = [
        "up to {ROUNDS} rounds",
        "at most {PATIENCE_SECONDS:.0f} s",
        "in {ANSWER_SECONDS:.0f} s, stalls for {STALL_SECONDS:.0f} s, or takes {TRANSFER_SECONDS:.0f} s",
        f"alone for {downloads.RETRY_AFTER_SECONDS / 60:.0f} minutes",
    ]
    assert [phrase for phrase in phrases if phrase.format(**vars(downloads)) not in page] == []


def test_the_data_folder_comes_first_whatever_its_line_ends(mirrors, own_copy):
    asked = mirrors("good")
    own_copy.write_bytes(CONTENT.replace(b"\n", b"\r\n"))
    assert kplib.load("toy").fingerprint == FINGERPRINT and asked == []


@pytest.mark.parametrize(
    ("content", "cause"), [(CONTENT.replace(b"7", b"8"), "other numbers"), (CONTENT[:-4], "too soon")]
)
def test_an_altered_copy_is_neither_the_benchmark_nor_a_reason_for_a_stand_in(
    mirrors, own_copy, content, cause
):
    mirrors("good")
    own_copy.write_bytes(content)
    with pytest.raises(InputError, match=f"TOY.txt.*{cause}"):
        catalogue.load_or_stand_in("toy")


def test_fetch_downloads_what_is_missing(mirrors, own_copy, capsys):
    asked = mirrors("good")
    own_copy.write_bytes(CONTENT)
    assert main(["fetch"]) == 0
    assert "2 of 2 file(s) ready, 1 of them downloaded" in capsys.readouterr().out and asked == ["good"]


def test_fetch_fails_with_one_message(mirrors, capsys):
    mirrors("missing")
    assert main(["fetch"]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert "toy.txt, twin.txt" in message and "404" in message


def test_the_suite_allows_only_loopback(loopback_only):
    loopback_only("127.0.0.1")
    with pytest.raises(pytest.fail.Exception, match="only reach loopback"):
        loopback_only("elsewhere.invalid")  # the check alone: nothing is looked up or sent
    assert socket.getaddrinfo.__name__ == socket.socket.connect.__name__ == "guarded"

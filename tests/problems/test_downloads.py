"""Downloads from a server on loopback. The catalogue and pins are replaced, so no real address is known."""

import dataclasses
import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import kplib
from kplib import InputError, Instance
from kplib.cli import main
from kplib.problems import catalogue, downloads

CONTENT = b"3 10\n5 4\n6 5\n7 6\n"
FINGERPRINT = Instance([5, 6, 7], [4, 5, 6], 10).fingerprint


class Mirror(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.send_response(200)
        self.end_headers()

    def do_GET(self):
        self.server.asked.append(fault := self.path.strip("/"))
        bodies = {"corrupt": CONTENT.replace(b"7", b"8"), "truncated": CONTENT[:8], "short": CONTENT[:8]}
        body = bodies.get(fault, CONTENT)
        self.send_response(404 if fault == "missing" else 200)
        self.send_header("Content-Length", str(len(CONTENT if fault == "truncated" else body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def pin(monkeypatch, no_instances):
    """Makes a catalogue of `toy` and `twin`, whose files are at the given paths of a loopback port."""
    like = dataclasses.replace(catalogue.entry("f1"), n=3, best_known=12, fingerprint=FINGERPRINT)
    entries = {name: dataclasses.replace(like, name=name, file=f"{name}.txt") for name in ("toy", "twin")}
    monkeypatch.setattr(catalogue, "_entries", lambda: entries)
    monkeypatch.setattr(downloads, "_failures", {})
    monkeypatch.setattr(downloads, "_reached", set())

    def at(port, *paths):
        digest = hashlib.sha256(CONTENT).hexdigest()
        mirrors = [downloads.Pin(f"http://127.0.0.1:{port}/{path}", digest) for path in paths]
        monkeypatch.setattr(downloads, "pins", lambda: {"toy.txt": mirrors, "twin.txt": mirrors})
        monkeypatch.delenv("KPLIB_OFFLINE", raising=False)

    return at


@pytest.fixture
def mirrors(pin):
    """Serves these mirrors, and returns the list of those that were asked."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Mirror) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield lambda *paths: pin(server.server_port, *paths) or server.asked
        server.shutdown()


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
    [("missing", "404"), ("corrupt", "checksum"), ("short", "checksum"), ("truncated", "broke off|checksum")],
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
    tried, answers = [], downloads._answers
    monkeypatch.setattr(downloads, "_answers", lambda url: tried.append(url) or answers(url))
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


def test_the_data_folder_comes_first_whatever_its_line_ends(mirrors, own_copy):
    asked = mirrors("good")
    own_copy.write_bytes(CONTENT.replace(b"\n", b"\r\n"))
    assert kplib.load("toy").fingerprint == FINGERPRINT and asked == []


@pytest.mark.parametrize(
    ("content", "cause"), [(CONTENT.replace(b"7", b"8"), "other numbers"), (CONTENT[:-4], "truncated")]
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

"""One request for one address, within a time limit, and a plain reason if it fails."""

import ssl
import threading
from concurrent.futures import Future
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

_BUSY = (429, 503)
_DROPPED = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError, ssl.SSLEOFError)
_PROXY_WANTS_LOGIN = 407


class Setback(Exception):
    """Why a request failed. `wait` is the seconds until another may succeed, or None if that is unlikely."""

    def __init__(self, reason: str, *, whole_host: bool, wait: float | None = None) -> None:
        super().__init__(reason)
        self.whole_host, self.wait = whole_host, wait


def get(url: str, answer_seconds: float, stall_seconds: float, total_seconds: float) -> bytes:
    """Asked in a thread, as a socket's timeout covers neither the name look-up nor a trickle of bytes."""
    host, answered = urlsplit(url).netloc, threading.Event()
    content: Future[bytes] = Future()

    def ask() -> None:
        try:
            with requests.get(url, stream=True, timeout=(answer_seconds, stall_seconds)) as response:
                answered.set()
                content.set_result(_body(response, host))
        except Exception as error:
            content.set_exception(error if isinstance(error, Setback) else _no_answer(url, error))
            answered.set()

    threading.Thread(target=ask, daemon=True).start()
    if not answered.wait(answer_seconds):
        raise _no_answer(url, TimeoutError())
    try:
        return content.result(total_seconds)
    except TimeoutError:
        raise Setback(f"the download from {host} is too slow", whole_host=True) from None


def _body(response: requests.Response, host: str) -> bytes:
    status = response.status_code
    if status == _PROXY_WANTS_LOGIN:
        raise Setback("the proxy asks for a login (check HTTPS_PROXY)", whole_host=True)
    if status in _BUSY:
        wait = 0.0
        with suppress(InvalidHeader, ValueError, OverflowError):
            wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
        asked = f", and asks for a pause of {wait:.0f} s" if wait else ""
        raise Setback(f"{host} answered {status}: it is busy{asked}", whole_host=True, wait=wait)
    if not response.ok:
        raise Setback(f"{host} answered {status}", whole_host=False, wait=0 if status >= 500 else None)
    try:
        return response.content
    except requests.ConnectionError:  # how requests reports a timeout in the body
        raise Setback(f"the download from {host} stalled", whole_host=True) from None
    except requests.RequestException:
        raise Setback(f"the download from {host} broke off", whole_host=False, wait=0) from None


def _no_answer(url: str, error: BaseException) -> Setback:
    """The library's own text is left out, because it may hold the proxy's password."""
    host = urlsplit(url).netloc
    if _caused_by(error, _DROPPED):
        return Setback(f"the connection to {host} was dropped", whole_host=True, wait=0)
    if _caused_by(error, ssl.SSLCertVerificationError):
        reason = f"the certificate of {host} is not trusted (set REQUESTS_CA_BUNDLE to your network's own)"
    elif "CA certificate bundle" in str(error):
        reason = "the file of certificates is missing (check REQUESTS_CA_BUNDLE)"
    elif isinstance(error, requests.exceptions.SSLError):
        reason = f"no encrypted connection to {host} could be made"
    elif requests.utils.select_proxy(url, requests.utils.get_environ_proxies(url)):
        reason = f"{host} cannot be reached through the proxy (check HTTPS_PROXY)"
    else:
        reason = f"{host} cannot be reached"
    return Setback(reason, whole_host=True)


def _caused_by(error: BaseException | None, kind: Any) -> bool:
    return error is not None and (
        isinstance(error, kind) or _caused_by(error.__cause__ or error.__context__, kind)
    )

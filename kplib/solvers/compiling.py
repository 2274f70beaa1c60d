"""Tell the user, once in a process, when a solve has to wait for the compiler."""

import logging
from typing import Any

from numba.core import event

NOTICE = "kplib: Compiling the solver, which takes some seconds. Later runs reuse the compiled code."


class Notice(event.Listener):
    """Speaks if kplib's code is compiled while the notice is entered. Code from the cache is no event."""

    def __init__(self) -> None:
        self.given = False
        self._solves: list[None] = []

    def __enter__(self) -> None:
        self._solves.append(None)  # a count that threads can share

    def __exit__(self, *exception: object) -> None:
        self._solves.pop()

    def on_start(self, compilation: Any) -> None:
        module = str(compilation.data["dispatcher"].py_func.__module__)
        if self._solves and not self.given and module.startswith("kplib."):
            self.given = True
            logging.getLogger("kplib").warning(NOTICE)  # to standard error, unless logging is set up

    def on_end(self, compilation: Any) -> None:
        pass


notice = Notice()
event.register("numba:compile", notice)

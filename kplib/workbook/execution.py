"""Execute one notebook with papermill, in this interpreter, and tidy it for publication."""

import asyncio
import base64
import logging
import os
import re
import sys
import sysconfig
import tempfile
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
import zmq
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbformat import NotebookNode
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import NotebookExecutionManager
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook
from papermill.translators import translate_parameters

from kplib import destinations
from kplib.errors import InputError
from kplib.experiments import progress
from kplib.folders import PACKAGE, bundled, user_cache
from kplib.workbook.console import Console
from kplib.workbook.links import with_named_anchors

_INJECTED = "injected-parameters"
_OF_THIS_MACHINE = ("out", "scheduler", "workers")  # parameters that change no result
# Matplotlib and Numba make many small objects, and Python's usual search for garbage among them is slow.
_START = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(50_000, 20, 20)"
_YIELD = "; __import__('os').nice(5)" * hasattr(os, "nice")

_quiet = logging.Logger("kplib.kernel", logging.CRITICAL)  # failures are reported once, by the caller


def load(path: Path) -> NotebookNode:
    try:
        return load_notebook_node(nbformat.read(path, as_version=4))
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a Jupyter notebook: {str(error)[:100]}") from None


def execute(
    notebook: NotebookNode,
    parameters: dict[str, Any],
    console: Console | None = None,
    name: str = "",
    yielding: bool = False,
) -> tuple[NotebookNode, str | None]:
    """The notebook with its outputs, as far as it got, and what stopped it if anything did.

    Its progress goes to `console` under `name`. A `yielding` kernel has a lower priority than others.
    """
    notebook = parameterize_notebook(notebook, parameters, kernel_name=NATIVE_KERNEL_NAME, language="python")
    manager = NotebookExecutionManager(notebook, progress_bar=False, autosave_cell_every=0)
    client = _Client(manager, console or Console(), name, _START + _YIELD * yielding)
    manager.notebook_start()
    with tempfile.TemporaryFile() as log:  # the kernel's own chatter matters only if it dies
        try:
            client.execute(stdout=log, stderr=log)
            is_excerpt = parameters.get("tables") or parameters.get("figures")
            failure = None if is_excerpt and _cut_at_exit(notebook) else _first_error(notebook)
        except RuntimeError as error:
            log.seek(0)
            failure = f"{error}\n{log.read()[-1000:].decode(errors='replace')}".strip()
        finally:
            client.console.forecast.end(name)
    return _tidied(notebook, parameters), failure


def as_source(notebook: NotebookNode, written_in: Path, source: Path) -> NotebookNode:
    """An executed notebook as it should replace its source.

    Papermill's cell goes, so that running it again starts from the defaults, and the outputs' links to
    sibling folders are made to work from the source's folder. The published pages give way to their
    notebooks, because JupyterLab refuses the links within an HTML page.
    """
    way = _address(written_in.parent.resolve(), source.resolve().parent)
    links = [(re.compile(r'(?:(?<=href=")|(?<=src="))\.\.(?=/)'), way)]
    if destinations.is_published(written_in) and source.resolve().parent == bundled("notebooks"):
        page = r'href="\.\./(\w+)/\1\.html'
        claim = re.compile(rf"{page}#claim-\d+"), r'href="\1.ipynb#Claims'
        links = [claim, (re.compile(page), r'href="\1.ipynb'), *links]
    cells = [
        {**cell, "outputs": _replaced(cell.outputs, links)} if "outputs" in cell else cell
        for cell in notebook.cells
        if _INJECTED not in cell.metadata.get("tags", [])
    ]
    return with_named_anchors(nbformat.from_dict({**notebook, "cells": cells}), source.name)


def _address(folder: Path, start: Path) -> str:
    try:
        return quote(os.path.relpath(folder, start).replace(os.path.sep, "/"))
    except ValueError:  # on Windows no relative path leads to another drive
        return folder.as_uri()


def with_pictures(notebook: NotebookNode, folder: Path) -> NotebookNode:
    """Prose may show a figure as an attachment, which any viewer finds. Renew those from `folder`."""
    for cell in notebook.cells:
        for name in re.findall(r"\(attachment:([\w-]+\.png)\)", cell.source):
            if (folder / name).is_file():
                cell["attachments"] = {
                    name: {"image/png": base64.b64encode((folder / name).read_bytes()).decode()}
                }
    return notebook


def to_text(notebook: NotebookNode) -> str:
    return nbformat.writes(notebook) + "\n"


class _Kernel(AsyncKernelManager):
    """This interpreter, whatever kernels the user has installed."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), log=_quiet, **options)
        self.shutdown_wait_time = 2.0  # time to store the finished runs; SIGTERM comes half-way
        if zmq.has("curve"):
            self.transport_encryption = "auto"


class _Client(PapermillNotebookClient):
    """Shows the kernel's progress and warnings on the terminal, and keeps progress out of the notebook."""

    def __init__(self, manager: NotebookExecutionManager, console: Console, name: str, start: str) -> None:
        super().__init__(
            manager,
            kernel_name=NATIVE_KERNEL_NAME,
            kernel_manager_class=_Kernel,
            extra_arguments=[start],
            startup_timeout=180,
            record_timing=False,
            coalesce_streams=True,
            log=_quiet,
        )
        self.console, self.name = console, name

    @run_sync
    async def execute_cell(self, *cell: Any) -> Any:
        """Ctrl-C reaches only the main thread, so the others watch the console."""
        running = asyncio.ensure_future(self.async_execute_cell(*cell))
        while not running.done():
            if self.console.stopping.is_set():
                for task in asyncio.all_tasks() - {asyncio.current_task()}:
                    task.cancel()
                await asyncio.gather(running, return_exceptions=True)
                raise CancelledError
            await asyncio.wait([running], timeout=0.1)
        if cell[0].cell_type == "code":
            self.console.forecast.end_cell(self.name)
        return running.result()

    def process_message(self, message: dict[str, Any], *cell: Any) -> Any:
        content = message["content"]
        status = content.get("metadata", {}).get(progress.METADATA_KEY)
        if status is not None:
            self.console.forecast.report(self.name, progress.Status(**status) if status else None)
        else:
            if message["msg_type"] == "stream" and content["name"] == "stderr":
                self.console.say(content["text"], sys.stderr, end="")
            return super().process_message(message, *cell)
        return None


def _cut_at_exit(notebook: NotebookNode) -> bool:
    """Whether a cell ended the notebook on purpose, by papermill's rule. The later cells are then dropped."""
    for place, cell in enumerate(notebook.cells):
        for output in cell.get("outputs", ()):
            if output.get("ename") == "SystemExit" and output.evalue in ("", "0"):
                cell.outputs.remove(output)
                del notebook.cells[place + 1 :]
                return True
    return False


def _first_error(notebook: NotebookNode) -> str | None:
    for cell in notebook.cells:
        if cell.metadata.papermill.get("exception"):
            errors = [f"{each.ename}: {each.evalue}" for each in cell.outputs if each.output_type == "error"]
            return errors[-1] if errors else "A cell failed."
    return None


def _tidied(notebook: NotebookNode, parameters: dict[str, Any]) -> NotebookNode:
    """With no timestamps, random names or local paths, the same results give the same file."""
    shown = {name: value for name, value in parameters.items() if name not in _OF_THIS_MACHINE}
    folders = _local_folders(parameters.get("out"))
    notebook.metadata.pop("papermill", None)
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
        if _INJECTED in cell.metadata.get("tags", []):
            cell.id = _INJECTED
            cell.source = translate_parameters(NATIVE_KERNEL_NAME, "python", shown).strip()
        for output in cell.get("outputs", ()):  # a widget dies with its kernel; its still picture stays
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
        if cell.get("outputs"):
            cell.outputs = _replaced(cell.outputs, folders)
    return notebook


def _local_folders(out: str | None) -> list[tuple[re.Pattern[str], str]]:
    """Patterns for this machine's folders, innermost first, with what to show instead."""
    folders = {Path.home(): "~", Path.cwd(): ".", user_cache(): "CACHE", PACKAGE: "kplib"}
    folders |= {Path(sysconfig.get_path(name)): "PYTHON" for name in ("stdlib", "purelib")}
    if out is not None:
        folders[Path(out).absolute()] = "OUT"
    inner_first = sorted((path for path in folders if len(path.parts) > 1), key=lambda path: -len(path.parts))
    start = r"(?:(?<![\w.])|(?<=\dm))"  # not inside an address, but perhaps after a colour code
    return [(re.compile(rf"{start}{re.escape(str(path))}(?![\w-])"), folders[path]) for path in inner_first]


def _replaced(output: Any, rules: list[tuple[re.Pattern[str], str]]) -> Any:
    if isinstance(output, dict):
        texts = {key: _replaced(part, rules) for key, part in output.items() if "image/" not in key}
        return NotebookNode({**output, **texts})
    if isinstance(output, list):
        return [_replaced(part, rules) for part in output]
    if isinstance(output, str):
        for pattern, replacement in rules:
            output = pattern.sub(replacement, output)
    return output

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
from kplib.workbook.lanes import Board

_INJECTED = "injected-parameters"
_OF_THIS_MACHINE = ("out", "scheduler", "workers")  # parameters that change no result
# Matplotlib and Numba make many small objects, and Python's usual search for garbage among them is slow.
_START = "--IPKernelApp.exec_lines=__import__('gc').set_threshold(50_000, 20, 20)"

_quiet = logging.Logger("kplib.kernel", logging.CRITICAL)  # failures are reported once, by the caller


def load(path: Path) -> NotebookNode:
    try:
        return load_notebook_node(nbformat.read(path, as_version=4))
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a Jupyter notebook: {str(error)[:100]}") from None


def execute(
    notebook: NotebookNode, parameters: dict[str, Any], board: Board | None = None
) -> tuple[NotebookNode, str | None]:
    """The notebook with its outputs, as far as it got, and what stopped it if anything did."""
    notebook = parameterize_notebook(notebook, parameters, kernel_name=NATIVE_KERNEL_NAME, language="python")
    manager = NotebookExecutionManager(notebook, progress_bar=False, autosave_cell_every=0)
    client = _Client(manager, board or Board())
    manager.notebook_start()
    with tempfile.TemporaryFile() as log:  # the kernel's own chatter matters only if it dies
        try:
            client.execute(stdout=log, stderr=log)
            failure = _first_error(notebook)
        except RuntimeError as error:
            log.seek(0)
            failure = f"{error}\n{log.read()[-1000:].decode(errors='replace')}".strip()
        finally:
            client.board.show(None)
    return _tidied(notebook, parameters), failure


def as_source(notebook: NotebookNode, written_in: Path, source: Path) -> NotebookNode:
    """An executed notebook as it should replace its source.

    Papermill's cell goes, so that running it again starts from the defaults, and the outputs' links to
    sibling folders are made to work from the source's folder. The published pages give way to their
    notebooks, because JupyterLab refuses the links within an HTML page.
    """
    way = Path(os.path.relpath(written_in.parent.resolve(), source.resolve().parent)).as_posix()
    links = [(re.compile(r'(?:(?<=href=")|(?<=src="))\.\.(?=/)'), quote(way))]
    if destinations.is_published(written_in) and source.resolve().parent == bundled("notebooks"):
        page = r'href="\.\./(\w+)/\1\.html'
        claim = re.compile(rf"{page}#claim-\d+"), r'href="\1.ipynb#Claims'
        links = [claim, (re.compile(page), r'href="\1.ipynb'), *links]
    cells = [
        {**cell, "outputs": _replaced(cell.outputs, links)} if "outputs" in cell else cell
        for cell in notebook.cells
        if _INJECTED not in cell.metadata.get("tags", [])
    ]
    return nbformat.from_dict({**notebook, "cells": cells})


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

    def __init__(self, manager: NotebookExecutionManager, board: Board) -> None:
        super().__init__(
            manager,
            kernel_name=NATIVE_KERNEL_NAME,
            kernel_manager_class=_Kernel,
            extra_arguments=[_START],
            startup_timeout=180,
            record_timing=False,
            coalesce_streams=True,
            log=_quiet,
        )
        self.board = board

    @run_sync
    async def execute_cell(self, *cell: Any) -> Any:
        """Ctrl-C reaches only the main thread, so the others watch the board."""
        running = asyncio.ensure_future(self.async_execute_cell(*cell))
        while not running.done():
            if self.board.stopping.is_set():
                for task in asyncio.all_tasks() - {asyncio.current_task()}:
                    task.cancel()
                await asyncio.gather(running, return_exceptions=True)
                raise CancelledError
            await asyncio.wait([running], timeout=0.1)
        return running.result()

    def process_message(self, message: dict[str, Any], *cell: Any) -> Any:
        content = message["content"]
        status = content.get("metadata", {}).get(progress.METADATA_KEY)
        if status is not None:
            self.board.show(progress.Status(**status) if status else None)
        else:
            if message["msg_type"] == "stream" and content["name"] == "stderr":
                self.board.say(content["text"], sys.stderr, end="")
            return super().process_message(message, *cell)
        return None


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

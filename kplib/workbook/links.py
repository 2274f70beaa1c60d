"""A notebook's prose links from notebooks/. Its copies lie elsewhere, so their links are rewritten."""

import os
import re
from pathlib import Path
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode

from kplib.folders import bundled

_LINK = re.compile(r"(?<!!)\[([^\]]+)\]\((?!https?:|#)([^)#\s]+)(#[^)\s]*)?\)")
_EXHIBIT = re.compile(r'href="#(?=(?:Table|Figure)-\d)')


def relinked(notebook: NotebookNode, folder: Path, suffix: str) -> NotebookNode:
    """For a copy in `folder`. Links to other notebooks lead to their copies with this suffix."""
    checkout = bundled("notebooks").parent

    def rewritten(link: re.Match[str]) -> str:
        text, target, anchor = link[1], Path(link[2]), link[3] or ""
        if target.suffix == ".ipynb" and len(target.parts) == 1:
            return f"[{text}](../{target.stem}/{target.stem}{suffix}{anchor})"
        file = (bundled("notebooks") / target).resolve()
        if file.exists() and folder.resolve().is_relative_to(checkout):
            return f"[{text}]({quote(Path(os.path.relpath(file, folder.resolve())).as_posix())}{anchor})"
        return text  # from elsewhere, the way would name this machine's folders

    cells = [
        {**cell, "source": _LINK.sub(rewritten, cell.source)} if cell.cell_type == "markdown" else cell
        for cell in notebook.cells
    ]
    copy = nbformat.from_dict({**notebook, "cells": cells})
    return with_named_anchors(copy, folder.name + suffix) if suffix == ".ipynb" else copy


def with_named_anchors(notebook: NotebookNode, file: str) -> NotebookNode:
    """Make the outputs' links to tables and figures name the notebook's own `file`.

    JupyterLab then lays out the cells on the way. After a bare "#", a long jump falls short.
    """
    copy = nbformat.from_dict(notebook)
    for output in (output for cell in copy.cells for output in cell.get("outputs", ())):
        if "text/html" in output.get("data", {}):
            output.data["text/html"] = _EXHIBIT.sub(f'href="{quote(file)}#', output.data["text/html"])
    return copy

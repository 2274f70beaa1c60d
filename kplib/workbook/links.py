"""A notebook's prose links from notebooks/. Its copies lie elsewhere, so their links are rewritten."""

import os
import re
from pathlib import Path
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode

from kplib.folders import bundled

_LINK = re.compile(r"(?<!!)\[([^\]]+)\]\((?!https?:|#)([^)#\s]+)(#[^)\s]*)?\)")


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
    return nbformat.from_dict({**notebook, "cells": cells})

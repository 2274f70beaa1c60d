"""Record what a release offers: python tests/released/freeze.py CHECKOUT FOLDER, with that checkout imported.

A name is public if the README, the manual, a notebook, an example or an `__all__` uses it.
"""

import ast
import inspect
import json
import re
import shutil
import sys
from argparse import ArgumentParser
from collections import defaultdict
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules, resolve_name

import kplib
import kplib.cli
from kplib.experiments import archive
from kplib.metaheuristics import configure


def public_paths(root, programs, prose):
    paths = set(re.findall(r"\bkplib(?:\.[A-Za-z_]\w*)+", prose + "\n".join(programs)))
    for program in programs:
        nodes, imported = list(ast.walk(ast.parse(program))), {}
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("kplib"):
                imported |= {each.asname or each.name: f"{node.module}.{each.name}" for each in node.names}
        paths |= set(imported.values())
        for node in nodes:
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported:
                paths.add(f"{imported[node.value.id]}.{node.attr}")
    for file in (root / "kplib").rglob("*.py"):
        if "\n__all__" in file.read_text(encoding="utf-8"):
            module = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
            paths |= {f"{module}.{name}" for name in import_module(module).__all__}
    return sorted(paths)


def signature(function):
    """In the notation of `accepts`, in test_released_names.py."""
    words = []
    for each in inspect.signature(function).parameters.values():
        word = "." * (each.kind == each.KEYWORD_ONLY) + each.name + "=" * (each.default is not each.empty)
        words.append({each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, word))
    return " ".join(words)


def names_and_calls(paths, text):
    names, calls = defaultdict(list), {}
    for path in paths:
        with suppress(ImportError, AttributeError, ValueError):
            found, (home, _, name) = resolve_name(path), path.rpartition(".")
            if inspect.ismodule(found):
                names.setdefault(path, [])
            elif inspect.ismodule(resolve_name(home)):
                names[home].append(name)
                if inspect.isfunction(found) or inspect.isclass(found):
                    calls[f"{home}:{name}"] = signature(found)
                for method, function in inspect.getmembers(found, inspect.isfunction):
                    if inspect.isclass(found) and f".{method}(" in text and method[0] != "_":
                        calls[f"{home}:{name}.{method}"] = signature(function)
    return {module: " ".join(each) for module, each in sorted(names.items())}, calls


def flags(command):
    parser = ArgumentParser(add_help=False)
    import_module(f"kplib.cli.{command}").add_arguments(parser)
    return list(parser._option_string_actions)


def code_cells(notebook):
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def write_interface(root, folder):
    pages = {
        page.name: page.read_text(encoding="utf-8") for page in [root / "README.md", *root.glob("docs/*.md")]
    }
    block = re.compile(r"(<!-- not tested -->\s*)?^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
    examples = {
        page: [code for excused, code in block.findall(text) if not excused] for page, text in pages.items()
    }
    notebooks = {notebook.stem: code_cells(notebook) for notebook in root.glob("notebooks/*.ipynb")}
    programs = [code for text in pages.values() for _, code in block.findall(text)]
    programs += ["\n".join(cells) for cells in notebooks.values()]
    programs += [file.read_text(encoding="utf-8") for file in root.glob("examples/**/*.py")]
    prose = "\n".join(pages.values())
    names, calls = names_and_calls(public_paths(root, programs, prose), prose + "\n".join(programs))
    scripts = [file for file in root.glob("examples/**/*.*") if file.suffix in (".py", ".csv")]
    outputs = [file for file in root.glob("figures/paper/bms/*.csv") if f"`{file.name}`" in prose]
    contents = {
        "names": names,
        "calls": calls,
        "flags": {command.name: flags(command.name) for command in iter_modules(kplib.cli.__path__)},
        "commands": sorted(set(re.findall(r"^(?:\$ )?kplib ([a-z]+.*?)(?: +#.*)?$", prose, re.MULTILINE))),
        "algorithms": {name: " ".join(configure(name, n_items=100).options) for name in kplib.algorithms()},
        "examples": {page: code for page, code in examples.items() if code},
        "notebooks": notebooks,
        "scripts": {file.relative_to(root).as_posix(): file.read_text(encoding="utf-8") for file in scripts},
        "outputs": {file.name: file.read_text(encoding="utf-8").splitlines()[0] for file in outputs},
    }
    for name, content in contents.items():
        (folder / f"{name}.json").write_text(
            json.dumps(content, indent=1, sort_keys=True) + "\n", encoding="utf-8"
        )


def write_stored_files(root, folder):
    """Two short runs of every algorithm, as a store and as an export, and a paper's summary."""
    kplib.experiment(kplib.algorithms(), "kp1", runs=2, evaluations=300, store=folder / "store-v1")
    (stored,) = (folder / "store-v1" / "v1").iterdir()
    (folder / "export-v1").mkdir()
    archive.write(folder / "export-v1" / "runs.parquet", archive.read(stored))
    summary = root / "figures/paper/bms/summary.json"
    shutil.copy(summary, folder / f"summary-v{json.loads(summary.read_bytes())['version']}.json")


if __name__ == "__main__":
    checkout, destination = (Path(each).resolve() for each in sys.argv[1:])
    destination.mkdir(parents=True)
    write_interface(checkout, destination)
    write_stored_files(checkout, destination)

"""Every released import path, name, argument, option and flag is still there. New ones may be added."""

import inspect
import shlex
import sys
from argparse import ArgumentParser
from importlib import import_module
from pkgutil import resolve_name

import pytest
from released_support import each_release, frozen

from kplib import forwarding
from kplib.metaheuristics import configure


def lost_names(release):
    """The modules of compiled kernels are held by their paths alone: they are not called from Python."""
    lost = []
    for path, names in frozen(release, "names").items():
        try:
            module = import_module(path)
        except ModuleNotFoundError:
            lost.append(path)
        else:
            lost += [f"{path}.{name}" for name in names.split() if not hasattr(module, name)]
    return lost


def accepts(function, released):
    """In the `released` signature `a` is required, `b=` is optional and `.c=` is keyword-only."""
    signature, words = inspect.signature(function), released.split()
    named = [word for word in words if "*" not in word]
    positional = [word.strip("=") for word in named if not word.startswith(".")]
    required = {word.strip("."): None for word in named if not word.endswith("=")}
    try:
        signature.bind(**required)
        signature.bind(**{word.strip(".="): None for word in named + ["anything"] * ("**" in words)})
        signature.bind_partial(*positional, *[None] * ("*" in words))
    except TypeError:
        return False
    return list(signature.parameters)[: len(positional)] == positional


def broken_calls(release):
    return [name for name, then in frozen(release, "calls").items() if not accepts(resolve_name(name), then)]


def parser_of(command):
    parser = ArgumentParser(command, allow_abbrev=False)
    import_module(f"kplib.cli.{command}").add_arguments(parser)
    return parser


def lost_flags(release):
    known = {command: parser_of(command)._option_string_actions for command in frozen(release, "flags")}
    return [
        f"{c} {flag}"
        for c, flags in frozen(release, "flags").items()
        for flag in flags
        if flag not in known[c]
    ]


@each_release
def test_every_module_has_its_public_names(release):
    assert lost_names(release) == []


@each_release
def test_functions_and_classes_take_their_arguments(release):
    assert broken_calls(release) == []


@each_release
def test_commands_take_their_flags(release):
    assert lost_flags(release) == []


@each_release
def test_the_manuals_commands_parse(release):
    for line in frozen(release, "commands"):
        command, *arguments = shlex.split(line)
        assert parser_of(command).parse_known_args(arguments)[1] == [], line


@each_release
def test_algorithms_have_their_options(release):
    for name, options in frozen(release, "algorithms").items():
        assert set(options.split()) <= set(configure(name, n_items=100).options), name


def test_a_removed_name_or_path_is_noticed(monkeypatch):
    monkeypatch.delattr("kplib.experiments.run_seed")
    monkeypatch.delitem(forwarding.MOVED, "kplib.papers.audit")
    monkeypatch.delitem(sys.modules, "kplib.papers.audit", raising=False)
    assert {"kplib.experiments.run_seed", "kplib.papers.audit"} <= set(lost_names("b996d23"))


def test_a_removed_flag_is_noticed(monkeypatch):
    monkeypatch.setattr("kplib.cli.notebooks.add_arguments", lambda parser: None)
    assert "notebooks --force" in lost_flags("b996d23")


@pytest.mark.parametrize(
    ("today", "compatible"),
    [
        (lambda a, b=1, *, c=2: None, True),
        (lambda a, b=1, c=2, new=3: None, True),
        (lambda a, b=1, **more: None, True),
        (lambda a, b=1: None, False),
        (lambda a, renamed=1, *, c=2: None, False),
        (lambda a, new=3, b=1, *, c=2: None, False),
        (lambda a, *, b=1, c=2: None, False),
        (lambda a, b, *, c=2: None, False),
        (lambda a, b=1, *, c=2, new: None, False),
    ],
)
def test_only_a_change_that_breaks_a_call_is_refused(today, compatible):
    assert accepts(today, "a b= .c=") == compatible

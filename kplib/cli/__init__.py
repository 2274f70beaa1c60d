"""The `kplib` command.

Each module here is a subcommand: its docstring is the help, `add_arguments(parser)` declares its options
and `main(arguments)` returns the exit status. Heavy imports go inside `main`, to keep `--help` instant.
"""

import argparse
import codecs
import io
import os
import pkgutil
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

from kplib.errors import InputError, InputWarning, unknown
from kplib.version import __version__

BAD_INPUT = 2
INTERRUPTED = 130

# Each is one character wide where it can be, so that the columns of a table stay in line.
_PLAIN_SIGNS = dict(zip("–—−·×†‡≈⊕⊖’", "---.x+#~+-'", strict=True)) | {"±": "+/-", "≤": "<=", "≥": ">="}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """A sign becomes its likeness in ASCII, and any other character its escape, so that no name is lost."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    return _PLAIN_SIGNS.get(character, ascii(character)[1:-1]), error.start + 1


@contextmanager
def _any_code_page() -> Iterator[None]:
    codecs.register_error("kplib", _plainly)
    before = {
        stream: stream.errors for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)
    }
    for stream in before:
        stream.reconfigure(errors="kplib")
    try:
        yield
    finally:
        for stream, errors in before.items():
            with suppress(OSError):  # this flushes, and a failure to write has been reported already
                stream.reconfigure(errors=errors)


@_any_code_page()
def main(argv: Sequence[str] | None = None) -> int:
    try:
        with _plain_warnings():
            return _dispatch(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        print("\nkplib: Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except InputError as error:
        message = str(error)
    except MemoryError:
        message = "Memory ran out. Use a smaller input, fewer --workers, or a machine with more memory."
    except OSError as error:
        message = f"{error.filename}: {error.strerror}." if error.filename else str(error)
    print(f"kplib: {message}", file=sys.stderr)
    return BAD_INPUT


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """A doubt about the input is one line on standard error, without Python's file and line."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, InputWarning):
            print(f"kplib: warning: {message}", file=sys.stderr)
        else:
            usual(message, category, *place, **more)

    with warnings.catch_warnings(action="default", category=InputWarning):
        warnings.showwarning = show
        yield


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See `{self.prog} --help`.")


def _dispatch(argv: Sequence[str]) -> int:
    parser = _Parser(prog="kplib", description="Replicate, compare, solve and review knapsack results.")
    parser.add_argument("--version", action="version", version=f"kplib {__version__}")
    subparsers = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")
    names = [module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_")]
    commands = {name: import_module(f"{__name__}.{name}") for name in names}
    for name, command in commands.items():
        summary = (command.__doc__ or "").partition("\n")[0]
        command.add_arguments(subparsers.add_parser(name, help=summary, description=command.__doc__))

    if argv and not argv[0].startswith("-") and argv[0] not in commands:
        raise unknown("command", argv[0], commands)
    arguments, extra = parser.parse_known_args(argv)
    chosen = subparsers.choices.get(arguments.command, parser)
    if misspelt := [word.partition("=")[0] for word in extra if word.startswith("-")]:
        raise unknown("option", misspelt[0], [o for o in chosen._option_string_actions if o.startswith("--")])
    if extra:
        chosen.error(f"unexpected argument {extra[0]!r}")
    if arguments.command is None:
        parser.print_help()
        return 0
    status = commands[arguments.command].main(arguments)
    sys.stdout.flush()  # a closed pipe or a full disk must fail here, not while Python exits
    return status

"""Runs a command, and decides its exit status. Status 1 is only ever a negative answer."""

import errno
import sys
import traceback
import warnings
from typing import Any, NoReturn

import typer

from sternlab import shadowing
from sternlab.cli import compilation, streams, terminal
from sternlab.cli.terminal import BAD_INPUT, FAILURE, INTERRUPTED

# The user named a path that will not do. Any other error of the system is not their doing.
_BAD_PATH = {
    *(errno.ENOENT, errno.EEXIST, errno.EISDIR, errno.ENOTDIR, errno.ENOTEMPTY, errno.ENXIO),
    *(errno.EACCES, errno.EPERM, errno.EROFS, errno.ELOOP, errno.ENAMETOOLONG, errno.EINVAL),
}


def run(app: typer.Typer) -> NoReturn:
    streams.prepare()
    shadowing.put_ours_first()
    terminal.postponed.clear()
    try:
        with compilation.announced(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *where, **more: terminal.say(message)
            status = _status_of(app)
        if sys.stdout is not None:
            sys.stdout.flush()
        if terminal.postponed:
            raise terminal.postponed[0]
    except KeyboardInterrupt:
        status = INTERRUPTED
    except BaseException as error:
        cause, status = _diagnosis(error)
        terminal.say(cause)
    streams.close_output()
    sys.exit(status)


class _Escaped(Exception):
    """Carries an error past Typer, which would answer some with status 1."""


def _status_of(app: typer.Typer) -> int:
    command: Any = typer.main.get_command(app)
    _name_values(command)
    invoke = command.invoke

    def invoke_guarded(context: Any) -> Any:
        try:
            return invoke(context)
        except (EOFError, OSError) as error:
            raise _Escaped from error

    command.invoke = invoke_guarded
    try:
        command.main(prog_name="sternlab")
    except _Escaped as escaped:
        raise escaped.__cause__ or escaped from None
    except SystemExit as leaving:
        if isinstance(leaving.__context__, BrokenPipeError):  # While help was printed.
            raise leaving.__context__ from None
        *_, (frame, _) = traceback.walk_tb(leaving.__traceback__)
        if frame.f_globals["__name__"].partition(".")[0] not in ("sternlab", "typer", "click"):
            raise
        return int(leaving.code or 0)
    return 0


def _name_values(command: Any) -> None:
    """In help, Typer would write <bool> after a flag that takes no value, and <int> for N."""
    for option in command.get_params(command.context_class(command)):
        if option.param_type_name == "option" and option.metavar is None:
            option.metavar = "" if option.is_flag else "N"
    for subcommand in getattr(command, "commands", {}).values():
        _name_values(subcommand)


def _diagnosis(error: BaseException) -> tuple[str, int]:
    if isinstance(error, MemoryError):
        return "out of memory" + (f": {error}" if str(error) else ""), FAILURE
    if isinstance(error, BrokenPipeError):
        return "the output was closed before all of it was written", FAILURE
    if isinstance(error, OSError):
        cause = error.strerror or str(error)
        status = BAD_INPUT if error.errno in _BAD_PATH else FAILURE
        return f"{error.filename}: {cause}" if error.filename else cause, status
    if isinstance(error, SystemExit):
        return f"your code ended the program before there was a result ({error.code})", BAD_INPUT
    # Not imported, since a broken installation may be what went wrong.
    if isinstance(error, getattr(sys.modules.get("schemes.errors"), "BadInput", ())):
        return str(error), getattr(error, "exit_status", BAD_INPUT)
    first_line = str(error).strip().partition("\n")[0]
    return f"internal error ({type(error).__name__}: {first_line})", FAILURE

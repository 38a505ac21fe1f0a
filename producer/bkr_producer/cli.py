"""The `produce` command: what it runs, and how each kind of failure ends."""

import atexit
import gc
import io
import json
import os
import signal
import sys
from argparse import Namespace
from typing import NoReturn

from .errors import BkrError, InputError
from .failures import as_failure
from .output.console import (
    BAD_INPUT,
    DECIDED,
    INTERRUPTED,
    PIPE_CLOSED,
    UNDECIDED,
    complain,
    discard_output,
    flush_output,
    say,
)


def run() -> NoReturn:
    """`main` as a whole process. Python does all that it does at an exit, except to free each object in turn."""
    status: int | None = None

    @atexit.register  # the first to be registered is the last to be called
    def end() -> None:
        if status is not None:
            os._exit(status)

    status = main()
    sys.exit(status)


def main(words: list[str] | None = None) -> int:
    """Run the command on these words, or else on those of the process, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Our matrices are small, and idle BLAS threads would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Unwinding, unlike dying, removes a half-written file and stops the processes that we started.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        try:
            return _run_reporting_errors(_start(sys.argv[1:] if words is None else words))
        finally:
            # argparse exits without flushing.
            flush_output()
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    except OSError as error:
        discard_output(1)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        complain(error.strerror or str(error))
        return BAD_INPUT


def _start(words: list[str]) -> Namespace:
    """Import the program only now, so that Ctrl-C during start-up ends cleanly too."""
    # What imports create lives until the end, so collecting it, then or at exit, would only cost time.
    gc.disable()
    try:
        from .command.arguments import parse
    finally:
        gc.freeze()
        gc.enable()
    return parse(words)


def _run_reporting_errors(arguments: Namespace) -> int:
    """The exit status of the run. Any failure but an `OSError` is reported here, without a traceback."""
    try:
        return _run(arguments)
    except OSError:
        raise
    except Exception as error:
        failure = as_failure(error)
    if arguments.batch:
        complain(str(failure))
    else:
        _report(failure, arguments)
    return BAD_INPUT if isinstance(failure, InputError) else UNDECIDED


def _run(arguments: Namespace) -> int:
    """Do what the arguments ask for, and give the exit status. Only the modules for that are imported."""
    if arguments.version:
        from .output.version import version

        say([f"bkr-cert {version()}"])
        return DECIDED
    if arguments.why3_config:
        from .why3 import configuration

        say(configuration(arguments.output))
        return DECIDED
    if arguments.batch:
        from .command.batch import run_batch

        return run_batch(arguments)
    from .command.single import run_single

    return run_single(arguments)


def _report(failure: BkrError, arguments: Namespace) -> None:
    """Print the failure with the name of its source, and with `--json` as an object too."""
    has_place = isinstance(failure, InputError) and failure.line > 0
    source = {"-": "<stdin>"}.get(arguments.files[0], arguments.files[0]) if arguments.files else "<text>"
    complain(f"{source}:{'' if has_place else ' '}{failure}")
    if arguments.json:
        error = {"file": source, **vars(failure)}
        say([json.dumps({"answer": "unknown", "error": error, "stats": {"queries": 0}})])

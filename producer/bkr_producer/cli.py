"""The `produce` command."""

import io
import json
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import suppress

from .api import NO_QUESTION, answer_problem
from .arguments import options_of, parse
from .errors import BkrError, InputError, LimitError
from .output.files import write_whole
from .output.report import as_json, details, printable
from .reading.decoding import is_smtlib
from .reading.sources import read_file, read_standard_input
from .results import Options, Result

DECIDED, BAD_INPUT, UNDECIDED, INTERRUPTED, PIPE_CLOSED = 0, 2, 3, 130, 141


def main(words: list[str] | None = None) -> int:
    arguments = parse(sys.argv[1:] if words is None else words)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Unwinding, unlike dying, removes a half-written file and stops the processes that we started.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _run_reporting_errors(arguments)
    except KeyboardInterrupt:
        _complain("interrupted")
        return INTERRUPTED
    except OSError as error:
        # Python would try the failed output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        _complain(error.strerror or str(error))
        return BAD_INPUT


def _run_reporting_errors(arguments: Namespace) -> int:
    try:
        return _run(arguments)
    except MemoryError:
        failure: BkrError = LimitError("memory", "the machine's memory is used up")
    except BkrError as error:
        failure = error
    place = isinstance(failure, InputError) and failure.line > 0
    source = {"-": "<stdin>"}.get(arguments.files[0], arguments.files[0]) if arguments.files else "<text>"
    _complain(f"{source}:{'' if place else ' '}{failure}")
    if arguments.json:
        _say(
            [
                json.dumps(
                    {"answer": "unknown", "error": {"file": source, **vars(failure)}, "stats": {"queries": 0}}
                )
            ]
        )
    return BAD_INPUT if isinstance(failure, InputError) else UNDECIDED


def _run(arguments: Namespace) -> int:
    if arguments.version:
        from importlib.metadata import version

        _say([f"bkr-cert {version('bkr-cert')}"])
        return DECIDED
    options = options_of(arguments)
    source = _source(arguments, options)
    if arguments.json or arguments.range is not None or (isinstance(source, str) and not is_smtlib(source)):
        text = source if isinstance(source, str) else "".join(_bounded(source, options))
        result = answer_problem(text, arguments.range, options)
        _save(result, arguments)
        if arguments.json:
            _say([json.dumps(as_json(result))])
        else:
            _say(map(printable, [result.answer, *details(result.answers[0], arguments.range is not None)]))
    else:
        result = _converse(source, arguments, options)
    for answer in result.answers:
        if answer.reason:
            _complain(answer.reason)
        elif options.full and not answer.charts:
            _complain("there is no sign chart: --full needs a polynomial in a formula of one variable")
    return DECIDED if result.decided else UNDECIDED


def _source(arguments: Namespace, options: Options) -> str | Iterator[str]:
    if not arguments.files:
        text = "true" if arguments.expression is None else arguments.expression
        return os.fsencode(text).decode(errors="replace")
    if len(arguments.files) > 1:
        raise InputError("give one file")
    [path] = arguments.files
    if path == "-":
        return read_standard_input(options.limits)
    text = read_file(path, options.limits)
    for target in (arguments.output, arguments.plot):
        if target and os.path.exists(target) and os.path.samefile(path, target):
            raise InputError("the output would overwrite the problem")
    return text


def _bounded(chunks: Iterable[str], options: Options) -> Iterator[str]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        options.limits.require("input", size)
        yield chunk


def _converse(source: str | Iterator[str], arguments: Namespace, options: Options) -> Result:
    """Respond to a script. One that is all there is read first, so that an error comes before any answer."""
    from .output.responses import Responder, error_response
    from .reading.smtlib import Command, read_script

    responder, heard = Responder(options), []

    def listen() -> Iterator[str]:
        for chunk in [source] if isinstance(source, str) else source:
            heard.append(chunk)
            yield chunk

    commands: Iterable[Command] = read_script(listen(), options.limits)
    if isinstance(source, str):
        commands = list(commands)
        if not any(command.question for command in commands):
            raise InputError(NO_QUESTION)
    farewell: list[str] = []
    try:
        for command in commands:
            if command.name == "exit":
                farewell = responder.respond(command)
            else:
                _say(responder.respond(command))
    except BkrError as error:
        if not isinstance(source, str):
            _say([error_response(str(error))])
        raise
    result = Result("".join(heard), None, tuple(responder.answers))
    # A client may end this process as soon as it has the response to exit.
    _save(result, arguments)
    _say(farewell)
    return result


def _save(result: Result, arguments: Namespace) -> None:
    """A run that decided nothing writes nothing."""
    if all(answer.reason for answer in result.answers):
        return
    if arguments.plot is not None:
        from .output.plot import svg

        write_whole(arguments.plot, svg([chart for answer in result.answers for chart in answer.charts]))
    if arguments.output is not None:
        write_whole(arguments.output, result.to_json())


def _say(lines: Iterable[str]) -> None:
    print("".join(f"{line}\n" for line in lines), end="", flush=True)


def _complain(message: str) -> None:
    with suppress(OSError):
        print(f"produce: {printable(message)}", file=sys.stderr, flush=True)

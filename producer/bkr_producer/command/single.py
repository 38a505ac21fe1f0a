"""`produce` on one problem."""

import json
import math
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, redirect_stdout

from attrs import evolve

from ..answers.results import Options, Result
from ..api.deciding import answer_problem
from ..errors import InputError
from ..output.console import DECIDED, UNDECIDED, complain, is_watched, printable, say, show_status
from ..output.files import STANDARD_OUTPUT, write_whole
from ..reading.decoding import is_smtlib, is_why3_task
from ..reading.sources import read_file, read_standard_input
from .arguments import options_of


def run_single(arguments: Namespace) -> int:
    """Answer the problem, say why anything is left undecided, and give the exit status."""
    # In another process the search can be stopped at once, so even a run without a time limit has one.
    timeout = arguments.timeout or math.inf
    options = evolve(options_of(arguments), timeout=timeout, show_progress=show_status if is_watched() else None)
    if arguments.plot is not None:
        from ..output.plot import require_plotting

        require_plotting(arguments.plot)
    # A certificate or a picture has standard output to itself.
    with redirect_stdout(sys.stderr) if STANDARD_OUTPUT in (arguments.output, arguments.plot) else nullcontext():
        result = _answer(arguments, options)
    for answer in result.answers:
        if answer.reason:
            complain(answer.reason)
        elif options.full and not answer.charts:
            complain("there is no sign chart: --full needs a polynomial in a formula of one variable")
    return DECIDED if result.decided else UNDECIDED


def _answer(arguments: Namespace, options: Options) -> Result:
    """Read the problem, answer it, save what is asked for and print the answer. A script responds as a solver does."""
    source = _source(arguments, options)
    is_task = isinstance(source, str) and is_why3_task(source) and arguments.range is None
    is_script = not isinstance(source, str) or is_smtlib(source) and not is_task
    if is_script and not arguments.json and arguments.range is None and not options.unknowns:
        from .conversation import converse

        return converse(source, options, lambda result: _save(result, arguments, options))
    text = source if isinstance(source, str) else "".join(_bounded(source, options))
    if is_task:
        from ..why3.answering import answer_task

        result = answer_task(text, options)
    else:
        result = answer_problem(text, arguments.range, options)
    _save(result, arguments, options)
    if arguments.json:
        from ..output.report import as_json

        say([json.dumps(as_json(result))])
    else:
        say(map(printable, [result.answer, *result.answers[0].details()]))
    return result


def _source(arguments: Namespace, options: Options) -> str | Iterator[str]:
    """The problem's text, or its chunks if it is a script still arriving. Refuses an output that would overwrite it."""
    if not arguments.files:
        text = "true" if arguments.expression is None else arguments.expression
        return os.fsencode(text).decode(errors="replace")
    [path] = arguments.files
    if path == "-":
        return read_standard_input(options.limits)
    text = read_file(path, options.limits)
    for target in (arguments.output, arguments.plot):
        if target not in (None, STANDARD_OUTPUT) and os.path.exists(target) and os.path.samefile(path, target):
            raise InputError("the output would overwrite the problem")
    return text


def _bounded(chunks: Iterable[str], options: Options) -> Iterator[str]:
    """The same chunks, as long as their total is within the `input` limit."""
    size = 0
    for chunk in chunks:
        size += len(chunk)
        options.limits.require("input", size)
        yield chunk


def _save(result: Result, arguments: Namespace, options: Options) -> None:
    """A run that decided nothing writes no certificate. That comes first, so that it outlasts a picture's failure."""
    if arguments.output is not None and result.has_claims:
        write_whole(arguments.output, result.to_json())
    if arguments.plot is not None:
        from ..output.plot import picture

        if drawn := picture(result, arguments.plot, options):
            write_whole(arguments.plot, drawn)

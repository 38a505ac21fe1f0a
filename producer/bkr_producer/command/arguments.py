"""The command line of `produce`."""

import argparse
import math
import os
from fractions import Fraction
from functools import partial

from attrs import fields_dict

from ..answers.results import Options
from ..api.deciding import METHODS
from ..api.tolerances import read_width, tolerance_of
from ..api.unknowns import names_of
from ..errors import InputError, LimitError
from ..limits import Limits
from ..output.files import STANDARD_OUTPUT

DEFAULT_TIMEOUT = 300.0
EPILOG = """\
examples:
  produce -e 'forall x. x^2 + 1 > x' -o proof.json   prove a sentence; then: check proof.json
  produce -e '(x + 1)/(x - 2) <= 0' --plot set.png   solve an inequality, and draw it
  produce -e 'x^2 + y^2 = 5 and x*y = 2'             list a system's solutions
  produce -e 'exists x. a*x^2 + b*x + c = 0'         eliminate a quantifier
  produce -e 'maximize x*y subject to x + y = 1'     find an optimum
  produce --solve x -e 'a*x^2 + b*x + c = 0'         solve for an unknown, in cases
  produce --range 'x*y' -e 'x^2 + y^2 < 1'           find the values of a term
  produce goal.smt2 -o - | check -                   answer an SMT-LIB script, and verify it
  produce goals/ -o proofs/                          certify a whole folder

exit status: 0 decided (true or false), 2 bad input, 3 unknown or a limit reached"""


def _limit(text: str) -> tuple[str, int]:
    """Reads the NAME=NUMBER of `--limit`."""
    name, _, value = text.partition("=")
    if name not in fields_dict(Limits) or not (value.isascii() and value.isdigit() and len(value) < 19):
        raise argparse.ArgumentTypeError(f"expected NAME=NUMBER, with one of {', '.join(fields_dict(Limits))}")
    return name, int(value)


def _seconds(text: str) -> float:
    """Reads a time that is finite and not negative."""
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("expected a number of seconds")


def _tolerance(text: str) -> Fraction:
    """Reads a tolerance, such as 1e-9 or 2^-60."""
    try:
        return read_width(text)
    except (InputError, LimitError) as error:
        raise argparse.ArgumentTypeError(error.cause) from None


def _count(text: str) -> int:
    """Reads a number of processes, from 1 to 9999."""
    if not (text.isascii() and text.isdigit() and 0 < len(text.lstrip("0")) < 5):
        raise argparse.ArgumentTypeError("expected a whole number from 1 to 9999")
    return int(text)


def _unknowns(text: str) -> tuple[str, ...]:
    """Reads the names that `--solve` lists."""
    try:
        return names_of(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="produce",
        usage="produce FILE | - | -e TEXT | FOLDER | PATH... [options]",
        description="Decide a problem of real arithmetic, and write a certificate for `check`.",
        epilog=EPILOG,
        formatter_class=partial(argparse.HelpFormatter, width=80),  # or each `add` would ask for the terminal's, slowly
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="PATH",
        help="a problem in the plain language or SMT-LIB, or a folder of them; - is standard input",
    )
    add("-e", "--expression", metavar="TEXT", help="the problem itself")
    add("-o", "--output", metavar="PATH", help="the certificate's file (- is standard output), or a batch's folder")
    add("--json", action="store_true", help="print one JSON object")
    add("--method", choices=METHODS, default="bkr", help="how to find sign assignments (default: %(default)s)")
    add("--full", action="store_true", help="certify and print all consistent sign assignments")
    add("--plot", metavar="FILE", help="draw a sign chart, a region or an optimum (.svg, .png, .pdf)")
    add("--range", metavar="TERM", help="find the values of this term; the problem, if any, is the constraint")
    add("--tolerance", type=_tolerance, metavar="WIDTH",
        help="how wide an optimum's enclosure may be, such as 1e-9 or 2^-60; 0 insists on the exact value")  # fmt: skip
    add("--relative-tolerance", type=_tolerance, metavar="SHARE",
        help="the same as a share of the value's size (default, if neither is given: 1e-6 for both)")  # fmt: skip
    add("--solve", type=_unknowns, default=(), metavar="NAMES", help="solve for these unknowns, such as x or x,y")
    add("--timeout", type=_seconds, default=DEFAULT_TIMEOUT, metavar="SECONDS",
        help="for each question, or problem of a batch; 0 is no limit (default: %(default)g)")  # fmt: skip
    add("--limit", type=_limit, action="append", default=[], metavar="NAME=VALUE",
        help=f"set one of {', '.join(fields_dict(Limits))}; memory is in MiB (default: {Limits().memory})")  # fmt: skip
    add("--jobs", type=_count, metavar="N", help="the number of processes (default: 1; in a batch, all cores)")
    add("--batch", action="store_true", help="treat even one file as a batch: a line of JSON for each problem")
    add("--scheduler", metavar="ADDRESS", help="run the batch on this Dask scheduler's workers")
    add("--why3-config", action="store_true", help="print a configuration for Why3; -o FOLDER keeps its certificates")
    add("--version", action="store_true", help="print the version")
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    return parser


def parse(words: list[str]) -> argparse.Namespace:
    """The arguments, with `batch` set if they make one. Exits with status 2 if they do not go together."""
    parser, joined = _parser(), []
    remaining = iter(words)
    for word in remaining:
        # A formula or a term may start with a minus sign, which argparse would take for an option.
        option = {"-e": "--expression", "--expression": "--expression", "--range": "--range"}.get(word)
        value = next(remaining, None) if option else None
        joined.append(word if value is None else f"{option}={value}")
    arguments = parser.parse_intermixed_args(joined)
    if arguments.files and arguments.expression is not None:
        parser.error("give a file or -e TEXT, not both")
    needs_problem = not (arguments.version or arguments.why3_config)
    if needs_problem and not arguments.files and arguments.expression is None and arguments.range is None:
        parser.error("give a problem: a file, - for standard input, or -e TEXT")
    for option in ("output", "plot", "scheduler"):
        if getattr(arguments, option) == "":
            parser.error(f"--{option} is empty")
    if arguments.solve and (arguments.range is not None or arguments.full or arguments.plot is not None):
        parser.error("--solve does not go with --range, --full or --plot")
    arguments.batch = _is_batch(arguments)
    if arguments.batch:
        if not arguments.files or "-" in arguments.files:
            parser.error("a batch takes files and folders, not -e or standard input")
        if arguments.plot is not None or arguments.range is not None:
            parser.error("--plot and --range take one problem, not a batch")
        if arguments.output == STANDARD_OUTPUT:
            parser.error("a batch writes its certificates to a folder, not to standard output")
    elif [arguments.output, arguments.plot].count(STANDARD_OUTPUT) + arguments.json > 1:
        parser.error("only one of -o -, --plot - and --json can have standard output")
    elif arguments.output and _is_folder(arguments.output) and not arguments.why3_config:
        parser.error("-o names a folder; give a file, or add --batch")
    elif arguments.plot and arguments.output and _same_path(arguments.plot, arguments.output):
        parser.error("the plot would be overwritten by the certificate")
    return arguments


def _is_batch(arguments: argparse.Namespace) -> bool:
    """Whether a batch is asked for, or implied by a scheduler, several paths or a folder."""
    if arguments.batch or arguments.scheduler or len(arguments.files) > 1:
        return True
    return any(path != "-" and os.path.isdir(path) for path in arguments.files)


def _is_folder(path: str) -> bool:
    """Whether the path names a folder, which need not exist if the path ends with a separator."""
    return path != STANDARD_OUTPUT and (path.endswith(os.sep) or os.path.isdir(path))


def _same_path(first: str, second: str) -> bool:
    return os.path.realpath(first) == os.path.realpath(second)


def options_of(arguments: argparse.Namespace) -> Options:
    """The options for answering. A timeout of 0 becomes None, which is no limit."""
    limits = Limits(**dict(arguments.limit))
    tolerance = tolerance_of(arguments.tolerance, arguments.relative_tolerance)
    timeout, jobs = arguments.timeout or None, arguments.jobs or 1
    return Options(
        arguments.method,
        arguments.full,
        limits,
        timeout,
        jobs,
        tolerance=tolerance,
        unknowns=arguments.solve,
        plot=arguments.plot is not None,
    )

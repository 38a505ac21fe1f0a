"""The command line of `produce`."""

import argparse
import math
import os

from attrs import fields_dict

from ..answers.results import Options
from ..api.deciding import METHODS
from ..limits import Limits

DEFAULT_TIMEOUT = 300.0 if hasattr(os, "fork") else 0.0


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if name not in fields_dict(Limits) or not (value.isascii() and value.isdigit() and len(value) < 19):
        raise argparse.ArgumentTypeError(f"expected NAME=NUMBER, with one of {', '.join(fields_dict(Limits))}")
    return name, int(value)


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("expected a number of seconds")


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < len(text.lstrip("0")) < 5):
        raise argparse.ArgumentTypeError("expected a whole number from 1 to 9999")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="produce",
        description="Decide a problem of real arithmetic, and write a certificate that `check` verifies.",
        epilog="Exit status: 0 decided, 2 bad input, 3 unknown or a limit reached.",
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
    add("-o", "--output", metavar="PATH", help="the certificate's file, or the folder for a batch's")
    add("--json", action="store_true", help="print one JSON object")
    add("--method", choices=METHODS, default="bkr")
    add("--full", action="store_true", help="certify and print all consistent sign assignments")
    add("--plot", metavar="FILE.svg", help="draw the sign chart; implies --full")
    add("--range", metavar="TERM", help="find the values of this term; the problem, if any, is the constraint")
    add("--timeout", type=_seconds, default=DEFAULT_TIMEOUT, metavar="SECONDS",
        help="for each question, or problem of a batch; 0 is no limit (default: %(default)g)")  # fmt: skip
    add("--limit", type=_limit, action="append", default=[], metavar="NAME=VALUE", help="set a size limit")
    add("--jobs", type=_count, metavar="N", help="the number of processes (default: 1; in a batch, all cores)")
    add("--batch", action="store_true", help="treat even one file as a batch: a line of JSON for each problem")
    add("--scheduler", metavar="ADDRESS", help="run the batch on this Dask scheduler's workers")
    add("--version", action="store_true", help="print the version")
    return parser


def parse(words: list[str]) -> argparse.Namespace:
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
    if not (arguments.files or arguments.version) and arguments.expression is None and arguments.range is None:
        parser.error("give a problem: a file, - for standard input, or -e TEXT")
    for option in ("output", "plot", "scheduler"):
        if getattr(arguments, option) == "":
            parser.error(f"--{option} is empty")
    arguments.batch = _is_batch(arguments)
    if arguments.batch:
        if not arguments.files or "-" in arguments.files:
            parser.error("a batch takes files and folders, not -e or standard input")
        if arguments.plot is not None or arguments.range is not None:
            parser.error("--plot and --range take one problem, not a batch")
    elif arguments.output and (arguments.output.endswith(os.sep) or os.path.isdir(arguments.output)):
        parser.error("-o names a folder; give a file, or add --batch")
    elif arguments.plot and arguments.output and _same_path(arguments.plot, arguments.output):
        parser.error("the plot would be overwritten by the certificate")
    return arguments


def _is_batch(arguments: argparse.Namespace) -> bool:
    if arguments.batch or arguments.scheduler or len(arguments.files) > 1:
        return True
    return any(path != "-" and os.path.isdir(path) for path in arguments.files)


def _same_path(first: str, second: str) -> bool:
    return os.path.realpath(first) == os.path.realpath(second)


def options_of(arguments: argparse.Namespace) -> Options:
    full = arguments.full or arguments.plot is not None
    limits = Limits(**dict(arguments.limit))
    return Options(arguments.method, full, limits, arguments.timeout or None, arguments.jobs or 1)

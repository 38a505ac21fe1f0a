"""The options of `check` that do not say what is to be verified."""

import re
from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from typing import Any

from attrs import fields_dict

from . import report
from .limits import Limits

BATCH_SECONDS = 300
_MOST_SECONDS = 1_000_000  # the system's timers overflow not far above


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("more", nargs="*", default=[], metavar="PATH", help="more certificates or folders, for a batch")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--explain", action="store_true", help="walk through the proof, in the paper's notation")
    parser.add_argument("--oracle", action="store_true", help="also compare with the roots, as found with mpmath")
    parser.add_argument(
        "--jobs", type=_jobs, metavar="N", help="the number of processes (default: 1; in a batch, all cores)"
    )
    parser.add_argument(
        "--timeout",
        type=_seconds,
        metavar="SECONDS",
        help=f"for each certificate; 0 is no limit (default: 0; in a batch, {BATCH_SECONDS})",
    )
    parser.add_argument(
        "--limit",
        action="append",
        default=[],
        type=_limit,
        metavar="NAME=VALUE",
        help="set a limit; the defaults are "
        + ", ".join(f"{name}={field.default}" for name, field in fields_dict(Limits).items()),
    )
    parser.add_argument("--gmpy2", action="store_true", help="use gmpy2's integers, for large proofs")
    parser.add_argument("-h", "--help", action=_Help, nargs=0, help="print this help and stop")
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and stop")
    _add_batch_options(parser)
    parser.epilog = (
        "Exit status: 0 if every answer is verified, 1 if a certificate is rejected, "
        "2 if one is unreadable or malformed, 3 if a limit is reached or an answer is unknown."
    )


def _add_batch_options(parser: ArgumentParser) -> None:
    summary = "A folder or several paths make a batch, which prints a line of JSON for each certificate."
    add = parser.add_argument_group("batches", summary).add_argument
    add("--batch", action="store_true", help="treat even one file as a batch")
    add("--problems", metavar="FOLDER", help="a/b.txt.json must be for FOLDER/a/b.txt, and no problem be left over")
    add("--scheduler", type=_address, metavar="ADDRESS", help="run the batch on this Dask scheduler's workers")
    add("--journal", metavar="FILE", help="where verdicts are remembered, and believed (default: your cache folder)")
    add("--fresh", action="store_true", help="reuse no remembered verdict")


def _jobs(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,3}", text):
        raise ArgumentTypeError("expected a number from 1 to 9999")
    return int(text)


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= _MOST_SECONDS:
            return float(text)
    raise ArgumentTypeError(f"expected a number from 0 to {_MOST_SECONDS}")


def _address(text: str) -> str:
    if not text.strip():
        raise ArgumentTypeError("expected an address such as tcp://HOST:8786")
    return text


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if name not in fields_dict(Limits) or not re.fullmatch("[0-9]+(_[0-9]+)*", value):
        raise ArgumentTypeError(f"expected NAME=NUMBER, with one of {', '.join(fields_dict(Limits))}")
    return name, int(value)


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib import metadata  # too slow to import on every run

        try:
            version = metadata.version("bkr-cert")
        except metadata.PackageNotFoundError:
            version = "(not installed)"
        _print_and_stop(parser, f"check, bkr-cert {version}, certificate format 1")


class _Help(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        _print_and_stop(parser, parser.format_help().rstrip())


def _print_and_stop(parser: ArgumentParser, text: str) -> None:
    """Unlike argparse's own printing, this does not hide a failure to write."""
    try:
        print(text, flush=True)
    except OSError as error:
        parser.exit(report.failure(error, Namespace(json=False), str))
    parser.exit()

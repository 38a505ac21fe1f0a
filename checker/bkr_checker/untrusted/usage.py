"""The options of `check` that do not say what is to be verified."""

import re
from argparse import Action, ArgumentParser, ArgumentTypeError
from typing import Any

from attrs import fields_dict

from .limits import Limits


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")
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
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and stop")
    parser.epilog = (
        "Exit status: 0 if every answer is verified, 1 if the certificate is rejected, "
        "2 if it is unreadable or malformed, 3 if a limit is reached or an answer is unknown."
    )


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
        print(f"check, bkr-cert {version}, certificate format 1")
        parser.exit()

"""The command `check`."""

import json
import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from importlib import import_module

from .errors import Undecided
from .limits import Limits
from .text import escape
from .untrusted import report, usage
from .verdict import verify


def main(arguments: list[str] | None = None) -> int:
    """Return the exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = ArgumentParser("check", description="Verify a bkr-cert certificate.", allow_abbrev=False)
    parser.add_argument("certificate", metavar="CERT.json", help="the certificate, or - for standard input")
    parser.add_argument("--problem", metavar="FILE", help="the problem that the certificate must be for")
    usage.add_options(parser)
    try:
        options = parser.parse_args(arguments)
    except SystemExit as stop:  # beside a certificate, --help and --version must not pass for success
        return 0 if stop.code == 0 and len(arguments) == 1 else 2
    try:
        return _check(options)
    except (Exception, KeyboardInterrupt) as error:
        return report.failure(error, options) or 2


def _check(options: Namespace) -> int:
    limits, integer = Limits(**dict(options.limit)), import_module("gmpy2").mpz if options.gmpy2 else int
    problem = None if options.problem is None else _read(options.problem, limits)
    try:
        verdict, status = (
            verify(_read(options.certificate, limits), problem, limits=limits, integer=integer),
            0,
        )
    except Undecided as undecided:
        verdict, status = undecided.verdict, 3
    if options.json:
        summary = {"status": "undecided" if status else "verified", "answer": verdict.answer}
        lines = [json.dumps({**summary, "answers": verdict.answers, "details": report.data(verdict)})]
    else:
        pairs = zip(verdict.certificate.answers, verdict.answers, strict=True)
        lines = ["UNDECIDED" if record.answer == "unknown" else f"VERIFIED {text}" for record, text in pairs]
        lines += ["  " + line for line in report.lines(verdict)]
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(map(escape, lines)).encode(encoding, "backslashreplace").decode(encoding), flush=True)
    return status


def _read(name: str, limits: Limits) -> bytes:
    data = bytearray()
    with nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as file:
        while chunk := file.read(2**20):
            data += chunk
            limits.check("input", len(data) // 40)
    return bytes(data)

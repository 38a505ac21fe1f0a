"""The command `check`. Further options go into `untrusted.extensions`."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from importlib import import_module
from unicodedata import bidirectional, category

from .untrusted import extensions, report, usage
from .untrusted.limits import Limits
from .verdict import verify

_TAKEOVER = ("more", "batch", "scheduler", "problems", "journal", "fresh", "timeout")  # options that `check` lacks


def main(arguments: list[str] | None = None) -> int:
    """Return the exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = ArgumentParser("check", description="Verify a bkr-cert certificate.", allow_abbrev=False, add_help=False)
    parser.add_argument("certificate", metavar="CERT.json", help="the certificate, or - for standard input")
    parser.add_argument("--problem", metavar="FILE", help="the problem that the certificate must be for")
    parser.add_argument("--range", metavar="TERM", help="the term whose range the certificate must give")
    usage.add_options(parser)
    try:
        options = parser.parse_args(arguments)
    except SystemExit as stop:  # beside a certificate, --help and --version must not pass for success
        return 0 if stop.code == 0 and len(arguments) == 1 else 2
    try:
        is_plain = all(getattr(options, name) in (None, False, []) for name in _TAKEOVER)
        return (check if is_plain and not os.path.isdir(options.certificate) else extensions.takeover(options))(options)
    except (Exception, KeyboardInterrupt) as error:
        return report.failure(error, options, escape) or 2


def check(options: Namespace) -> int:
    limits, integer = Limits(**dict(options.limit)), import_module("gmpy2").mpz if options.gmpy2 else int
    problem = None if options.problem is None else _read(options.problem, limits)
    text, term = _read(options.certificate, limits), options.range
    mapper = map if options.jobs in (None, 1) else extensions.map_systems(options)
    verdict = verify(text, problem, range_term=term, limits=limits, integer=integer, map_systems=mapper, partly=True)
    status = 3 if any(record.answer == "unknown" for record in verdict.certificate.answers) else 0
    if options.json:
        summary = {"status": "undecided" if status else "verified", "answer": verdict.answer}
        lines = [json.dumps({**summary, "answers": [*verdict.answers], "details": extensions.data(verdict, options)})]
    else:
        pairs = zip(verdict.certificate.answers, verdict.answers, strict=True)
        lines = ["UNDECIDED" if record.answer == "unknown" else f"VERIFIED {text}" for record, text in pairs]
        lines += ["  " + line for line in extensions.lines(verdict, options)]
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(map(escape, lines)).encode(encoding, "backslashreplace").decode(encoding), flush=True)
    return status


def escape(line: str) -> str:
    """Spell out each character that could move the cursor, or hide, overprint or reorder text."""
    blanks = "\u115f\u1160\u2800\u3164\uffa0"  # these count as printable, and show nothing
    unsafe = {c for c in set(line) if not c.isprintable() or c in blanks or category(c).startswith("M")}
    unsafe |= {c for c in set(line) if bidirectional(c) in ("R", "AL", "AN")}
    return line.translate({ord(c): ascii(c)[1:-1] for c in unsafe})


def _read(name: str, limits: Limits) -> bytes:
    data = bytearray()
    with nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as file:
        while chunk := file.read(2**20):
            data += chunk
            limits.check("input", len(data) // 40)
    return bytes(data)

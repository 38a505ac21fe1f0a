"""What `check` says besides its verdict lines. The command indents and escapes the details."""

import json
import re
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress

from ..verdict import Verdict
from .details import Data, answer_data, answer_lines
from .errors import CheckError, LimitReached, Malformed, Rejected
from .printing import statement_lines, variable_names

_OPTIONAL = {
    "gmpy2": ("--gmpy2", "bkr-cert[fast]"),
    "mpmath": ("--oracle", "mpmath"),
    "distributed": ("--scheduler", "bkr-cert[dask]"),
}


def data(verdict: Verdict) -> Data:
    """The details of each answer, and the statement as it was read. A fault in one spares the other and the verdict."""
    names, details = variable_names(verdict.statement), Data()
    parts: dict[str, Callable[[], object]] = {
        "answers": lambda: [answer_data(verdict, i, names) for i in range(len(verdict.results))],
        "statement": lambda: statement_lines(verdict.statement),
    }
    for key, part in parts.items():
        try:
            details[key] = part()
        except Exception as error:
            details["error"] = f"the details cannot be shown in full ({type(error).__name__})"
    return details


def lines(verdict: Verdict) -> list[str]:
    details, count = data(verdict), len(verdict.answers)
    result = [details["error"]] if "error" in details else []
    for number, answer in enumerate(details.get("answers", ()), 1):
        own = answer_lines(answer)
        result += [f"answer {number}:", *("  " + line for line in own)] if own and count > 1 else own
    if "statement" in details:
        result.append("statement, as it was read:")
        for number, line in enumerate(details["statement"], 1):
            result.append(f"  question {number}: {line}" if 1 < count >= number else f"  {line}")
    return result


def failure(error: BaseException, options: Namespace, escape: Callable[[str], str]) -> int:
    """Say why nothing is verified, and return the exit status."""
    status, summary = summarise(error)
    # A message may quote the problem, where a run of spaces could push words to the start of a wrapped line.
    message = re.sub("  +", " ", escape(summary["message"]))
    try:
        if options.json:
            print(json.dumps(summary), flush=True)
        elif isinstance(error, Rejected):
            print(f"REJECTED {message}".encode("ascii", "backslashreplace").decode(), flush=True)
        else:
            _complain(error, message)
            sys.stdout.flush()
    except (OSError, ValueError, AttributeError):
        # Output is broken or absent. Close it now, or Python fails on it again, noisily, as it exits.
        with suppress(OSError, AttributeError):
            sys.stdout.close()
        if options.json or isinstance(error, Rejected):
            _complain(error, message)
    return status


def _complain(error: BaseException, message: str) -> None:
    if not isinstance(error, BrokenPipeError):  # whoever closed the pipe has seen enough
        with suppress(OSError):
            print(f"check: {message}", file=sys.stderr, flush=True)


def summarise(error: BaseException) -> tuple[int, Data]:
    """The exit status for an error, and its JSON output."""
    match error:
        case Rejected():
            return 1, {"status": "rejected", "message": str(error), "path": error.path, "rule": error.rule}
        case Malformed():
            return 2, {"status": "malformed", "message": str(error)}
        case LimitReached():
            return 3, {"status": "limit", "message": str(error), "limit": error.name}
        case MemoryError():
            return 3, {"status": "limit", "message": "out of memory", "limit": "memory"}
        case KeyboardInterrupt():
            return 130, {"status": "interrupted", "message": "interrupted"}
        case CheckError():
            message = str(error)
        case ImportError(name=str(module)) if (package := module.partition(".")[0]) in _OPTIONAL:
            option, requirement = _OPTIONAL[package]
            message = f"{option} needs the package {package}: pip install '{requirement}'"
        case AttributeError() if sys.stdout is None:
            message = "standard output is closed"
        case OSError(filename=None):
            message = f"input or output failed: {error.strerror or error}"
        case OSError():
            message = f"cannot read {error.filename}: {error.strerror}"
        case _:
            message = f"internal error: {type(error).__name__}: {error}"
    return 2, {"status": "error", "message": message}

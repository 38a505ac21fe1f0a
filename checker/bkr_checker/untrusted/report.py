"""What `check` says besides its verdict lines. The command indents and escapes the details."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress

from ..verdict import Verdict
from .details import Data, answer_data, answer_lines
from .errors import LimitReached, Malformed, Rejected
from .printing import statement_lines, variable_names


def data(verdict: Verdict) -> Data:
    """The details of each answer, and the statement as it was read. A fault here leaves the verdict alone."""
    try:
        names = variable_names(verdict.statement)
        answers = [answer_data(verdict, i, names) for i in range(len(verdict.results))]
        return {"answers": answers, "statement": statement_lines(verdict.statement)}
    except Exception as error:
        return {"error": f"the details cannot be shown ({type(error).__name__})"}


def lines(verdict: Verdict) -> list[str]:
    details = data(verdict)
    if "error" in details:
        return [details["error"]]
    result, count = [], len(verdict.answers)
    for number, answer in enumerate(details["answers"], 1):
        own = answer_lines(answer)
        result += [f"answer {number}:", *("  " + line for line in own)] if own and count > 1 else own
    result.append("statement, as it was read:")
    for number, line in enumerate(details["statement"], 1):
        result.append(f"  question {number}: {line}" if 1 < count >= number else f"  {line}")
    return result


def failure(error: BaseException, options: Namespace, escape: Callable[[str], str]) -> int:
    """Say why nothing is verified, and return the exit status."""
    status, summary = _summary(error)
    message = escape(summary["message"])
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


def _summary(error: BaseException) -> tuple[int, Data]:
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
        case ImportError(name="gmpy2"):
            message = "--gmpy2 needs the package gmpy2: pip install 'bkr-cert[fast]'"
        case OSError(filename=None):
            message = f"input or output failed: {error.strerror or error}"
        case OSError():
            message = f"cannot read {error.filename}: {error.strerror}"
        case _:
            message = f"internal error: {type(error).__name__}: {error}"
    return 2, {"status": "error", "message": message}

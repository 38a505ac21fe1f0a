"""What `check` says when nothing is verified."""

import json
import sys
from contextlib import suppress
from typing import Any

from ..kernel.errors import CheckError, LimitReached, Malformed, Rejected
from .terminal import complain, squeezed, write

EXIT_STATUS = {
    "verified": 0,
    "rejected": 1,
    "unexpected": 1,
    "malformed": 2,
    "error": 2,
    "undecided": 3,
    "limit": 3,
    "crashed": 3,
    "interrupted": 130,
}

_OPTIONAL = {
    "gmpy2": ("--gmpy2", "bkr-cert[fast]"),
    "mpmath": ("--oracle", "mpmath"),
    "pebble": ("--jobs, --timeout or a batch", "pebble"),
    "distributed": ("--scheduler", "bkr-cert[dask]"),
}


def fail(error: BaseException, as_json: bool) -> int:
    """Say why nothing is verified, and return the exit status."""
    summary = summarise(error)
    lines = []
    if as_json:
        lines = [json.dumps(summary)]
    elif isinstance(error, Rejected):
        lines = [f"REJECTED {squeezed(summary['message'])}".encode("ascii", "backslashreplace").decode()]
    is_said = _try_to_write(lines) and bool(lines)
    if not is_said and not isinstance(error, BrokenPipeError):  # whoever closed the pipe has seen enough
        complain(summary["message"])
    return EXIT_STATUS[summary["status"]]


def _try_to_write(lines: list[str]) -> bool:
    try:
        write(lines)
    except (OSError, ValueError, AttributeError):
        # Output is broken or absent. Close it now, or Python fails on it again, noisily, as it exits.
        with suppress(OSError, AttributeError):
            sys.stdout.close()
        return False
    return True


def summarise(error: BaseException) -> dict[str, Any]:
    """The JSON output for an error."""
    match error:
        case Rejected():
            return {"status": "rejected", "message": str(error), "path": error.path, "rule": error.rule}
        case Malformed():
            return {"status": "malformed", "message": str(error)}
        case LimitReached():
            return {"status": "limit", "message": str(error), "limit": error.name}
        case MemoryError():
            return {"status": "limit", "message": "out of memory", "limit": "memory"}
        case KeyboardInterrupt():
            return {"status": "interrupted", "message": "interrupted"}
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
    return {"status": "error", "message": message}

"""Defines a worker's task and its outcome, and performs it. Neither names a file, so workers need no shared disk."""

import re
import time
from typing import Any, Literal

from attrs import Factory, field, frozen

from ..answers.results import Options, Result
from ..api.deciding import answer_problem
from ..errors import BkrError, InputError, LimitError
from ..failures import as_failure
from ..output.report import cautions
from ..reading.decoding import decode, is_why3_task

Status = Literal["decided", "unknown", "error", "limit", "crashed"]


@frozen
class Task:
    """The bytes of one problem, with the options for answering it."""

    source: bytes = field(repr=False)
    options: Options

    @property
    def may_optimise(self) -> bool:
        """Whether the text may ask for an optimum. Zero bytes are those of UTF-16 and UTF-32."""
        return re.search(rb"(?i)m(?:in|ax)imi[sz]e", self.source.replace(b"\0", b"")) is not None


@frozen
class Outcome:
    """What became of one problem: the fields of its line of JSON, and its certificate if it has one."""

    status: Status
    answer: str = "unknown"
    seconds: float = 0.0
    stats: dict[str, int] = Factory(lambda: Result("", None, ()).stats)
    reason: str | None = None
    """Why the problem is not decided."""
    error: dict[str, Any] | None = None
    certificate: str | None = field(default=None, repr=False)
    cautions: dict[str, Any] = Factory(dict)
    """The keys which say that the answer is no truth value, or that the text may surprise."""


def failed(failure: BkrError, seconds: float = 0.0) -> Outcome:
    """The outcome for an exception: `error` for bad input, `limit` for a limit, and else `crashed`."""
    status: Status = (
        "error" if isinstance(failure, InputError) else "limit" if isinstance(failure, LimitError) else "crashed"
    )
    return Outcome(status, seconds=seconds, reason=str(failure), error=dict(vars(failure)))


def crashed(cause: str, seconds: float = 0.0) -> Outcome:
    """The outcome for a problem whose worker died or could not start."""
    return Outcome("crashed", seconds=seconds, reason=cause, error={"cause": cause})


def _answer(text: str, options: Options) -> Result:
    """The result for a problem in either language, or for a task of Why3."""
    if not is_why3_task(text):
        return answer_problem(text, None, options)
    from ..why3.answering import answer_task

    return answer_task(text, options)


def perform(source: bytes, options: Options) -> Outcome:
    """Answer a problem in this process. An exception becomes an outcome too."""
    start = time.monotonic()
    try:
        result = _answer(decode(source), options)
        # As for a single problem, a script with any decided answer has a certificate.
        certificate = result.to_json() if result.has_claims else None
    except Exception as error:
        return failed(as_failure(error), time.monotonic() - start)
    is_cut_short = options.timeout is not None and (result.reason or "").startswith("limit 'time'")
    status: Status = "decided" if result.decided else "limit" if is_cut_short else "unknown"
    seconds = time.monotonic() - start
    keys = cautions(result.answers[-1])
    return Outcome(status, result.answer, seconds, result.stats, result.reason, None, certificate, keys)

"""One certificate of a batch: all that its outcome depends on, and the check itself."""

import time
from hashlib import sha256
from importlib import import_module
from pathlib import Path

from attrs import evolve, frozen

from ...verdict import verify
from .. import report
from ..errors import Undecided
from ..limits import Limits


@frozen
class Settings:
    source: str  # the `source_hash` of the checker that is to judge
    limits: Limits
    gmpy2: bool
    oracle: bool
    is_remote: bool  # so that a local run never comes to rely on a cluster's word


@frozen(repr=False)
class Task:
    certificate: bytes
    problem: bytes | None
    settings: Settings

    def key(self) -> bytes:
        hashes = [None if data is None else sha256(data).digest() for data in (self.certificate, self.problem)]
        return sha256(repr((hashes, self.settings)).encode()).digest()


@frozen
class Outcome:
    status: str
    answer: str | None = None
    error: str | None = None
    oracle: str | None = None
    seconds: float = 0.0
    is_repeatable: bool = True  # False if it may be the machine's doing


def source_hash() -> str:
    package = Path(__file__).parents[2]
    files = [(str(path.relative_to(package)), path.read_bytes()) for path in sorted(package.rglob("*.py"))]
    return sha256(repr(files).encode()).hexdigest()


def judge(task: Task) -> Outcome:
    start = time.perf_counter()
    try:
        outcome = _check(task)
    except Exception as error:
        outcome = failed(error)
    return evolve(outcome, seconds=time.perf_counter() - start)


def _check(task: Task) -> Outcome:
    settings, opinion = task.settings, None
    integer = import_module("gmpy2").mpz if settings.gmpy2 else int
    verdict = verify(task.certificate, task.problem, limits=settings.limits, integer=integer, partly=True)
    is_undecided = any(record.answer == "unknown" for record in verdict.certificate.answers)
    status, error = ("undecided", str(Undecided(verdict))) if is_undecided else ("verified", None)
    if settings.oracle:
        from ..second_opinion import second_opinion

        opinion = second_opinion(verdict)["summary"]
    return Outcome(status, verdict.answer, error, opinion)


def failed(error: Exception, seconds: float = 0.0) -> Outcome:
    _, summary = report.summarise(error)
    status = "crashed" if summary["status"] == "error" else summary["status"]
    is_repeatable = status != "crashed" and summary.get("limit") not in ("time", "memory")
    return Outcome(status, error=summary["message"], seconds=seconds, is_repeatable=is_repeatable)

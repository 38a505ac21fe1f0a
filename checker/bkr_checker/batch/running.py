"""Run a batch: a line of JSON for each certificate, in order, and one exit status."""

import json
import os
import stat
import time
from argparse import Namespace
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing, contextmanager
from importlib import import_module

from attrs import define, evolve

from ..kernel.errors import LimitReached, Malformed
from ..kernel.limits import Limits
from ..report.expectation import disappointment
from ..report.failures import EXIT_STATUS
from ..report.numbers import counted
from ..report.terminal import complain
from ..verdict import BYTES_PER_INPUT
from .finding import Entry, find
from .journal import Journal
from .judging import Outcome, Pool, Settings, Task, failed, judge, outcome_of, source_hash
from .processes import Workers
from .progress import Progress

_MOST_HELD_BACK = 10_000  # lines that wait behind a slow certificate


@define
class _Line:
    file: str
    outcome: Outcome | None = None
    is_reused: bool = False


def run(options: Namespace, seconds: float | None) -> int:
    """Check each certificate for at most so many seconds, and return the exit status."""
    is_remote = options.scheduler is not None
    settings = Settings(source_hash(), Limits(**dict(options.limit)), options.gmpy2, options.oracle, is_remote)
    for package, is_needed in ("gmpy2", options.gmpy2), ("mpmath", options.oracle):
        if is_needed and not is_remote:
            import_module(package)  # fail once, and not for each certificate
    entries = find([options.certificate, *options.more], options.problems)
    if is_remote:
        from .cluster import cluster_pool

        place = cluster_pool(options.scheduler, options.jobs, seconds)
    else:
        place = _local_pool(min(options.jobs or _usable_cores(), len(entries)), seconds)
    start = time.perf_counter()
    counts = Counter[str]()
    reused = 0
    with (
        place as pool,
        closing(Progress(len(entries))) as progress,
        closing(Journal(options.journal, options.fresh, progress.warn)) as journal,
    ):
        for line, outcome in _in_order(entries, settings, pool, journal, seconds):
            is_undecided = outcome.status == "undecided"
            if outcome.answer and (message := disappointment(options.expect, outcome.answer.split("\n"), is_undecided)):
                outcome = evolve(outcome, status="unexpected", error=message)
            progress.print(_json(line, outcome, options.oracle))
            counts[outcome.status] += 1
            reused += line.is_reused
    tally = ", ".join(f"{counts[status]} {status}" for status in EXIT_STATUS if counts[status])
    complain(f"{counted(len(entries), 'file')} in {time.perf_counter() - start:.1f} s: {tally}; {reused} reused")
    # Of the statuses that mean a failure, a lower one is the graver.
    return min({EXIT_STATUS[status] for status in counts} - {0}, default=0)


def _json(line: _Line, outcome: Outcome, with_oracle: bool) -> str:
    fields = {
        "file": line.file,
        "status": outcome.status,
        "answer": outcome.answer,
        **outcome.meaning,
        "reused": line.is_reused,
        "seconds": round(outcome.seconds, 4),
        "error": outcome.error,
    }
    if with_oracle:
        fields["oracle"] = outcome.oracle
    return json.dumps(fields)


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _local_pool(jobs: int, seconds: float | None) -> Iterator[Pool]:
    with closing(Workers(jobs)) as workers:
        yield Pool(lambda task: workers.submit(judge, task, seconds=seconds), 2 * jobs)


def _in_order(
    entries: Iterable[Entry], settings: Settings, pool: Pool, journal: Journal, seconds: float | None
) -> Iterator[tuple[_Line, Outcome]]:
    """Each entry's outcome as soon as those before it are known, with a bounded number of files in memory."""
    lines = deque[_Line]()
    in_flight: dict[Future[Outcome], tuple[_Line, bytes]] = {}

    def collect(must_wait: bool) -> Iterator[tuple[_Line, Outcome]]:
        for future in wait(in_flight, None if must_wait else 0, FIRST_COMPLETED).done:
            line, key = in_flight.pop(future)
            line.outcome = outcome_of(future, seconds)
            journal.record(key, line.outcome)  # at once, as its line may be held back for long
        while lines and (outcome := lines[0].outcome):
            yield lines.popleft(), outcome

    for entry in entries:
        line = _Line(entry.file)
        lines.append(line)
        try:
            task = _load(entry, settings)
        except (Malformed, LimitReached) as error:
            line.outcome = failed(error)
        else:
            key = task.key()
            line.outcome = journal.recall(key)
            line.is_reused = line.outcome is not None
            if not line.is_reused:
                in_flight[pool.submit(task)] = line, key
        yield from collect(must_wait=False)
        while len(in_flight) >= pool.capacity or len(lines) >= _MOST_HELD_BACK:
            yield from collect(must_wait=True)
    while lines:
        yield from collect(must_wait=True)


def _load(entry: Entry, settings: Settings) -> Task:
    """The files are read once, so the bytes that are judged are those that are hashed."""
    if entry.fault is not None:
        raise Malformed(entry.fault)
    certificate = _read(entry.file, "the certificate", settings.limits)
    problem = None if entry.problem is None else _read(entry.problem, "its problem", settings.limits)
    return Task(certificate, problem, settings)


def _read(path: str, what: str, limits: Limits) -> bytes:
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):  # a pipe could hold up the whole batch
            raise Malformed(f"cannot read {what} {path}: it is not a regular file")
        limits.check("input", status.st_size // BYTES_PER_INPUT)
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise Malformed(f"cannot read {what} {path}: {error.strerror}") from None

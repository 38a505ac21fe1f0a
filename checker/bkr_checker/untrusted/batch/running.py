"""Run a batch: a line of JSON for each certificate, in order, and one exit status."""

import json
import os
import stat
from argparse import Namespace
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from importlib import import_module

from attrs import define

from ..details import Data
from ..errors import LimitReached, Malformed
from ..limits import Limits
from ..usage import BATCH_SECONDS
from . import pools
from .finding import Entry, find
from .journal import Journal
from .judging import Outcome, Settings, Task, failed, source_hash
from .progress import Progress

_MOST_HELD_BACK = 10_000  # lines that wait behind a slow certificate
_BYTES_PER_INPUT = 40  # as for a single certificate


@define
class _Line:
    file: str
    outcome: Outcome | None = None
    is_reused: bool = False


def run(options: Namespace) -> int:
    options.json = False  # an error that ends the batch must not look like one of its lines
    is_remote = options.scheduler is not None
    settings = Settings(source_hash(), Limits(**dict(options.limit)), options.gmpy2, options.oracle, is_remote)
    for package, is_needed in ("gmpy2", options.gmpy2), ("mpmath", options.oracle):
        if is_needed and not is_remote:
            import_module(package)  # fail once, and not for each certificate
    entries = find([options.certificate, *options.more], options.problems)
    seconds = BATCH_SECONDS if options.timeout is None else options.timeout or None
    place = pools.cluster(options.scheduler, options.jobs, seconds) if is_remote else pools.local(options.jobs, seconds)
    counts, reused = Counter[str](), 0
    with (
        place as pool,
        closing(Progress(len(entries))) as progress,
        closing(Journal(options.journal, options.fresh, progress.say)) as journal,
    ):
        for line, outcome in _in_order(entries, settings, pool, journal):
            fields: Data = {"file": line.file, "status": outcome.status, "answer": outcome.answer}
            fields |= {"reused": line.is_reused, "seconds": round(outcome.seconds, 4), "error": outcome.error}
            progress.print(json.dumps(fields | {"oracle": outcome.oracle} if options.oracle else fields))
            counts[outcome.status] += 1
            reused += line.is_reused
    progress.summarise(counts, reused)
    return 0 if counts["verified"] == len(entries) else 1 if counts["rejected"] else 2 if counts["malformed"] else 3


def _in_order(
    entries: Iterable[Entry], settings: Settings, pool: pools.Pool, journal: Journal
) -> Iterator[tuple[_Line, Outcome]]:
    lines = deque[_Line]()
    in_flight: dict[Future[Outcome], tuple[_Line, bytes]] = {}

    def collect(must_wait: bool) -> Iterator[tuple[_Line, Outcome]]:
        for future in wait(in_flight, None if must_wait else 0, FIRST_COMPLETED).done:
            line, key = in_flight.pop(future)
            line.outcome = _result(future)
            journal.record(key, line.outcome)  # at once, as its line may be held back for long
        while lines and (outcome := lines[0].outcome):
            yield lines.popleft(), outcome

    for entry in entries:
        lines.append(line := _Line(entry.file))
        try:
            task = _load(entry, settings)
        except (Malformed, LimitReached) as error:
            line.outcome = failed(error)
        else:
            line.outcome = journal.recall(key := task.key())
            line.is_reused = line.outcome is not None
            if not line.is_reused:
                in_flight[pool.submit(task)] = line, key
        yield from collect(must_wait=False)
        while len(in_flight) >= pool.capacity or len(lines) >= _MOST_HELD_BACK:
            yield from collect(must_wait=True)
    while lines:
        yield from collect(must_wait=True)


def _result(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except Exception as error:
        cause = "the scheduler is lost, or has cancelled it" if future.cancelled() else repr(error)
        return Outcome("crashed", error=f"the check could not be run: {cause}", is_repeatable=False)


def _load(entry: Entry, settings: Settings) -> Task:
    """The files are read once, so the bytes that are judged are those that are hashed."""
    if entry.fault is not None:
        raise Malformed(entry.fault)
    certificate = _read(entry.file, "the certificate", settings.limits)
    problem = None if entry.problem is None else _read(entry.problem, "its problem", settings.limits)
    return Task(certificate, problem, settings)


def _read(path: str, what: str, limits: Limits) -> bytes:
    try:
        if not stat.S_ISREG((status := os.stat(path)).st_mode):  # a pipe could hold up the whole batch
            raise Malformed(f"cannot read {what} {path}: it is not a regular file")
        limits.check("input", status.st_size // _BYTES_PER_INPUT)
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise Malformed(f"cannot read {what} {path}: {error.strerror}") from None

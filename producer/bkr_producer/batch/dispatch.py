"""Takes each problem of a batch from its file, through a worker, to its certificate and its line of output."""

from collections.abc import Sequence
from concurrent.futures import Future
from queue import Empty, SimpleQueue

from attrs import frozen

from ..answers.results import Options
from ..errors import BkrError
from .engines import Engine
from .identity import digest
from .problems import Problem
from .reporting import Report
from .store import Store
from .tasks import Outcome, Task, failed

# How soon a grown cluster is noticed while no task finishes.
WAIT_SECONDS = 1.0


@frozen
class Started:
    """A problem whose task is in flight, with its place in the batch and the digest of the text that was sent."""

    place: int
    problem: Problem
    source_digest: str


class Dispatcher:
    """Feeds problems to an engine as it has room, and passes their outcomes to the store and the report."""

    def __init__(self, options: Options, engine: Engine, store: Store | None, report: Report) -> None:
        self.options, self.engine, self.store, self.report = options, engine, store, report
        self.in_flight: dict[Future[Outcome], Started] = {}
        self.finished: SimpleQueue[Future[Outcome]] = SimpleQueue()

    def run(self, problems: Sequence[Problem]) -> None:
        """Return once every problem has been reported."""
        for place, problem in enumerate(problems):
            while len(self.in_flight) >= self.engine.capacity() or not self.finished.empty():
                self._collect()
            self._start(place, problem)
        while self.in_flight:
            self._collect()

    def _start(self, place: int, problem: Problem) -> None:
        """Submit the problem, or report it at once if it cannot be read or its earlier certificate still serves."""
        try:
            source = problem.read(self.options.limits)
        except BkrError as error:
            self.report.add(place, problem.path, failed(error), None, reused=False)
            return
        source_digest = digest(source)
        if self.store and (earlier := self.store.recall(problem, source_digest)):
            self.report.add(place, problem.path, earlier, self.store.certificate_path(problem), reused=True)
            return
        future = self.engine.submit(Task(source, self.options))
        self.in_flight[future] = Started(place, problem, source_digest)
        future.add_done_callback(self.finished.put)

    def _collect(self) -> None:
        """Wait briefly for one task to finish. Its certificate is saved at once, though its line may have to wait."""
        try:
            future = self.finished.get(timeout=WAIT_SECONDS)
        except Empty:
            return
        started, outcome, path = self.in_flight.pop(future), self.engine.outcome(future), None
        if self.store:
            try:
                self.store.save(started.problem, started.source_digest, outcome)
            except BkrError as error:
                outcome = failed(error, outcome.seconds)
            if outcome.certificate is not None:
                path = self.store.certificate_path(started.problem)
        self.report.add(started.place, started.problem.path, outcome, path, reused=False)

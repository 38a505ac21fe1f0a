"""One timed run, and the median of several."""

from collections.abc import Callable, Hashable
from statistics import median

from attrs import evolve, frozen

from .problems import BenchmarkFailure

ANSWERS = {"true", "false", "sat", "unsat", "unknown"}
SECONDS_FOR_REPEATS = 3.0


@frozen
class Run:
    seconds: float
    output: str = ""
    cut_off: bool = False
    """Then `seconds` is the time limit."""
    error: str | None = None
    status: int | None = None
    """The exit status of a command that ended by itself."""
    certificate: str | None = None
    queries: int | None = None
    peak_bytes: int | None = None

    @property
    def answers(self) -> tuple[str, ...]:
        lines = (line.removeprefix("VERIFIED ") for line in self.output.splitlines())
        return tuple(line for line in lines if line in ANSWERS)

    @property
    def finished(self) -> bool:
        return not self.cut_off and self.error is None

    @property
    def decided(self) -> bool:
        return self.finished and bool(self.answers) and "unknown" not in self.answers

    def required(self, what: str) -> "Run":
        if not self.finished:
            raise BenchmarkFailure(f"{what}: {self.error or f'cut off at {self.seconds:g} s'}")
        return self


def interleaved(contestants: dict[Hashable, Callable[[], Run]], repeats: int) -> dict[Hashable, Run]:
    """Each contestant's median run. They take turns, so that a change in the machine's speed hits all."""
    runs: dict[Hashable, list[Run]] = {name: [] for name in contestants}
    order = list(contestants)
    for _ in range(repeats):
        for name in order:
            if _deserves_repeat(runs[name]):
                runs[name].append(contestants[name]())
        order = order[1:] + order[:1]
    return {name: _median(name, own) for name, own in runs.items()}


def _deserves_repeat(runs: list[Run]) -> bool:
    return all(run.finished for run in runs) and sum(run.seconds for run in runs) < SECONDS_FOR_REPEATS


def _median(name: Hashable, runs: list[Run]) -> Run:
    if runs[-1].error:
        return runs[-1]
    if len({run.answers for run in runs if run.decided}) > 1:
        raise BenchmarkFailure(f"{name} changed its answer between repeats")
    return evolve(runs[0], seconds=median(run.seconds for run in runs))


def require_agreement(problem: str, answers: dict[str, tuple[str, ...]]) -> None:
    """`unknown` agrees with anything, and so does an answer that was never reached."""
    for place in range(max(map(len, answers.values()), default=0)):
        if len({own[place] for own in answers.values() if place < len(own)} - {"unknown"}) > 1:
            said = "; ".join(f"{who}: {' '.join(own) or 'nothing'}" for who, own in answers.items())
            raise BenchmarkFailure(f"the answers to {problem} disagree ({said})")

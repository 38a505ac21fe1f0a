"""Producing and checking a certificate, beside solvers that only answer."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from attrs import evolve, frozen

from .. import engines
from ..attempts import SMT_COMMANDS
from ..commands import require_peers, run_command, scratch_folder
from ..markdown import DASH, figure, kilobytes, mean, megabytes, milliseconds, table
from ..measuring import Run, interleaved, require_agreement
from ..problems import BenchmarkFailure, Problem
from ..selection import selected_suites, with_progress
from ..translation import to_script
from ..workers import Worker

PEER_SECONDS = 5.0
PROCESS_REPEATS = 3
ENGINES = {"ours": engines.produce, "checker": engines.check, "z3": engines.z3, "cvc5": engines.cvc5}


@frozen
class Row:
    name: str
    ours: Run
    peers: dict[str, Run]
    costs: dict[str, Run]
    """The checker in process, and both commands. Empty without a certificate."""

    def ratio_to(self, peer: str) -> float | None:
        """None if the peer gave up or failed: neither its time nor the limit would be fair to count."""
        run = self.peers[peer]
        return self.ours.seconds / run.seconds if run.decided or run.cut_off else None

    @property
    def ratio_to_fastest(self) -> float | None:
        return max(filter(None, map(self.ratio_to, self.peers)), default=None)

    def checking_ratio(self, integers: str) -> float | None:
        return self.costs[integers].seconds / self.ours.seconds if integers in self.costs else None


def report(arguments: Namespace) -> Iterator[str]:
    peers = [peer for peer in arguments.peers if peer in SMT_COMMANDS]
    require_peers(peers)
    yield "## Beside other solvers"
    yield (
        f"Medians of up to {arguments.repeats} interleaved runs. Ours: text to serialised certificate, inside a\n"
        "process and without the memory limit, for which a long run would move to a child process.\n"
        "z3 and cvc5 go from SMT-LIB text to answer inside a process, with a new solver made off the clock;\n"
        f"yices is a whole process. A peer that is cut off counts as {PEER_SECONDS:g} s. One that fails or\n"
        "answers `unknown` has a dash and is left out of its mean. Where we give no answer, we count as\n"
        f"{arguments.limit:g} s. A loss is a problem on which some peer is faster."
    )
    summaries = []
    with ExitStack() as stack:
        workers = {name: stack.enter_context(Worker(engine)) for name, engine in ENGINES.items()}
        for suite in selected_suites(arguments):
            rows = [_measure(problem, peers, workers, arguments) for problem in with_progress(suite.problems)]
            summaries.append(_summary(suite.title, rows, peers))
            if arguments.details:
                yield f"### {suite.title}"
                yield _times(rows, peers)
                yield _costs(rows)
    yield "### Geometric means"
    means = [*(f"ours / {peer}" for peer in peers), "check / produce", "with gmpy2"]
    yield table(["problems", *means, "worst ratio to the fastest peer", "losses"], summaries)


def _measure(problem: Problem, names: list[str], workers: dict[str, Worker], arguments: Namespace) -> Row:
    script = None if problem.options else to_script(problem.text)
    if script is None:
        raise BenchmarkFailure(f"{problem.name} asks for more than a decision; the section `solved` takes it")
    with scratch_folder() as folder:
        script_path = folder / "peer.smt2"
        script_path.write_text(script.text, encoding="utf-8")
        contestants = {"ours": partial(workers["ours"].run, arguments.limit, problem.text)}
        for peer in names:
            contestants[peer] = (
                partial(_yices, script_path, engines.needs_incremental_mode(script.text))
                if peer == "yices"
                else partial(workers[peer].run, PEER_SECONDS, script.text)
            )
        peers = interleaved(contestants, arguments.repeats)
    ours = peers.pop("ours")
    if ours.error and not ours.error.startswith(engines.REFUSALS):
        raise BenchmarkFailure(f"producing {problem.name}: {ours.error}")
    costs = _measure_costs(problem, ours.certificate, workers["checker"], arguments) if ours.decided else {}
    answers = {name: script.answers(run.answers) for name, run in peers.items() if run.finished}
    answers |= {name: run.answers for name, run in costs.items()}
    require_agreement(problem.name, {"expected": problem.expected or (), "ours": ours.answers, **answers})
    return Row(problem.name, ours if ours.decided else evolve(ours, seconds=arguments.limit), peers, costs)


def _yices(path: Path, incremental: bool) -> Run:
    run = run_command(PEER_SECONDS, "yices-smt2", *["--incremental"] * incremental, path)
    # After an error it may go on, and answer a different question.
    return evolve(run, error="an error in the script") if "(error" in run.output else run


def _measure_costs(problem: Problem, certificate: str, checker: Worker, arguments: Namespace) -> dict[str, Run]:
    checks = {"int": partial(checker.run, arguments.limit, certificate)}
    if find_spec("gmpy2"):
        checks["gmpy2"] = partial(checker.run, arguments.limit, certificate, True)
    costs = interleaved(checks, arguments.repeats)
    with scratch_folder() as folder:
        given = folder / "given.json"
        given.write_text(certificate, encoding="utf-8")
        words = {"produce": [problem.save_in(folder), "-o", folder / "made.json"], "check": [given]}
        commands = {name: partial(run_command, arguments.limit, name, *words[name]) for name in words}
        costs |= interleaved(commands, min(arguments.repeats, PROCESS_REPEATS))
    for name, run in costs.items():
        if run.error:
            raise BenchmarkFailure(f"{problem.name}, {name}: {run.error}")
    return costs


def _times(rows: list[Row], peers: list[str]) -> str:
    def cell(run: Run) -> str:
        return milliseconds(run) if run.decided or run.cut_off else DASH

    return table(
        ["problem", "answer", "ours ms", *(f"{peer} ms" for peer in peers), "ours / fastest peer"],
        (
            [
                row.name,
                " ".join(row.ours.answers) or DASH,
                *map(cell, [row.ours, *row.peers.values()]),
                figure(row.ratio_to_fastest),
            ]
            for row in rows
        ),
    )


def _costs(rows: list[Row]) -> str:
    commands = ("produce", "check")
    header = ["problem", "certificate kB", "checking ms", "with gmpy2 ms"]
    header += [f"`{command}` {unit}" for unit in ("process ms", "peak MB") for command in commands]
    return table(
        header,
        (
            [
                row.name,
                kilobytes(row.ours),
                *(milliseconds(row.costs.get(name)) for name in ("int", "gmpy2", *commands)),
                *(megabytes(row.costs.get(name)) for name in commands),
            ]
            for row in rows
        ),
    )


def _summary(title: str, rows: list[Row], peers: list[str]) -> list[str]:
    columns = [[row.ratio_to(peer) for row in rows] for peer in peers]
    columns += [[row.checking_ratio(integers) for row in rows] for integers in ("int", "gmpy2")]
    contested = [(row.ratio_to_fastest, row.name) for row in rows if row.ratio_to_fastest]
    worst = f"{figure(max(contested)[0])} ({max(contested)[1]})" if contested else DASH
    losses = sum(ratio > 1 for ratio, _ in contested)
    return [title, *map(mean, columns), worst, f"{losses} of {len(rows)}"]

"""How many problems of a folder are answered and verified in time, beside the peers."""

import shutil
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from attrs import Factory, define

from .. import interval, qepcad, scip
from ..attempts import CHECKING_FACTOR, SMT_COMMANDS, Attempt, our_attempt, smt_attempt
from ..commands import require_peers, scratch_folder
from ..markdown import DASH, figure, mean, table
from ..measuring import require_agreement
from ..problems import BenchmarkFailure, Problem
from ..reading import Optimum, Sentence, read
from ..selection import Suite, selected_suites, with_progress

OURS, NOT_APPLICABLE = "ours", "n/a"


@define
class Row:
    problem: Problem
    attempts: dict[str, Attempt] = Factory(dict)
    """A solver that cannot be given the problem has none."""
    confirmed_by_qepcad: bool = False
    fault: str | None = None

    @property
    def solvers(self) -> list[str]:
        return [name for name, attempt in self.attempts.items() if attempt.solved]

    @property
    def is_loss(self) -> bool:
        return bool(self.solvers) and OURS not in self.solvers

    @property
    def checking_ratio(self) -> float | None:
        ours = self.attempts.get(OURS)
        return ours.checking.seconds / ours.run.seconds if ours and ours.checking else None


Results = list[tuple[Suite, list[Row]]]


def report(arguments: Namespace) -> Iterator[str]:
    suites = selected_suites(arguments, allow_absent=True)
    takers = {peer for suite in suites for problem in suite.problems for peer in _takers(problem)}
    peers = [peer for peer in arguments.peers if peer in takers]
    require_peers(peers)
    yield "## Problems solved"
    yield (
        f"Whole processes, {arguments.at_once} at a time, each with the folder's limit. Ours counts once\n"
        f"`check --problem` has verified it, within {CHECKING_FACTOR} times the limit. `unknown` counts only where\n"
        'the folder allows it. "k of n" means that a peer can be given only n of the files.\n'
        "cvc5 and SCIP are started through Python."
    )
    if "interval" in peers:
        yield (
            f"Each of CoqInterval's {len(interval.SETTINGS)} settings has the whole limit, "
            f"beyond the {figure(interval.loading_seconds())} s that Coq takes to load it."
        )
    for suite in suites:
        if suite.absent:
            yield f"{suite.shortfall}. They count as unsolved."
            yield table(["file", "state"], ([absent.path, absent.reason] for absent in suite.absent))
    results = [(suite, _measure_all(suite, peers, arguments)) for suite in suites]
    header = ["problems", "files", "limit s", OURS, *peers, "some peer"]
    yield table(header, [_shares(suite, rows, peers) for suite, rows in results])
    yield from _losses(results)
    yield from _checking(results)
    yield from _lengths(results)
    for suite, rows in results if arguments.details else ():
        yield f"### {suite.title}"
        yield _times(rows, [OURS, *peers])
    faults = [f"{suite.title}: {row.fault}" for suite, rows in results for row in rows if row.fault]
    if faults := faults + [suite.shortfall for suite in suites if suite.absent]:
        raise BenchmarkFailure("\n".join(faults))


def _takers(problem: Problem) -> list[str]:
    """The peers that are made for problems of this kind."""
    match read(problem):
        case Optimum():
            return ["scip"]
        case Sentence():
            return ["cvc5", "interval"]
    return [*SMT_COMMANDS, *["qepcad"] * bool(problem.for_qepcad)]


def _measure_all(suite: Suite, peers: list[str], arguments: Namespace) -> list[Row]:
    kept = arguments.keep and arguments.keep / suite.title
    if kept:
        kept.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(arguments.at_once) as pool:
        rows = pool.map(partial(_measure, suite.seconds, peers, kept), suite.problems)
        return [next(rows) for _ in with_progress(suite.problems)]


def _measure(limit: float, peers: list[str], kept: Path | None, problem: Problem) -> Row:
    """A fault is noted and not raised, so that one run finds them all."""
    row = Row(problem)
    with scratch_folder() as folder:
        certificate = folder / "certificate.json"
        try:
            ours = row.attempts[OURS] = our_attempt(problem, limit, folder, certificate)
            if kept and ours.checking:
                shutil.copy(certificate, kept / f"{problem.name}.json")
            for peer in peers:
                if attempt := _peer_attempt(peer, problem, limit, folder):
                    row.attempts[peer] = attempt
            _compare(row, limit, folder)
        except BenchmarkFailure as failure:
            row.fault = str(failure)
    return row


def _peer_attempt(peer: str, problem: Problem, limit: float, folder: Path) -> Attempt | None:
    match peer:
        case "qepcad":
            return qepcad.qepcad_attempt(problem, limit)
        case "scip":
            return scip.scip_attempt(problem, limit, folder)
        case "interval":
            return interval.interval_attempt(problem, limit, folder)
    return smt_attempt(peer, problem, limit, folder)


def _compare(row: Row, limit: float, folder: Path) -> None:
    answers = {name: attempt.answers for name, attempt in row.attempts.items() if name != "qepcad"}
    require_agreement(row.problem.name, {"expected": row.problem.expected or (), **answers})
    if "qepcad" in row.solvers and row.attempts[OURS].checking:
        [formula] = row.attempts["qepcad"].answers
        row.confirmed_by_qepcad = qepcad.confirms(row.problem, row.attempts[OURS], formula, limit, folder)


def _shares(suite: Suite, rows: list[Row], peers: list[str]) -> list[object]:
    def share(names: set[str]) -> str:
        given = sum(bool(names & row.attempts.keys()) for row in rows)
        solved = sum(bool(names & set(row.solvers)) for row in rows)
        return str(solved) if given == suite.size else f"{solved} of {given}" if given else NOT_APPLICABLE

    ours = sum(OURS in row.solvers for row in rows)
    theirs = [*(share({peer}) for peer in peers), share(set(peers))]
    return [suite.title, suite.size, f"{suite.seconds:g}", f"{ours} ({ours / suite.size:.1%})", *theirs]


def _losses(results: Results) -> Iterator[str]:
    def counts(rows: list[Row]) -> list[int]:
        ours_alone = [row for row in rows if row.solvers == [OURS]]
        wins = sum(len(row.attempts) > 1 for row in ours_alone)
        return [sum(row.is_loss for row in rows), wins, len(ours_alone) - wins]

    yield "### Losses"
    yield table(
        ["problems", "solved by a peer, not by us", "by us, not by a peer", "by us, where no peer applies"],
        ([suite.title, *counts(rows)] for suite, rows in results),
    )
    losses = [
        [f"{suite.title}/{row.problem.name}", ", ".join(row.solvers)]
        for suite, rows in results
        for row in rows
        if row.is_loss
    ]
    if losses:
        yield table(["not solved by us", "solved by"], losses)


def _checking(results: Results) -> Iterator[str]:
    def cells(suite: Suite, rows: list[Row]) -> list[object]:
        verified = [row for row in rows if row.checking_ratio]
        ours = [row.attempts[OURS] for row in verified]
        in_one_limit = sum(attempt.run.seconds + attempt.checking.seconds <= suite.seconds for attempt in ours)
        return [suite.title, len(verified), in_one_limit, mean([row.checking_ratio for row in verified])]

    yield "### Checking"
    yield "The geometric mean is of whole processes, so on small problems it compares start-up times."
    header = ["problems", "verified", "produced and verified in one limit", "check / produce"]
    yield table(header, (cells(suite, rows) for suite, rows in results))


def _lengths(results: Results) -> Iterator[str]:
    summaries = []
    for suite, rows in results:
        if shared := [row for row in rows if {OURS, "qepcad"} <= set(row.solvers)]:
            ratios = {row.problem.name: ratio for row in shared if (ratio := _length_ratio(row))}
            worst = max(ratios, key=ratios.get, default=None)
            counts = [len(shared), sum(row.confirmed_by_qepcad for row in shared), len(ratios)]
            lengths = [mean(list(ratios.values())), f"{figure(ratios[worst])} ({worst})" if worst else DASH]
            summaries.append([suite.title, *counts, *lengths])
    if summaries:
        yield "### Answers beside QEPCAD's"
        yield (
            "`produce` compares the two answers, within the limit. A length is the characters of a formula in the\n"
            "plain language, without spaces. With one free variable our answer is a set, and has no length to compare."
        )
        header = ["problems", "solved by both", "shown equivalent", "formulas", "length, ours / QEPCAD's", "worst"]
        yield table(header, summaries)


def _length_ratio(row: Row) -> float | None:
    if not {OURS, "qepcad"} <= set(row.solvers) or len(qepcad.free_variables(row.problem)) < 2:
        return None
    ours, theirs = (qepcad.length(row.attempts[name].answers[0]) for name in (OURS, "qepcad"))
    return ours / theirs


def _times(rows: list[Row], solvers: list[str]) -> str:
    def cell(attempt: Attempt | None) -> str:
        return NOT_APPLICABLE if attempt is None else figure(attempt.run.seconds if attempt.solved else None)

    return table(
        ["problem", *(f"{name} s" for name in solvers), "check / produce", "length, ours / QEPCAD's"],
        (
            [
                row.problem.name,
                *(cell(row.attempts.get(name)) for name in solvers),
                *map(figure, [row.checking_ratio, _length_ratio(row)]),
            ]
            for row in rows
        ),
    )

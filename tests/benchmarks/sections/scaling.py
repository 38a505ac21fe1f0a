"""How the cost of a covering grows with the number of its intervals."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial

from .. import engines
from ..families import cover, member, scaled
from ..markdown import figure, table
from ..measuring import interleaved, require_agreement
from ..workers import Worker

FEWER_INTERVALS, GROWTH = 100, 10


def report(arguments: Namespace) -> Iterator[str]:
    fewer = scaled(FEWER_INTERVALS, arguments.scale)
    problems = {count: member(cover, arguments.seed, count) for count in (fewer, GROWTH * fewer)}
    with Worker(engines.produce) as producer, Worker(engines.check) as checker:
        made = interleaved(
            {count: partial(producer.run, arguments.limit, p.text) for count, p in problems.items()},
            arguments.repeats,
        )
        certificates = {count: run.required(f"producing {count}").certificate for count, run in made.items()}
        checked = interleaved(
            {count: partial(checker.run, arguments.limit, text) for count, text in certificates.items()},
            arguments.repeats,
        )
    figures = {}
    for count, problem in problems.items():
        check = checked[count].required(f"checking {problem.name}")
        require_agreement(problem.name, {"expected": problem.expected, "verified": check.answers})
        figures[f"{count:,}"] = [
            1e3 * made[count].seconds,
            len(certificates[count]) / 1e3,
            1e3 * check.seconds,
        ]
    figures["ratio"] = [large / small for small, large in zip(*figures.values(), strict=True)]
    yield "## Coverings"
    yield table(
        ["intervals", "producing ms", "certificate kB", "checking ms"],
        ([label, *map(figure, values)] for label, values in figures.items()),
    )

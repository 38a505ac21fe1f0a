"""`--jobs` for one certificate: a `map` over root systems that forks, if the work repays it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..records import System

_LEAST_SAVING = 50_000  # in microseconds; several times what forking costs


def map_systems(jobs: int, check: Callable[[Any], Any], systems: Sequence[System]) -> Iterator[Any]:
    costs = list(map(_microseconds, systems))
    if sum(costs) - max(costs, default=0) < _LEAST_SAVING:
        return map(check, systems)
    from .forking import forked_map

    # A checked system refers to these, and they are far larger than what the check adds.
    inherited = [*getattr(check, "args", ()), *(step for system in systems for step in system.steps)]
    return forked_map(min(jobs, len(systems)), check, systems, inherited)


def _microseconds(system: System) -> int:
    """A rough guess. A division costs more with the terms that are left, and with the length of its numbers."""
    cost = sum(20 + len(step.signs) ** 3 // 20 for step in system.steps)
    for query in system.queries:
        cost += 20
        for terms_left, division in enumerate(reversed(query.sequence or ()), 1):
            words = max(map(int.bit_length, division.a.values()), default=0) // 500
            cost += 20 + terms_left * len(division.a) * len(division.quotient) * (1 + words**2)
    return cost

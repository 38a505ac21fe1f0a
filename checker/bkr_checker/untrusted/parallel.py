"""`--jobs` for one certificate: a `map` over root systems that forks, if the work repays it."""

import gc
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from ..records import System
from ..rules import Map

_OBJECTS_PER_COLLECTION = 1_000_000
_LEAST_SAVING = 50_000  # in microseconds; several times what forking costs


def mapper(jobs: int) -> Map:
    # Loading cannot be shared out, so spare it the collector's passes over records that hold no cycle.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    return partial(map_systems, jobs)


def map_systems(jobs: int, check: Callable[[Any], Any], systems: Sequence[System]) -> Iterator[Any]:
    costs = list(map(_microseconds, systems))
    if sum(costs) - max(costs, default=0) < _LEAST_SAVING:
        return map(check, systems)
    from .forking import forked_map

    # A checked system refers to these, and they are far larger than what the check adds.
    inherited = [*getattr(check, "args", ()), *(step for system in systems for step in system.steps)]
    return forked_map(min(jobs, len(systems)), check, systems, inherited)


def _microseconds(system: System) -> int:
    """A rough guess. A sequence's middle division stands for all, and costs more with its terms and their lengths."""
    cost = sum(20 + len(step.signs) ** 3 // 20 for step in system.steps) + 20 * len(system.queries)
    for sequence in filter(None, (query.sequence for query in system.queries)):
        a, quotient, _ = sequence[len(sequence) // 2]
        words = max(map(int.bit_length, a.values()), default=0) // 500
        cost += len(sequence) * (20 + len(sequence) * len(a) * len(quotient) * (1 + words**2) // 2)
    return cost

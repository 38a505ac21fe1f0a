"""Root systems: the signs of some polynomials at the real roots of p (spec/certificate.md, "Root systems")."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from .errors import check_each, require
from .limits import Budget
from .queries import Queries
from .records import Natural, Sign, System
from .signs import Case
from .steps import Steps

Column = list[tuple[Natural, Sign]]  # each listed polynomial, with its sign at some root
# It works like `map`, perhaps in other processes. If it does not, no verdict is worth anything.
MapSystems = Callable[[Callable[[System], int], Sequence[System]], Iterable[int]]


def check_system(x: int, case: Case, system: System) -> Queries:
    """Rule `system`: wherever the case holds, the columns are just the signs that occur at the roots of p in x."""
    queries = Queries(case.table.polynomial(system.p), x, case)
    check_each("queries", queries.check, system.queries)
    steps = Steps(queries, case.table)
    check_each("steps", steps.check, system.steps)
    ends_in_reduce = len(system.steps) > 0 and system.steps[-1].kind == "reduce"
    require(ends_in_reduce, "system", "the last step is not a reduce step")
    return queries


def check_systems(
    check: Callable[[System], object], systems: Sequence[System], budget: Budget, map_systems: MapSystems
) -> None:
    """Check each system, perhaps in other processes.

    Those spend from copies of the budget, each up to all that is left. So every check reports what it cost.
    """
    steps_at_start = budget.steps_left
    reports = iter(map_systems(partial(_cost_of_checking, check, budget), systems))
    # Asking for one report for each system leaves none out, and gives a rejection its position.
    costs = check_each("systems", lambda _: next(reports), systems)
    budget.steps_left = steps_at_start  # or checks that ran in this process would count twice
    budget.spend(sum(costs))


def _cost_of_checking(check: Callable[[System], object], budget: Budget, system: System) -> int:
    """Check one system, and return the steps that it took."""
    before = budget.steps_left
    check(system)
    return before - budget.steps_left


def columns(system: System) -> list[Column]:
    """The columns of a checked system."""
    last = system.steps[-1]
    return [list(zip(last.polynomials, signs, strict=True)) for signs in last.signs]


def number_of_roots(system: System) -> int:
    """The number of distinct real roots of a checked system's p."""
    return sum(system.steps[-1].counts)

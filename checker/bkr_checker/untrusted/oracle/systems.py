"""Compare a root system's queries and reduce steps with the signs at the roots."""

import math
from collections import Counter
from collections.abc import Sequence

from .exact import Dense
from .opinion import Disagreement
from .roots import Bracket, real_roots, signs_at
from .values import Point, Polynomial, Record, integer, item, substitute, variables
from .work import Work

# How many roots have each list of signs.
_Tally = Counter[tuple[int, ...]]


def has_parameters(system: Record, path: str, polynomials: Sequence[Polynomial], variable: str, work: Work) -> bool:
    """Whether the system mentions another variable, and so is claimed only where the assumptions hold."""
    used = [item(polynomials, index, path) for index in sorted({system["p"], *_evaluated(system)})]
    # Contradictory assumptions can establish a false sign for a multiplier, and with it any value.
    divisions = (division for query in system["queries"] for division in query["sequence"] or ())
    used += (polynomial for division in divisions for polynomial in division.values())
    return bool(variables(used, work) - {variable})


def compare_system(
    system: Record, path: str, polynomials: Sequence[Polynomial], variable: str, point: Point, work: Work
) -> list[Bracket]:
    """Raise at the first claim that is wrong at the point. Return the real roots of p."""

    def at_point(index: int) -> Dense:
        return substitute(item(polynomials, index, path), variable, point, work)

    def tally(indices: Sequence[int]) -> _Tally:
        work.on_integers((len(roots) + 1) * (len(indices) + 10), 0)
        return Counter(tuple(signs[index][root] for index in indices) for root in range(len(roots)))

    p = at_point(system["p"])
    if not p:
        raise Disagreement(f"{path}.p", "the polynomial is zero")
    roots = real_roots(p, work)
    signs = {index: signs_at(at_point(index), roots, work) if roots else [] for index in _evaluated(system)}
    for number, query in enumerate(system["queries"]):
        value = sum(math.prod(column) * count for column, count in tally(query["factors"]).items())
        if integer(query["value"]) != value:
            raise Disagreement(f"{path}.queries[{number}].value", f"the signs at the roots add up to {value}")
    for number, step in enumerate(system["steps"]):
        if step["kind"] == "reduce":
            _compare_reduce(step, f"{path}.steps[{number}]", system["steps"], tally(step["polynomials"]))
    return roots


def _evaluated(system: Record) -> list[int]:
    factors = {index for query in system["queries"] for index in query["factors"]}
    return sorted(factors.union(*(step["polynomials"] for step in system["steps"])))


def _compare_reduce(step: Record, path: str, steps: Sequence[Record], tally: _Tally) -> None:
    for number, column in enumerate(step["signs"]):
        if tuple(column) not in tally:
            raise Disagreement(f"{path}.signs[{number}]", "no root has these signs")
    if missing := tally.keys() - map(tuple, step["signs"]):
        raise Disagreement(f"{path}.signs", f"a root has the signs {list(min(missing))}, which are not listed")
    if len(step["of"]) != 1:
        raise Disagreement(f"{path}.of", "the counts are not those of one child")
    candidates = item(steps, step["of"][0], f"{path}.of")["signs"]
    if len(candidates) != len(step["counts"]):
        raise Disagreement(f"{path}.counts", "there is not one count for each of the child's candidates")
    for number, (candidate, count) in enumerate(zip(candidates, step["counts"], strict=True)):
        if count != (found := tally[tuple(candidate)]):
            raise Disagreement(f"{path}.counts[{number}]", f"the number of roots with the signs {candidate} is {found}")
    if sum(step["counts"]) != tally.total():
        raise Disagreement(f"{path}.counts", f"the number of roots is {tally.total()}")

"""Finds the solution set of a formula with one free variable, as a union of points and intervals.

A sweep decides the formula all along the line. The proof is a chart of the polynomials whose signs the sweep relied on,
with the formula's truth value in each cell.
"""

from itertools import groupby

from ..algebra.basis import coprime_basis
from ..algebra.polynomials import Factors, Polynomial
from ..algebra.reals import FACTOR_DEGREE
from ..answers.sets import Interval, SolutionSet
from ..answers.values import Number
from ..bkr.reasons import Reason
from ..formulas.nodes import Node
from ..projection.line import BEFORE, Cover
from ..ways.solver import Solver
from .charts import Chart, chart_of
from .proof import Proof
from .sweep import Sweep, merged, sweep
from .tables import TableSolver, columns_of


def solve(formula: Node, variable: int, equation: Polynomial | None, solver: Solver, sweep: Sweep = sweep) -> Proof:
    """The proof of the formula's solution set, or one with a pole if the formula is undefined somewhere.

    If the formula says just that a polynomial is 0, pass that as `equation` to get the multiplicities of its roots.
    """
    cover, truths = sweep(formula, variable, solver)
    reason = merged(cover)
    if reason.pole:
        return Proof("unknown", reason)
    proof = _charted(formula, variable, reason, solver)
    [chart] = proof.charts
    proof.cells = _cells(chart, cover, truths)
    if equation:
        proof.multiplicities = [_order(equation, root.member, proof.reason.factorisations) for root in chart.roots]
    return proof


def solve_partial(surely: Node, possibly: Node, variable: int, solver: Solver, sweep: Sweep = sweep) -> Proof:
    """The proof of the solution set of a formula that is undefined somewhere, from its two translations.

    The formula is true where `surely` is, and undefined where only `possibly` is.
    """
    sure_cover, sure_truths = sweep(surely, variable, solver)
    possible_cover, possible_truths = sweep(possibly, variable, solver)
    reason = merged(sure_cover)
    reason.include(merged(possible_cover))
    proof = _charted(surely, variable, reason, solver)
    [chart] = proof.charts
    proof.cells = _cells(chart, sure_cover, sure_truths)
    possible_cells = _cells(chart, possible_cover, possible_truths)
    proof.undefined_cells = [possible and not sure for sure, possible in zip(proof.cells, possible_cells, strict=True)]
    return proof


def _charted(formula: Node, variable: int, reason: Reason, solver: Solver) -> Proof:
    """A proof that lacks only its truth values. The reason's polynomials keep their signs in each cell of its chart."""
    full = isinstance(solver, TableSolver) and solver.charted
    columns = columns_of(formula, variable, reason) if full else {}
    members, factorisations = coprime_basis([*columns, *reason.literals], FACTOR_DEGREE)
    factorisations.update({f: factors for f, factors in reason.factorisations.items() if f not in factorisations})
    irreducible = not solver.ring.single or all(f.degree <= FACTOR_DEGREE for f in [*columns, *reason.literals])
    chart = chart_of(members, variable, solver, irreducible)
    chart.tabulate(list(columns.values()))
    return Proof("solutions", Reason(lemmas=reason.lemmas, factorisations=factorisations, pole=reason.pole), [chart])


def _cells(chart: Chart, cover: Cover, truths: dict[Reason, bool]) -> list[bool]:
    """The formula's truth value in each cell of the chart, read off the pieces of a sweep."""
    return [truths[cover.pieces[cover.place_after((x, BEFORE))].reason] for x in chart.cells()]


def _order(f: Polynomial, member: Polynomial, factorisations: dict[Polynomial, Factors]) -> int:
    """The exponent of the highest power of the member that divides f."""
    factors = factorisations.get(f, [(f, 1)])
    if factors[0][0] is f:
        return int(f is member)
    return sum(exponent * _order(factor, member, factorisations) for factor, exponent in factors)


def solution_set(proof: Proof, name: str, taken: frozenset[str]) -> SolutionSet:
    """The proved set as a user gets it, for the variable `name`. No irrational end gets a name that is `taken`."""
    points = [root.exact() for root in proof.charts[0].roots]
    roots = undefined = None
    if proof.multiplicities is not None:
        roots = tuple(zip(points, proof.multiplicities, strict=True))
    if proof.undefined_cells is not None:
        undefined = SolutionSet(name, intervals_of(points, proof.undefined_cells), taken=taken)
    return SolutionSet(name, intervals_of(points, proof.cells or []), roots, undefined, taken)


def intervals_of(points: list[Number], cells: list[bool]) -> tuple[Interval, ...]:
    """The maximal intervals that the true cells make up. The cells alternate between open intervals and the points."""
    ends = [None, *points, None]
    intervals = []
    for inside, run in groupby(enumerate(cells), key=lambda cell: cell[1]):
        if inside:
            # Cells at odd places are points.
            first, *rest = (place for place, _ in run)
            last = rest[-1] if rest else first
            intervals.append(Interval(ends[(first + 1) // 2], ends[last // 2 + 1], first % 2 == 1, last % 2 == 1))
    return tuple(intervals)

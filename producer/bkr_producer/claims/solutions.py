"""The solution set of a formula with one free variable."""

from itertools import groupby

from ..algebra.basis import coprime_basis
from ..algebra.polynomials import Factors, Polynomial
from ..algebra.reals import FACTOR_DEGREE
from ..answers.values import Interval, SolutionSet
from ..bkr.reasons import Reason
from ..search.formulas import Node
from ..search.line import BEFORE
from ..search.solver import Solver
from .charts import chart_of
from .proof import Proof
from .sweep import merged, sweep
from .tables import TableSolver, columns_of


def solve(formula: Node, variable: int, equation: Polynomial | None, solver: Solver) -> Proof:
    """If the formula says just that a polynomial is 0, `equation` is that polynomial."""
    cover, truths = sweep(formula, variable, solver)
    reason = merged(cover)
    if reason.pole:
        return Proof("unknown", reason)
    full = isinstance(solver, TableSolver) and solver.charted
    columns = columns_of(formula, variable, reason) if full else {}
    members, factorisations = coprime_basis([*columns, *reason.literals], FACTOR_DEGREE)
    factorisations.update({f: factors for f, factors in reason.factorisations.items() if f not in factorisations})
    irreducible = not solver.ring.single or all(f.degree <= FACTOR_DEGREE for f in [*columns, *reason.literals])
    chart = chart_of(members, variable, solver, irreducible)
    chart.tabulate(list(columns.values()))
    proof = Proof("solutions", Reason({}, reason.lemmas, factorisations), [chart])
    proof.cells = [truths[cover.pieces[cover.place_after((x, BEFORE))].reason] for x in chart.cells()]
    if equation:
        proof.multiplicities = [_order(equation, root.member, factorisations) for root in chart.roots]
    return proof


def _order(f: Polynomial, member: Polynomial, factorisations: dict[Polynomial, Factors]) -> int:
    """The power of the member that divides f."""
    factors = factorisations.get(f, [(f, 1)])
    if factors[0][0] is f:
        return int(f is member)
    return sum(exponent * _order(factor, member, factorisations) for factor, exponent in factors)


def solution_set(proof: Proof, name: str) -> SolutionSet:
    points = [root.exact() for root in proof.charts[0].roots]
    ends = [None, *points, None]
    intervals = []
    for inside, run in groupby(enumerate(proof.cells or []), key=lambda cell: cell[1]):
        if inside:
            # Cells at odd places are points.
            first, *rest = (place for place, _ in run)
            last = rest[-1] if rest else first
            intervals.append(Interval(ends[(first + 1) // 2], ends[last // 2 + 1], first % 2 == 1, last % 2 == 1))
    if proof.multiplicities is None:
        return SolutionSet(name, tuple(intervals))
    return SolutionSet(name, tuple(intervals), tuple(zip(points, proof.multiplicities, strict=True)))

"""Certifies a witness: an exact point, rational or real algebraic, at which the body of an `exists` is true.

Rational coordinates are substituted in one lemma, where the method allows. Each other coordinate gets a lemma with a
root system, which gives the signs of the body's polynomials at the root that is its value.
"""

from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Algebraic, Real
from ..answers.values import Number
from ..bkr.reasons import Lemma, Reason
from ..formulas.nodes import Block
from ..signs import NEGATIVE, POSITIVE, ZERO, mirrored
from ..ways.solver import Model, Solver
from .charts import locate, to_fraction
from .proof import Pin, Proof


def certify_witness(block: Block, model: Model, solver: Solver, proof: Proof) -> dict[int, Number]:
    """Add the model to the proof as its witness, with pins, charts and lemmas. Return the values by variable."""
    ring, point, reason = solver.ring, model.point, Reason()
    reason.include(model.reason)
    for variable in block.bound:
        if variable not in point.values:
            point = point.extend(variable, fmpq(0))
    exact: dict[int, Number] = {}
    equations: dict[int, Polynomial] = {}
    proof.witness = []
    for variable in sorted(block.bound):
        value = _simplified(point, variable)
        if isinstance(value, Algebraic):
            chart, root = locate(value, variable, solver)
            equations[variable] = root.member
            reason.assume(ring.with_root(variable, root.lower), POSITIVE)
            reason.assume(ring.with_root(variable, root.upper), NEGATIVE)
            proof.charts.append(chart)
            proof.witness.append(Pin(variable, root.lower, root.upper, chart))
            exact[variable] = root.exact()
        else:
            equations[variable] = ring.with_root(variable, value)
            proof.witness.append(Pin(variable, value, value))
            exact[variable] = to_fraction(value)
        reason.assume(equations[variable], ZERO)
    lemma = Lemma(None, True, reason)
    rationals = {v: value for v in sorted(block.bound) if isinstance(value := point.values[v], fmpq)}
    if solver.has_shortcuts and rationals:
        lemma = _with_values(rationals, reason, point)
        reason = lemma.as_reason()
        equations = {variable: equation for variable, equation in equations.items() if variable not in rationals}
    # Rational values go first: putting them in shrinks the polynomials that the others work on.
    latest_first = [variable for variable in reversed(point.values) if variable in equations]
    for variable in sorted(latest_first, key=lambda variable: equations[variable].degree > 1):
        builder = solver.builder(variable, point)
        builder.exhibit_root(equations[variable], reason)
        lemma = builder.lemma(None, True)
        reason = lemma.as_reason()
    proof.reason.use(lemma)
    return exact


def _with_values(rationals: dict[int, fmpq], reason: Reason, point: Point) -> Lemma:
    """The lemma that substitutes these values. It assumes the signs of what is left of the reason's polynomials."""
    mask = sum(1 << variable for variable in rationals)
    members = [polynomial for polynomial in reason.literals if polynomial.variables & mask]
    rest = Reason()
    rest.include(reason, mask)
    for member in members:
        if member.variables & ~mask:
            scale, remnant = point.ring.intern(point.substituted(member))
            if remnant:
                signs = reason.literals[member]
                rest.confine(remnant, signs if scale > 0 else mirrored(signs), point)
    return Lemma(None, True, rest, members=members, values=list(rationals.items()))


def _simplified(point: Point, variable: int) -> Real:
    """The variable's value at the point: a rational if it is one, and with its minimal polynomial if that is cheap."""
    value = point.values[variable]
    # With several variables, roots come from irreducible polynomials anyway.
    return value.simplified() if isinstance(value, Algebraic) and point.ring.single else value

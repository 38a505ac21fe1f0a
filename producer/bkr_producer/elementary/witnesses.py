"""Exact witnesses from finds.

A variable gets a rational or algebraic value where it has one, and else a term with applications, such as ln(2).
"""

from attrs import Factory, define
from flint import fmpq, fmpq_mpoly

from ..algebra.points import Point
from ..algebra.polynomials import Ring, indices
from ..algebra.reals import Algebraic, Real
from ..answers.values import Number, show_decimal
from ..claims.charts import locate, to_fraction
from ..claims.proof import Pin, Proof
from ..formulas.expansion import Expander
from ..limits import Limits
from ..signs import POSITIVE
from ..syntax import Application, Kind, Monomial, Variable
from ..ways.solver import Solver
from .balls import as_rational
from .facts import Made
from .finds import Find
from .layout import Values
from .problem import Problem
from .workspace import translated


@define
class Witness:
    """Exact `values` for some variables, and for the others `terms`, each a quotient of polynomials.

    A term depends on no variable of a later term.
    """

    ring: Ring
    values: dict[Variable, Real] = Factory(dict)
    terms: dict[Variable, tuple[fmpq_mpoly, fmpq_mpoly]] = Factory(dict)
    decimals: dict[Variable, str] = Factory(dict)  # of the terms


def witness_at(find: Find) -> Witness | None:
    """The find's point, with what the case's equations then give. None if some value cannot be written down."""
    layout, ring = find.layout, find.layout.ring
    known: dict[int, Real] = {
        place: find.point.get(place, fmpq(layout.literals.get(ring.generator(place)) == POSITIVE))
        for place, variable in enumerate(ring.variables)
        if (layout.is_free(place) or variable.boolean) and place not in find.symbols
    }
    balls = Values(layout, find.point)
    witness = _symbolic(find)
    for place in sorted(layout.definitions, key=lambda place: layout.sources(1 << place).bit_count()):
        definition, variable, point = layout.definitions[place], ring.variables[place], Point(ring)
        if not (ball := balls.variable(place)).is_finite():
            continue
        others = list(indices(definition.equation.variables & ~(1 << place)))
        if all(other in known for other in others):
            for other in others:
                point = point.extend(other, known[other])
            roots = point.roots(definition.equation, place)
            known[place] = roots[-1 if definition.side > 0 else 0] if roots else fmpq(0)
        elif not variable.hidden:
            if definition.degree > 1 or any(isinstance(ring.variables[other], Made) for other in others):
                return None
            sign = -1 if definition.lead.leading_coefficient() < 0 else 1
            value, lead = (translated(sign * raw, ring, witness.ring) for raw in (definition.value, definition.lead))
            witness.terms[variable] = value, lead
            witness.decimals[variable] = show_decimal(to_fraction(as_rational(ball)))
    witness.values = {ring.variables[place]: value for place, value in known.items()}
    return witness


def _symbolic(find: Find) -> Witness:
    """A witness with just the terms of the find's symbols, in a ring that has their applications."""
    problem = find.layout.problem
    pi = problem.pi.variables[0] if problem.pi.variables[0].application else _constant("pi", fmpq(0))
    constants = {place: pi if own.kind == "pi" else _constant(*own) for place, own in find.symbols.items()}
    witness = Witness(Ring(list(dict.fromkeys([*problem.ring.variables, *constants.values()]))))
    for place, symbol in find.symbols.items():
        variable, ring = problem.ring.variables[place], witness.ring
        constant = ring.rationals.gen(ring.index[constants[place]])
        multiple = symbol.number if symbol.kind == "pi" else fmpq(1)
        witness.terms[variable] = multiple.p * constant, multiple.q * constant**0
        witness.decimals[variable] = show_decimal(to_fraction(find.point[place]))
    return witness


def _constant(kind: Kind, number: fmpq) -> Variable:
    """The variable of a new application to a number, for use in a witness's term."""
    variable = Made(-1, kind, hidden=True)
    variable.application = Application(kind, Monomial(number), [variable])
    return variable


def as_number(variable: Variable, value: Real) -> Number:
    """The value as a number of an answer. An algebraic one has the polynomial and interval that its chart will have."""
    if not isinstance(value, Algebraic):
        return to_fraction(value)
    return locate(value, 0, Solver(Expander(Ring([variable]), Limits()), "bkr"))[1].exact()


def pinned(variable: Variable, value: Real, problem: Problem, proof: Proof) -> Number | bool:
    """Add the value to the proof's witness, and return it as the user sees it."""
    assert proof.witness is not None
    place = problem.ring.index[variable]
    if not isinstance(value, Algebraic):
        proof.witness.append(Pin(place, value, value))
        return value > 0 if variable.boolean else to_fraction(value)
    chart, root = locate(value, place, Solver(problem.compiler.expander, "bkr"))
    proof.charts.append(chart)
    proof.witness.append(Pin(place, root.lower, root.upper, chart))
    return root.exact()

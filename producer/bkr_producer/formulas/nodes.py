"""Formulas as the search evaluates them: in negation normal form, with polynomial terms multiplied out.

Each node has the bit mask of its free `variables`, and a `cost` that estimates how dear it is to reason with.
"""

from __future__ import annotations

from attrs import Factory, define
from flint import fmpq, fmpz

from ..algebra.polynomials import Polynomial, Raw, Ring
from ..algebra.reals import sign
from ..bkr.reasons import Lemma
from ..signs import NONZERO, ONLY, ZERO, mirrored
from ..syntax import Quotient

# Costs order the operands of a junction, so that the cheapest reason is found first.
BRANCHING_COST = 1_000
QUANTIFIER_COST = 1_000_000
# A junction this wide is kept in order along the line, and searched outwards from the operand that decided it
# last. Neighbouring samples are mostly decided by neighbouring operands, so this avoids quadratic time.
WIDE = 24


@define(eq=False, repr=False)
class Operation:
    """A term that is not a polynomial: a quotient, an `ite`, or a `+`, `*` or `^` with one of those in it."""

    operator: str
    operands: list[Expression]
    variables: int
    exponent: int = 1
    condition: Node | None = None
    source: Quotient | None = None


@define(eq=False, repr=False)
class Atom:
    """The formula that a polynomial has one of these signs."""

    polynomial: Polynomial
    signs: int
    scale: fmpz  # the statement's own polynomial is this multiple
    variables: int
    cost: int


@define(eq=False, repr=False)
class Comparison:
    """The formula that a term which is not a polynomial has one of these signs."""

    term: Operation
    signs: int
    variables: int
    cost: int = BRANCHING_COST


@define(eq=False, repr=False)
class Junction:
    """A disjunction if `decisive` is true, else a conjunction: one operand with that value decides it.

    Without operands it is the constant `false` or `true`.
    """

    decisive: bool
    operands: list[Node]
    variables: int
    cost: int
    last_decider: int = 0


@define(eq=False, repr=False)
class Equivalence:
    left: Node
    right: Node
    variables: int
    cost: int


@define(eq=False, repr=False)
class Block:
    """The quantifier "exists bound. body", with the lemmas about it that assume nothing of its own variables.

    `number` is the quantifier's number in the certificate, or None for the claim that an answer defines.
    """

    number: int | None
    bound: list[int]
    body: Node
    lemmas: list[Lemma] = Factory(list)
    order: list[int] | None = None  # in which to assign the variables, if the caller knows best

    @property
    def mask(self) -> int:
        return sum(1 << variable for variable in self.bound)


@define(eq=False, repr=False)
class Quantified:
    """A block as a formula: its `exists` if `positive`, and else the negation of that."""

    block: Block
    positive: bool
    variables: int
    cost: int = QUANTIFIER_COST


Expression = Raw | Operation
Node = Atom | Comparison | Junction | Equivalence | Quantified


def atom(polynomial: Polynomial, signs: int, scale: fmpz | None = None) -> Atom:
    """The atom, with a cost that grows with its degree."""
    # An equation's roots are the only values left to try, so it is worth more than its degree says.
    cost = 2 * polynomial.degree - (3 if signs in (ZERO, NONZERO) else 0)
    return Atom(polynomial, signs, scale or fmpz(1), polynomial.variables, cost)


def compared(raw: Raw, signs: int, ring: Ring) -> Node:
    """The formula that a polynomial has one of these signs."""
    scale, polynomial = ring.intern(raw)
    if polynomial is None:
        return junction(not ONLY[sign(scale)] & signs, [])
    return atom(polynomial, signs if scale > 0 else mirrored(signs), scale)


def junction(decisive: bool, operands: list[Node]) -> Junction:
    """The junction, with its cheapest operands first. In a wide one, those of equal cost go by `_centre`."""
    variables = cost = 0
    for operand in operands:
        variables |= operand.variables
        cost += max(operand.cost, 1)
    cost = _capped(cost, operands)
    if len(operands) >= WIDE:
        operands = sorted(operands, key=_centre)
    return Junction(decisive, sorted(operands, key=lambda operand: operand.cost), variables, cost)


def _capped(cost: int, operands: list[Node]) -> int:
    """The cost, held below that of a quantifier unless an operand has one. So a cost tells whether there is one."""
    if cost < QUANTIFIER_COST or any(operand.cost >= QUANTIFIER_COST for operand in operands):
        return cost
    return QUANTIFIER_COST - 1


def is_constant(node: Node, value: bool) -> bool:
    """Whether the formula is `true`, or `false`, as it stands."""
    return isinstance(node, Junction) and not node.operands and node.decisive != value


def _centre(node: Node) -> fmpq:
    """Roughly where on the line a formula changes its value: the mean of a polynomial's complex roots."""
    while isinstance(node, Junction) and node.operands:
        node = node.operands[0]
    if not isinstance(node, Atom) or (f := node.polynomial.dense) is None:
        return fmpq(0)
    return fmpq(-f[f.degree() - 1], f.degree() * f.leading_coefficient())


def equivalence(left: Node, right: Node) -> Equivalence:
    return Equivalence(left, right, left.variables | right.variables, _capped(left.cost + right.cost, [left, right]))


def conjuncts_of(body: Node) -> list[Node]:
    """The operands of the formula's nested conjunctions, or the formula itself if it is no conjunction."""
    if isinstance(body, Junction) and not body.decisive:
        return [found for operand in body.operands for found in conjuncts_of(operand)]
    return [body]


def equations_of(body: Node) -> list[Polynomial]:
    """The polynomials that a conjunct of the formula says are 0."""
    return [part.polynomial for part in conjuncts_of(body) if isinstance(part, Atom) and part.signs == ZERO]


def atoms(root: Node) -> list[Atom]:
    """The comparisons of polynomials in a formula, at any depth."""
    found: list[Atom] = []
    seen: set[Node | Operation] = set()
    pending: list[Node | Operation] = [root]
    while pending:
        node = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        match node:
            case Atom():
                found.append(node)
            case Junction():
                pending += node.operands
            case Equivalence():
                pending += [node.left, node.right]
            case Quantified():
                pending.append(node.block.body)
            case Comparison():
                pending.append(node.term)
            case Operation():
                pending += [operand for operand in node.operands if isinstance(operand, Operation)]
                pending += [node.condition] if node.condition else []
    return sorted(found, key=lambda found: found.polynomial.serial)

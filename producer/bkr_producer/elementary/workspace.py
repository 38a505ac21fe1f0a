"""Workspaces: scratch rings in which a proof derives sign conditions forwards, one lemma at a time.

A proof may make hundreds of applications, and FLINT slows down with each variable of a ring. So each part of a proof
has a small ring of its own. At the end its steps are resolved into one lemma, which is restated in the ring of whoever
needs it.
"""

from collections.abc import Sequence

from attrs import Factory, define
from flint import fmpq_mpoly

from ..algebra.budget import Exhausted
from ..algebra.polynomials import Polynomial, Ring
from ..bkr.conditions import Literals
from ..bkr.identities import Claim, Product, contradiction, literals_of, zero_sum
from ..bkr.reasons import Lemma, Reason, resolved
from ..formulas.expansion import Expander
from ..formulas.nodes import Block, Node, junction
from ..limits import Limits
from ..signs import ANY, AT_LEAST
from ..syntax import Kind, Variable
from ..ways.solver import Solver
from .facts import Applied, Clause, Fact, Operand, clauses_of

# A lemma, and the polynomial of the assumption that fails wherever its others hold.
Step = tuple[Lemma, Polynomial]


class OutOfReach(Exception):
    """A bound cannot be had here, as on a box that is too wide or that holds a pole."""


@define(eq=False)
class Citing(Lemma):
    """A lemma that rests on these facts, which the certificate must therefore list."""

    facts: Sequence[Fact] = Factory(tuple)


def translated(raw: fmpq_mpoly, source: Ring, target: Ring) -> fmpq_mpoly:
    """The polynomial of the source ring in the target ring, which must have its variables."""
    zero, units = target.rationals.constant(0), target.rationals.gen
    degrees = enumerate(raw.degrees())
    images = [units(target.index[source.variables[place]]) if degree > 0 else zero for place, degree in degrees]
    return raw.compose(*images, ctx=target.rationals)


def restated(lemma: Lemma, target: Ring) -> Lemma:
    """The lemma, with its assumptions in another ring."""
    claims = [(translated(f.rational, f.ring, target), signs) for f, signs in lemma.reason.literals.items()]
    return Lemma(None, False, Reason(literals_of(claims, target) or {}, lemmas={lemma: None}, pole=lemma.reason.pole))


class Workspace:
    """A ring with `room` for so many variables. `known` holds what is assumed, and what the `steps` derive from that.

    A `Claim` is a polynomial with its possible signs. One that contradicts what is known raises `OutOfReach`.
    """

    def __init__(self, room: int) -> None:
        self.ring = Ring([Variable(-1, "") for _ in range(room)])
        self.one = self.ring.rationals.constant(1)
        self.known: Literals = {}
        self.steps: list[Step] = []
        self._taken = 0

    def variable(self, variable: Variable) -> fmpq_mpoly:
        """The variable as a polynomial. It takes a free place of the ring, unless it has one."""
        ring = self.ring
        if variable not in ring.index:
            if self._taken == len(ring.variables):
                raise OutOfReach
            ring.variables[self._taken], ring.index[variable] = variable, self._taken
            self._taken += 1
        return ring.rationals.gen(ring.index[variable])

    def adopted(self, raw: fmpq_mpoly, source: Ring) -> fmpq_mpoly:
        """A polynomial of another ring in this one, where its variables take places if they have none."""
        if source is self.ring:
            return raw
        for place, degree in enumerate(raw.degrees()):
            if degree > 0:
                self.variable(source.variables[place])
        return translated(raw, source, self.ring)

    def operand(self, applied: Applied) -> Operand:
        """The application's argument and variables, as polynomials of this ring."""
        divisor = self.one if applied.divisor is None else self.adopted(applied.divisor, applied.ring)
        values = [self.variable(variable) for variable in applied.variables]
        return Operand(applied.kind, self.adopted(applied.argument, applied.ring), divisor, values)

    def apply(self, kind: Kind, argument: fmpq_mpoly, divisor: fmpq_mpoly | None = None) -> Applied:
        """A new application to polynomials of this ring."""
        return Applied.new(kind, self.ring, argument, divisor)

    def clauses(self, fact: Fact) -> list[Clause]:
        """The fact's clauses in this ring. Nothing is derived yet."""
        return clauses_of(fact, [self.operand(applied) for applied in fact.of])

    def knows(self, claim: Claim) -> bool:
        """Whether the claim is trivial, assumed or derived."""
        literals = literals_of([claim], self.ring)
        return literals is not None and all(not self.known.get(f, ANY) & ~signs for f, signs in literals.items())

    def assume(self, claim: Claim) -> None:
        """Take the claim as known. A lemma that needs it will have it among its assumptions."""
        for f, signs in self._literals([claim]).items():
            self._confine(f, signs)

    def cite(self, fact: Fact, clause: Clause) -> None:
        """Derive the conclusion of a clause whose hypotheses are known."""
        if not self.knows(clause.conclusion):
            raw, signs = clause.conclusion
            literals = self._literals([*clause.hypotheses, (raw, ANY ^ signs)])
            self._step(Citing(None, False, Reason(literals), facts=[fact]), clause.conclusion)

    def conclude(
        self, raw: fmpq_mpoly, products: Sequence[Product], signs: int = AT_LEAST, times: Sequence[Product] = ((1, ()),)
    ) -> None:
        """Derive a sign of `raw`. The products are not negative, and add up to `raw` times the positive `times`."""
        if not self.knows((raw, signs)):
            terms = [*products, *((-coefficient, [(raw, 1), *factors]) for coefficient, factors in times)]
            literals = {f: own & self.known.get(f, ANY) for f, own in self._literals([(raw, ANY ^ signs)]).items()}
            self._step(contradiction(self.known | literals, zero_sum(terms, self.ring), None), (raw, signs))

    def equate(self, multiples: Sequence[tuple[fmpq_mpoly, fmpq_mpoly]]) -> fmpq_mpoly:
        """Derive that a sum of multiples of known equations is 0, and return it. Each pair is factor and equation."""
        total = sum((factor * equation for factor, equation in multiples), 0 * self.one)
        for side in 1, -1:
            self.conclude(side * total, [(side, [(factor, 1), (equation, 1)]) for factor, equation in multiples])
        return total

    def follow(self, lemma: Lemma, claim: Claim) -> None:
        """Derive a claim by a lemma of another ring, which assumes just that it fails."""
        if not self.knows(claim):
            self._step(restated(lemma, self.ring), claim)

    def refute(self, given: Literals, formulas: list[Node], limits: Limits, work: float) -> Lemma | bool:
        """A lemma by real algebra that the formulas contradict the literals. Without one, whether the work ran out."""
        block = Block(None, [], junction(False, formulas))
        try:
            with self.ring.budget.limited(work):
                found = Solver(Expander(self.ring, limits), "bkr").find_given(block, given)
        except Exhausted:
            return True
        return found if isinstance(found, Lemma) and not found.reason.pole else False

    def refutation(self, claim: Claim) -> Lemma:
        """The lemma that refutes the negation of a derived claim, under the assumptions that the claim rests on."""
        [f] = self._literals([claim])
        failing = self._literals([(claim[0], ANY ^ claim[1])])
        place = next(
            place
            for place, (lemma, pivot) in enumerate(self.steps)
            if pivot is f and lemma.reason.literals[f] & failing[f]
        )
        return resolved(self.steps[:place], self.steps[place][0])

    def clash(self, claim: Claim) -> Lemma | None:
        """A lemma that refutes the claim, if that contradicts what is known."""
        for f, signs in self._literals([claim]).items():
            if not self.known.get(f, ANY) & signs:
                derived = self.closed(Lemma(None, False, Reason({f: self.known[f]})))
                return Lemma(None, False, Reason(derived.reason.literals | {f: signs}), branches=derived.branches)
        return None

    def closed(self, last: Lemma, steps: Sequence[Step] = ()) -> Lemma:
        """The last lemma, with the assumptions that were derived replaced by what they were derived from."""
        return resolved([*self.steps, *steps], last)

    def _step(self, lemma: Lemma, claim: Claim) -> None:
        """Record the lemma, which refutes the claim's negation, and take the claim as known."""
        for f, signs in self._literals([claim]).items():
            self.steps.append((lemma, f))
            self._confine(f, signs)

    def _confine(self, f: Polynomial, signs: int) -> None:
        """Narrow the signs that f is known to have."""
        if not self.known.get(f, ANY) & signs:
            raise OutOfReach
        self.known[f] = self.known.get(f, ANY) & signs

    def _literals(self, claims: Sequence[Claim]) -> Literals:
        """The claims as literals. `OutOfReach` if they evidently contradict each other."""
        literals = literals_of(claims, self.ring)
        if literals is None:
            raise OutOfReach
        return literals

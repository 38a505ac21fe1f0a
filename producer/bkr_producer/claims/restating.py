"""Restates a conjunction as sign conditions on polynomials, by clearing denominators and numeric radicals.

For example, `x > 0, y > 0, x/y = sqrt(2)` becomes `x > 0, y > 0, x^2 - 2*y^2 = 0`. The signs of the denominators must
be evident from the conjuncts that compare polynomials. Raising both sides to a power removes a radical.

Each comparison is restated and proved alone, so no sample point has to satisfy them all, as it would in `elimination`.
"""

import math
from collections.abc import Iterator

from attrs import define
from flint import fmpq, fmpq_mpoly

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, indices
from ..algebra.reals import sign
from ..algebra.terms import Monomial
from ..bkr.conditions import Literals
from ..bkr.identities import Product, zero_sum
from ..bkr.reasons import Lemma, Reason, Sum, resolved
from ..formulas.evaluation import Unknown
from ..formulas.nodes import Atom, Block, Comparison, Node, Quantified, atom, compared, conjuncts_of, junction
from ..projection.term_signs import is_evident, without_evident
from ..signs import ANY, NONZERO, ONLY, ZERO, mirrored
from ..ways.solver import Model, Solver

# The highest power to which a comparison is raised, and the most terms that its power may have.
MOST_POWER, MOST_TERMS = 200, 6000


class NotSimple(Exception):
    """The formula is no conjunction of the kind that is restated here."""


@define
class Restatement:
    """Literals whose conjunction is equivalent to a formula, with the reasons that prove it.

    `truth` is why the formula is true where all the literals hold. The reasons may also assume signs that the literals
    make evident, such as x + y > 0 beside x > 0 and y > 0.
    """

    literals: Literals
    truth: Reason
    falsities: dict[Polynomial, Reason]  # for each literal, why the formula is false if that is the first to fail

    def formula(self) -> Node:
        """The conjunction of the literals."""
        return junction(False, [atom(f, signs) for f, signs in self.literals.items()])

    def cases(self) -> Iterator[tuple[Polynomial | None, Reason]]:
        """A complete case split, with the reason for the formula's value in each case.

        For each literal, by its polynomial, the case that it is the first to fail. Then, with None, that all hold.
        """
        earlier = Reason()
        for f, signs in self.literals.items():
            case = Reason()
            case.include(earlier)
            case.include(self.falsities[f])
            yield f, case
            earlier.assume(f, signs)
        earlier.include(self.truth)
        yield None, earlier

    def lemma(self) -> Lemma:
        """The lemma that refutes that the formula and the literals differ anywhere."""
        lemmas = [(without_evident(Lemma(None, False, case)), f) for f, case in self.cases()]
        return resolved([(lemma, f) for lemma, f in lemmas if f], lemmas[-1][0])


def restate(formula: Node, solver: Solver) -> Restatement | None:
    """The formula's restatement, or None if it is no such conjunction or the method allows no shortcuts."""
    block = formula.block if isinstance(formula, Quantified) and formula.positive else Block(None, [], formula)
    try:
        return Restater(block, solver).restatement() if solver.has_shortcuts else None
    except NotSimple:
        return None


@define
class Norm:
    """A `polynomial` without radicals that has the sign of `f`, or the opposite sign, wherever `grounds` holds.

    Up to a constant factor, f is a - b and the polynomial is a^n - b^n. The `sums` prove the relation of their signs.
    """

    f: Polynomial
    polynomial: Polynomial
    is_opposite: bool
    sums: list[Sum]
    grounds: Reason

    def signs(self, signs: int) -> int:
        """The norm's signs where f has these."""
        return mirrored(signs) if self.is_opposite else signs

    def put_into(self, lemma: Lemma) -> Lemma:
        """The lemma, with its assumption on f replaced by one on the norm."""
        branches = []
        for other in ONLY:
            if not other & lemma.reason.literals[self.f]:
                clash = Reason({self.f: other, self.polynomial: ANY ^ self.signs(other)})
                clash.include(self.grounds)
                branches.append((Lemma(lemma.quantifier, lemma.holds, clash, sums=self.sums), self.f))
        return resolved(branches, lemma)


class Restater:
    """Restates the body of a block whose own variables all stand for numeric radicals, or raises `NotSimple`.

    The guards are the conjuncts that compare polynomials without radicals. One sample point that satisfies their
    inequalities suggests the signs of the denominators.
    """

    def __init__(self, block: Block, solver: Solver) -> None:
        self.block, self.solver, self.ring = block, solver, solver.ring
        conjuncts = conjuncts_of(block.body)
        atoms = [part for part in conjuncts if isinstance(part, Atom)]
        self.comparisons = [part for part in conjuncts if isinstance(part, Comparison)]
        self.guards = [part for part in atoms if not part.variables & block.mask]
        definitions = [part for part in atoms if part.variables & block.mask]
        self.equations = {
            part.variables.bit_length() - 1: part.polynomial for part in definitions if part.signs == ZERO
        }
        is_numeric = all(part.polynomial.dense is not None for part in definitions)
        are_roots = all(self.ring.variables[v].radicand and v in self.equations for v in block.bound)
        if len(atoms) + len(self.comparisons) < len(conjuncts) or not is_numeric or not are_roots:
            raise NotSimple
        self.numbers = Block(block.number, block.bound, junction(False, [*definitions]))
        strict = [atom(part.polynomial, part.signs & NONZERO) for part in self.guards if part.signs != ZERO]
        self.sample = self._sample([*definitions, *strict])
        self.evaluation = solver.evaluation(self.sample)

    def _sample(self, conditions: list[Node]) -> Point:
        """A point that satisfies the conditions, with the value 1 for the variables that they leave open."""
        variables = list(indices(self.block.body.variables))
        found = self.solver.find(Block(None, variables, junction(False, conditions)), self.solver.origin)
        if not isinstance(found, Model):
            raise NotSimple
        point = found.point
        for variable in indices(self.block.body.variables & ~point.assigned):
            point = point.extend(variable, fmpq(1))
        return point

    def restatement(self) -> Restatement:
        """The guards as they stand, and one literal for each other comparison."""
        stated = {part.polynomial: part.signs for part in self.guards}
        literals, norms = dict(stated), []
        falsities = {f: self._false(Reason({f: ANY ^ signs}), None) for f, signs in stated.items()}
        self.evaluation.truth(self.numbers.body)
        truth = self.evaluation.explain(self.numbers.body)
        truth.include(Reason(stated))
        for comparison in self.comparisons:
            cleared, grounds = self._cleared(comparison)
            f, signs = cleared.polynomial, cleared.signs
            norm = self._norm(f) if f.variables & self.block.mask else None
            if norm:
                grounds.include(norm.grounds)
                norms.append(norm)
            self._require(grounds, stated)
            truth.include(grounds)
            truth.assume(f, signs)
            grounds.assume(f, ANY ^ signs)
            restated = norm.polynomial if norm else f
            literals[restated] = norm.signs(signs) if norm else signs
            falsities[restated] = self._false(grounds, norm)
        if len(literals) < len(self.guards) + len(self.comparisons):
            raise NotSimple
        return Restatement(literals, self._true(truth, norms), falsities)

    def _cleared(self, comparison: Comparison) -> tuple[Atom, Reason]:
        """The comparison with its denominators cleared, and the signs at the sample on which that rests."""
        fraction = self.evaluation.fraction(comparison.term)
        cleared = None if isinstance(fraction, Unknown) else compared(fraction[0], comparison.signs, self.ring)
        if not isinstance(cleared, Atom):
            raise NotSimple
        return cleared, self.evaluation.explain(comparison.term)

    def _require(self, grounds: Reason, stated: Literals) -> None:
        """Raise `NotSimple` unless each literal is about one radical alone, or is evident from the stated ones."""
        for f, signs in grounds.literals.items():
            if f.variables & self.block.mask:
                is_known = f.dense is not None
            else:
                is_known = not stated.get(f, ANY) & ~signs or is_evident(f, signs, stated)
            if not is_known:
                raise NotSimple

    def _norm(self, f: Polynomial) -> Norm:
        """The norm of f. Write f or -f as a - b with a, b >= 0, and take the least n that clears a^n - b^n of radicals.

        That is a - b times the sum of the a^k * b^(n-1-k), and so has the same sign.
        """
        (a, a_power), (b, b_power) = self._sides(f)
        grounds, power = Reason(), math.lcm(a_power, b_power)
        a_sign, b_sign = (self._establish(side, grounds) for side in (a, b))
        if a_sign * b_sign != -1 or power > MOST_POWER or math.comb(len(f.terms) + power - 1, power) > MOST_TERMS:
            raise NotSimple
        a, b = a * a_sign, b * b_sign
        difference = a - b
        products: list[Product] = [(1, [(difference, 1), (a, k), (b, power - 1 - k)]) for k in range(power)]
        rest = a**power - b**power
        for variable in indices(f.variables & self.block.mask):
            equation = self.equations[variable].rational
            quotient, rest = divmod(rest, equation)
            products.append((-1, [(quotient, 1), (equation, 1)]))
            grounds.confine(self.equations[variable], ZERO, self.sample)
        scale, norm = self.ring.intern(rest)
        if norm is None:
            raise NotSimple
        # Where a and b differ, the larger is not 0.
        sums = [
            self._sum(a, [(1, [(b, 1)]), (1, [(difference, 1)])]),
            self._sum(b, [(1, [(a, 1)]), (-1, [(difference, 1)])]),
        ]
        return Norm(f, norm, sign(scale) != a_sign, [*sums, self._sum(rest, products)], grounds)

    def _sum(self, total: fmpq_mpoly, products: list[Product]) -> Sum:
        """The certificate's sum which says that the products add up to a multiple of `total`."""
        return Sum(self.ring.intern(total)[1] or 1, zero_sum(products, self.ring).terms)

    def _sides(self, f: Polynomial) -> list[tuple[fmpq_mpoly, int]]:
        """f as two summands, each with one product of radicals, and for each the least power that has no radical."""
        parts: dict[Monomial, fmpq_mpoly] = {}
        for monomial, coefficient in f.terms.items():
            roots = tuple(power for power in monomial if power[0] in self.equations)
            parts[roots] = coefficient * self.ring.power_product(monomial) + parts.get(roots, 0)
        if len(parts) != 2:
            raise NotSimple
        orders = {roots: [fmpq(e, self.equations[v].degree).q for v, e in roots] for roots in parts}
        return [(part, math.lcm(*map(int, orders[roots]))) for roots, part in parts.items()]

    def _establish(self, raw: fmpq_mpoly, grounds: Reason) -> int:
        """The polynomial's sign at the sample. The grounds get literals which imply that it has this sign or is 0."""
        scale, polynomial = self.ring.intern(raw)
        if polynomial is None:
            return sign(scale)
        side = self.sample.sign(polynomial)
        grounds.confine(polynomial, ONLY[side] | ZERO, self.sample)
        return sign(scale) * side

    def _true(self, reason: Reason, norms: list[Norm]) -> Reason:
        """Turn a reason why the body is true into one why the formula is, which mentions no radical."""
        if not self.block.bound:
            return reason
        lemma = Lemma(self.block.number, True, reason)
        for norm in norms:
            lemma = norm.put_into(lemma)
        point = self.solver.origin
        for variable in self.block.bound:
            point = point.extend(variable, self.sample.values[variable])
        model = Model(point, lemma.as_reason(), self.equations)
        return self.solver.generalise(self.block, model, self.solver.origin).as_reason()

    def _false(self, reason: Reason, norm: Norm | None) -> Reason:
        """Turn a reason why the body is false into one why the formula is, which mentions no radical.

        What the reason assumes of a radical is proved from the radical's definition.
        """
        if not self.block.bound:
            return reason
        lemma = Lemma(self.block.number, False, reason)
        lemma = norm.put_into(lemma) if norm else lemma
        branches = []
        for f, signs in lemma.reason.literals.items():
            if f.variables & self.block.mask:
                if isinstance(otherwise := self.solver.find_given(self.numbers, {f: ANY ^ signs}), Model):
                    raise NotSimple
                branches.append((otherwise, f))
        return resolved(branches, lemma).as_reason()

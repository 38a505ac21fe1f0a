"""Successive difference substitution (SDS): split on the order of linear forms, until coefficients show a sign.

A *cone* is where some linear forms, its *generators*, are at least 0. There is one more of them than there are
variables, so the cone is a simplex or, if the constant 1 is a generator, an orthant. Every polynomial is a homogeneous
*form* in the generators, and if that has no positive coefficient, it is at most 0 in the cone. This is a Handelman
certificate; on a simplex the coefficients are Bernstein's, up to positive factors. Comparing two generators splits the
cone in two, each with their difference in place of the larger.
"""

from collections.abc import Callable
from itertools import combinations

from attrs import define
from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from ...algebra.polynomials import Ring, indices
from ...algebra.terms import Terms
from ...bkr.conditions import Literals
from ...bkr.identities import Inequality, Product, contradiction, inequalities_of, literals_of, zero_sum
from ...bkr.reasons import Lemma, resolved
from ...signs import ANY, AT_LEAST, mirrored

MOST_VARIABLES, MOST_DEPTH = 6, 30


class Hopeless(Exception):
    """The search gives up: a vertex seems to satisfy the literals, or the cones grow too many or cannot be split."""


@define(eq=False)
class Cone:
    """A simplicial cone, with the inequalities that may yet fail in it."""

    generators: list[Inequality]
    vertices: list[list[float]]  # for each generator, the ray on which only that one is not 0
    forms: dict[Inequality, fmpq_mpoly]  # the other inequalities, in terms of the generators
    one: fmpq_mpoly  # the constant 1, in those terms too


def refute_by_cones(literals: Literals, ring: Ring, quantifier: int | None, most_terms: int) -> Lemma | None:
    """The lemma that no point satisfies the literals, if subdivision finds one within so many terms in all."""
    mask = 0
    for f in literals:
        mask |= f.variables
    if not 0 < mask.bit_count() <= MOST_VARIABLES:
        return None
    try:
        return Subdivision(list(indices(mask)), ring, quantifier, most_terms).refute(literals)
    except Hopeless:
        return None


class Subdivision:
    """One search by difference substitution, depth first. Each cone that it refutes uses up some of `most_terms`."""

    def __init__(self, variables: list[int], ring: Ring, quantifier: int | None, most_terms: int) -> None:
        self.variables, self.ring, self.quantifier = variables, ring, quantifier
        self.context = fmpq_mpoly_ctx.get(("u", len(variables) + 1), "lex")
        self.one = Inequality(ring.rationals.constant(1), True)
        self.terms_left = most_terms

    def refute(self, literals: Literals) -> Lemma:
        """Refute the literals, from a first cone whose generators are linear ones among them.

        If these leave a variable free, split on its sign first.
        """
        inequalities = inequalities_of(literals)
        linear = sorted((g for g in inequalities if g.raw.total_degree() == 1), key=lambda g: not g.is_strict)
        generators: list[Inequality] = []
        for candidate in linear:
            if self._is_independent([self.one, *generators, candidate]):
                generators.append(candidate)
        for variable in self.variables:
            x = self.ring.rationals.gen(variable)
            if self._is_independent([self.one, *generators, Inequality(x, False)]):
                return self._either_sign(x, literals, lambda _, known: self.refute(known))
        # A last literal closes the cone to a simplex if 1 is a sum of positive multiples of them all.
        closing = (g for g in linear if self._is_independent([g, *generators]) and self._spans_one([g, *generators]))
        generators.insert(0, next(closing, self.one))
        return self._refute_in(self._cone(generators, inequalities), literals, 0)

    def _matrix(self, generators: list[Inequality]) -> fmpq_mat:
        """A row for each generator: its constant term, and then its coefficient for each variable."""
        monomials = [(), *(((variable, 1),) for variable in self.variables)]
        rows = []
        for generator in generators:
            f = self.ring.intern(generator.raw)[1]
            terms: Terms = f.terms if f else {(): fmpz(1)}
            scale = generator.raw.leading_coefficient() / next(iter(terms.values()))
            rows.append([scale * terms.get(monomial, 0) for monomial in monomials])
        return fmpq_mat(rows)

    def _is_independent(self, generators: list[Inequality]) -> bool:
        return bool(self._matrix(generators).rank() == len(generators))

    def _spans_one(self, generators: list[Inequality]) -> bool:
        """Whether the constant 1 is a combination of the generators without a negative weight."""
        return all(weight >= 0 for weight in self._matrix(generators).inv().tolist()[0])

    def _cone(self, generators: list[Inequality], inequalities: list[Inequality]) -> Cone:
        """The cone of these generators, with each other inequality homogenised and written in them."""
        units = self.context.gens()
        one, *coordinates = (
            sum((weight * unit for weight, unit in zip(row, units, strict=True)), 0 * units[0])
            for row in self._matrix(generators).inv().tolist()
        )
        images = [0 * one] * (len(self.ring.variables) + 1)
        for variable, coordinate in zip(self.variables, coordinates, strict=True):
            images[variable] = coordinate
        images[-1] = one
        forms = {}
        for inequality in inequalities:
            if inequality not in generators:
                degree = inequality.raw.total_degree()
                self.ring.budget.spend(100 + len(inequality.raw) * (10 + int(degree)))
                terms = {(*m[:-1], degree - sum(m)): c for m, c in inequality.raw.terms()}
                forms[inequality] = self.ring.rationals.from_dict(terms).compose(*images, ctx=self.context)
        size = len(generators)
        return Cone(generators, [[float(i == j) for j in range(size)] for i in range(size)], forms, one)

    def _refute_in(self, cone: Cone, literals: Literals, depth: int) -> Lemma:
        """Refute the literals in a cone: by one inequality whose coefficients show that it fails, or else in halves."""
        self.ring.budget.spend(200 + 2 * sum(len(form) for form in cone.forms.values()))
        shares = {}
        for inequality, form in sorted(cone.forms.items(), key=lambda entry: len(entry[1])):
            positive = sum(coefficient > 0 for coefficient in form.coeffs())
            if not positive:
                if inequality.is_strict or self._is_nonzero(form, cone):
                    return self._lemma(inequality, form, cone, fmpq(0))
                one = cone.one ** form.total_degree()
                if margin := min(-form[monomial] / coefficient for monomial, coefficient in one.terms()):
                    return self._lemma(inequality, form + margin * one, cone, margin)
            if positive < len(form):
                shares[inequality] = positive / len(form)
        cone.forms = {inequality: cone.forms[inequality] for inequality in shares}
        if depth > MOST_DEPTH or any(self._is_model(place, cone) for place in range(len(cone.generators))):
            raise Hopeless
        first, second = self._edge(cone, cone.forms[min(shares, key=shares.__getitem__)])

        def refute_half(is_first: bool, known: Literals) -> Lemma:
            half = self._half(cone, first, second, False) if is_first else self._half(cone, second, first, True)
            return self._refute_in(half, known, depth + 1)

        return self._either_sign(cone.generators[first].raw - cone.generators[second].raw, literals, refute_half)

    def _either_sign(self, raw: fmpq_mpoly, literals: Literals, refute: Callable[[bool, Literals], Lemma]) -> Lemma:
        """Refute the literals where the polynomial is at least 0 and where it is below, and join the two lemmas.

        `refute` is told whether it has the first side. If one side's lemma covers both, it alone is returned.
        """
        scale, pivot = self.ring.intern(raw)
        if pivot is None:
            raise Hopeless
        before, at_least = literals.get(pivot, ANY), AT_LEAST if scale > 0 else mirrored(AT_LEAST)
        lemmas = []
        for is_first, signs in (True, before & at_least), (False, before & ~at_least):
            if signs:
                lemmas.append(refute(is_first, {**literals, pivot: signs}))
                if not before & ~lemmas[-1].reason.literals.get(pivot, ANY):
                    return lemmas[-1]
        return resolved([(lemmas[0], pivot)], lemmas[1])

    def _half(self, cone: Cone, larger: int, smaller: int, is_strict: bool) -> Cone:
        """The part of the cone where one generator is at least another, or is above it if `is_strict`."""
        generators, vertices = list(cone.generators), list(cone.vertices)
        generators[larger] = Inequality(generators[larger].raw - generators[smaller].raw, is_strict)
        vertices[smaller] = [a + b for a, b in zip(vertices[larger], vertices[smaller], strict=True)]
        images = list(self.context.gens())
        images[larger] += images[smaller]
        forms = {inequality: form.compose(*images) for inequality, form in cone.forms.items()}
        return Cone(generators, vertices, forms, cone.one.compose(*images))

    def _edge(self, cone: Cone, form: fmpq_mpoly) -> tuple[int, int]:
        """The edge to bisect: the longest between two generators that occur in the form."""
        occurring = [place for place, degree in enumerate(form.degrees()) if degree]
        if len(occurring) < 2:
            raise Hopeless

        def length(pair: tuple[int, int]) -> float:
            one, other = (cone.vertices[place] for place in pair)
            return sum((a / sum(one) - b / sum(other)) ** 2 for a, b in zip(one, other, strict=True))

        return max(combinations(occurring, 2), key=length)

    def _is_model(self, place: int, cone: Cone) -> bool:
        """Whether all the inequalities hold near a vertex, or no inequality is left that could fail."""
        vertex = [fmpq(int(other == place)) for other in range(len(cone.generators))]
        return all(form(*vertex) > 0 for form in cone.forms.values())

    def _is_nonzero(self, form: fmpq_mpoly, cone: Cone) -> bool:
        """Whether some term has only strict generators, so that a form whose coefficients have one sign is not 0."""
        weak = [place for place, generator in enumerate(cone.generators) if not generator.is_strict]
        return not form.subs(dict.fromkeys(weak, fmpq(0))).is_zero()

    def _lemma(self, inequality: Inequality, form: fmpq_mpoly, cone: Cone, margin: fmpq) -> Lemma:
        """The lemma that the inequality fails in the cone.

        Its polynomial is the form, which has no positive coefficient, less the margin.
        """
        self.terms_left -= len(form)
        self.ring.budget.charge(10 * len(form))
        literals = literals_of([(g.raw, g.signs) for g in (inequality, *cone.generators)], self.ring)
        if literals is None or self.terms_left < 0:
            raise Hopeless
        raws = [generator.raw for generator in cone.generators]
        products: list[Product] = [(-c, list(zip(raws, map(int, m), strict=True))) for m, c in form.terms()]
        products += [(1, [(inequality.raw, 1)]), (margin, [])]
        return contradiction(literals, zero_sum(products, self.ring), self.quantifier)

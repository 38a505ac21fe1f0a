"""Interned (hash-consed) polynomials: one object for each polynomial of a question, up to a constant factor.

A *raw* polynomial is FLINT's own, in any scale. `Ring.intern` turns it into a `Polynomial`, which offers three FLINT
forms: `dense` if it has just one variable, `sparse` over the integers, and `rational` over the rationals.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ..syntax import Variable
from .budget import Budget
from .isolation import real_roots
from .reals import Real
from .remainders import Remainders
from .terms import Monomial, Terms, terms_of

# A polynomial as arithmetic leaves it. Questions in one variable use the faster dense type.
Raw = fmpq_poly | fmpq_mpoly
Factors = Sequence[tuple["Polynomial", int]]

HIGH_DEGREE, FEW_TERMS = 8, 4
MANY_VARIABLES = 16
VARIABLE = re.compile(r"x(\d+)")


def indices(mask: int) -> Iterator[int]:
    """The variables in a bit mask."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _without_denominators(rational: fmpq_mpoly) -> fmpq_mpoly:
    return rational * reduce(fmpz.lcm, [coefficient.q for coefficient in rational.coeffs()], fmpz(1))


class Polynomial:
    """A non-constant primitive integer polynomial with a positive leading coefficient.

    A `Ring` makes each just once, so they compare by identity and remember what was computed of them.
    """

    __slots__ = ("_coefficients", "_factors", "_rational", "_remainders", "_roots", "_sparse", "_terms",
                 "degree", "dense", "ring", "serial", "variables")  # fmt: skip

    def __init__(self, ring: Ring, variables: int, form: fmpz_poly | fmpz_mpoly | fmpq_mpoly) -> None:
        self.ring, self.variables, self.serial = ring, variables, len(ring.known)
        self.dense = form if isinstance(form, fmpz_poly) else None
        self._sparse = form if isinstance(form, fmpz_mpoly) else None
        self._rational = form if isinstance(form, fmpq_mpoly) else None
        self.degree = form.degree() if isinstance(form, fmpz_poly) else int(form.total_degree())
        self._terms: Terms | None = None
        self._factors: Factors | None = None
        self._remainders: dict[tuple[Polynomial, ...], Remainders] = {}
        self._roots: list[Real] | None = None
        self._coefficients: dict[int, list[fmpz_mpoly]] = {}

    @property
    def univariate(self) -> fmpz_poly:
        """The dense form, for a caller who knows that there is just one variable."""
        if self.dense is None:
            raise ValueError("the polynomial has several variables")
        return self.dense

    @property
    def sparse(self) -> fmpz_mpoly:
        if self._sparse is None:
            if self.dense is None:
                self._sparse = self.ring.cleared(self.rational)
            else:
                self._sparse = self.ring.lift(self.dense, self.variables.bit_length() - 1)
        return self._sparse

    @property
    def terms(self) -> Terms:
        """The coefficient of each monomial, from the leading term down."""
        if self._terms is None:
            if self.dense is None:
                self._terms = terms_of(str(self._sparse or self._rational))
            else:
                variable = self.variables.bit_length() - 1
                powers = reversed(list(enumerate(self.dense.coeffs())))
                self._terms = {((variable, k),) if k else (): c for k, c in powers if c}
        return self._terms

    @property
    def rational(self) -> fmpq_mpoly:
        if self._rational is None:
            self._rational = fmpq_mpoly(self.sparse, self.ring.rationals)
        return self._rational

    @property
    def factors(self) -> Factors:
        """Squarefree factors whose powers multiply to this. In a ring of several variables they are irreducible."""
        if self._factors is None:
            self._factors = [(self, 1)] if self.degree == 1 else self._factorise()
            for factor, _ in self._factors:
                factor._factors = [(factor, 1)]
        return self._factors

    def _factorise(self) -> Factors:
        """The factors, simplest first. A ring of one variable makes do with a squarefree decomposition."""
        ring = self.ring
        if self.dense is None:
            ring.budget.spend_on_factoring(self.rational)
            found = [(ring.intern(f)[1], int(e)) for f, e in self._irreducible_factors()]
        else:
            if not ring.single:
                ring.budget.spend_on_factoring(self.dense)
            parts = self._squarefree_parts(self.dense) if ring.single else self.dense.factor()[1]
            if len(parts) == 1 and parts[0][1] == 1:
                return [(self, 1)]
            found = [(ring.intern_dense(f, self.variables.bit_length() - 1)[1], e) for f, e in parts]
        return sorted(((f, e) for f, e in found if f), key=lambda power: power[0].complexity())

    def _irreducible_factors(self) -> list[tuple[fmpq_mpoly, int]]:
        """The factors over the rationals, computed in a ring of just their own variables if this ring has many.

        FLINT slows down with each unused variable, and python-flint overflows on large factors over the integers.
        """
        ring = self.ring
        if len(ring.variables) < MANY_VARIABLES:
            return self.rational.factor()[1]
        own = fmpq_mpoly_ctx.get([f"x{variable}" for variable in indices(self.variables)], "lex")
        factors = fmpq_mpoly(str(self.rational), own).factor()[1]
        if len(factors) == 1 and factors[0][1] == 1:
            return [(self.rational, 1)]
        return [(fmpq_mpoly(str(factor), ring.rationals), exponent) for factor, exponent in factors]

    def _squarefree_parts(self, dense: fmpz_poly) -> list[tuple[fmpz_poly, int]]:
        """The squarefree decomposition. At a high degree, the ring's linear polynomials are split off too."""
        parts = dense.factor_squarefree()[1]
        if self.degree >= HIGH_DEGREE:
            # A root that it shares with a linear bound would cost long sequences for the three-valued signs.
            for bound in [f.univariate for f in self.ring.known.values() if f.degree == 1]:
                for place, (part, exponent) in enumerate(parts):
                    if part.degree() > 1 and not part(fmpq(-bound[0], bound[1])):
                        parts[place : place + 1] = [(part // bound, exponent), (bound, exponent)]
                        break
        return parts

    def degrees(self) -> dict[int, int]:
        """The degree in each variable that occurs."""
        degrees: dict[int, int] = {}
        for monomial in self.terms:
            for variable, exponent in monomial:
                degrees[variable] = max(degrees.get(variable, 0), exponent)
        return degrees

    def complexity(self) -> tuple[int, int, int]:
        """A key that sorts simple polynomials first, and in the same order in every run."""
        return self.degree, self.variables.bit_count(), self.serial

    def roots(self) -> list[Real]:
        """The real roots, in rising order, of a squarefree polynomial in one variable."""
        if self._roots is None:
            self._roots = [] if self._is_evidently_rootless() else real_roots(self.univariate)
        return self._roots

    def _is_evidently_rootless(self) -> bool:
        """Whether this has a high degree, few terms and, by Sturm's theorem, no real root.

        Isolation would make such a polynomial dense, while its remainder sequence is mostly short.
        """
        if self.degree < HIGH_DEGREE or self.degree % 2 or self.univariate[0] <= 0:
            return False
        terms = sum(map(bool, self.univariate.coeffs()))
        return terms <= FEW_TERMS and self.remainders().index == 0

    def remainders(self, factors: tuple[Polynomial, ...] = ()) -> Remainders:
        """The sequence of the Tarski query for the factors' product. All are in the same one variable."""
        found = self._remainders.get(factors)
        if found is None:
            found = self._remainders[factors] = Remainders(self.univariate, [q.univariate for q in factors])
        return found

    def coefficients(self, variable: int) -> list[fmpz_mpoly]:
        """The coefficients of the powers of one variable, from the 0th up."""
        if variable not in self._coefficients:
            self._coefficients[variable] = self.ring.split(self.sparse, variable)
        return self._coefficients[variable]

    def derivative(self, variable: int) -> Polynomial | None:
        """The derivative up to a constant factor, or None if it is constant."""
        if self.dense is not None:
            return self.ring.intern_dense(self.dense.derivative(), variable)[1]
        return self.ring.intern_sparse(self.sparse.derivative(variable))[1]


class Ring:
    """The polynomials in a question's variables, which it knows by their places in `variables`."""

    def __init__(self, variables: list[Variable]) -> None:
        self.variables = variables
        self.index = {variable: place for place, variable in enumerate(variables)}
        self.single = len(variables) <= 1
        # One spare variable serves the norms of sample points.
        self.integers = fmpz_mpoly_ctx.get(("x", len(variables) + 1), "lex")
        self.rationals = fmpq_mpoly_ctx.get(("x", len(variables) + 1), "lex")
        self.known: dict[Hashable, Polynomial] = {}
        self.budget = Budget()

    def intern(self, raw: Raw) -> tuple[fmpz, Polynomial | None]:
        """c and f such that raw is a positive multiple of c*f. A constant has no f."""
        if isinstance(raw, fmpq_poly):
            return self.intern_dense(raw.numer(), 0)
        return self.intern_sparse(_without_denominators(raw))

    def intern_dense(self, dense: fmpz_poly, variable: int) -> tuple[fmpz, Polynomial | None]:
        """Like `intern`, for an integer polynomial in the given variable, which is exactly c*f."""
        if dense.degree() < 1:
            return dense[0], None
        scale = dense.content() if dense.leading_coefficient() > 0 else -dense.content()
        primitive = dense if scale == 1 else -dense if scale == -1 else dense // scale
        key = (variable, *primitive.coeffs())
        polynomial = self.known.get(key)
        if polynomial is None:
            polynomial = self.known[key] = Polynomial(self, 1 << variable, primitive)
        return scale, polynomial

    def intern_sparse(self, sparse: fmpz_mpoly | fmpq_mpoly) -> tuple[fmpz, Polynomial | None]:
        """Like `intern`, for a polynomial with integer coefficients, which is exactly c*f."""
        lead = sparse.leading_coefficient().numerator
        if sparse.is_constant():
            return lead, None
        scale = reduce(fmpz.gcd, [coefficient.numerator for coefficient in sparse.coeffs()], abs(lead))
        scale = scale if lead > 0 else -scale
        primitive = sparse if scale == 1 else sparse / scale
        text = str(primitive)
        if text not in self.known:
            used = {int(digits) for digits in VARIABLE.findall(text)}
            if len(used) > 1:
                self.known[text] = Polynomial(self, sum(1 << variable for variable in used), primitive)
            else:
                self.known[text] = self.of_dense(self.lower(primitive), used.pop())
        return scale, self.known[text]

    def of_dense(self, dense: fmpz_poly, variable: int) -> Polynomial:
        """The interned form of a dense polynomial that is not constant. The scale, and so the sign, is dropped."""
        polynomial = self.intern_dense(dense, variable)[1]
        if polynomial is None:
            raise ValueError("the polynomial is constant")
        return polynomial

    def of_raw(self, raw: Raw) -> Polynomial:
        """The interned form of a raw polynomial that is not constant. The scale, and so the sign, is dropped."""
        polynomial = self.intern(raw)[1]
        if polynomial is None:
            raise ValueError("the polynomial is constant")
        return polynomial

    def power_product(self, monomial: Monomial) -> fmpq_mpoly:
        """The monomial as a raw polynomial."""
        product = self.rationals.constant(1)
        for variable, exponent in monomial:
            product *= self.rationals.gen(variable) ** exponent
        return product

    def generator(self, variable: int) -> Polynomial:
        """The variable as a polynomial."""
        return self.with_root(variable, fmpq(0))

    def with_root(self, variable: int, root: fmpq) -> Polynomial:
        """The linear polynomial that has the sign of variable - root."""
        return self.of_dense(fmpz_poly([-root.p, root.q]), variable)

    def cleared(self, rational: fmpq_mpoly) -> fmpz_mpoly:
        """The polynomial times the least common denominator of its coefficients."""
        whole = _without_denominators(rational)
        return self.integers.from_dict({m: c.p for m, c in zip(whole.monoms(), whole.coeffs(), strict=True)})

    def lift(self, dense: fmpz_poly, variable: int) -> fmpz_mpoly:
        """A dense polynomial as a sparse one in the given variable."""
        generator, lifted = self.integers.gen(variable), self.integers.constant(0)
        for coefficient in reversed(dense.coeffs()):
            lifted = lifted * generator + coefficient
        return lifted

    @staticmethod
    def lower(sparse: fmpz_mpoly | fmpq_mpoly) -> fmpz_poly:
        """A polynomial in one variable with integer coefficients, as a dense one."""
        dense = fmpz_poly()
        for monomial, coefficient in terms_of(str(sparse)).items():
            dense[monomial[0][1] if monomial else 0] = coefficient
        return dense

    def split(self, sparse: fmpz_mpoly, variable: int) -> list[fmpz_mpoly]:
        """The coefficients of the powers of one variable, from the 0th up. The polynomial 0 has none."""
        coefficients, generator = [], self.integers.gen(variable)
        while not sparse.is_zero():
            sparse, lowest = divmod(sparse, generator)
            coefficients.append(lowest)
        return coefficients

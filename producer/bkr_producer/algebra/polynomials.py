"""One object for each polynomial of a question, up to a constant factor."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ..syntax import Variable
from .budget import Budget
from .isolation import real_roots
from .reals import Real
from .remainders import Remainders

# A polynomial as arithmetic leaves it. Questions in one variable use the faster dense type.
Raw = fmpq_poly | fmpq_mpoly
Factors = Sequence[tuple["Polynomial", int]]

HIGH_DEGREE, FEW_TERMS = 8, 4


def indices(mask: int) -> Iterator[int]:
    """The variables in a bit mask."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Polynomial:
    """A non-constant primitive integer polynomial with a positive leading coefficient.

    A `Ring` makes each just once, so they compare by identity and remember what was computed of them.
    """

    __slots__ = ("_coefficients", "_factors", "_rational", "_remainders", "_roots", "_sparse", "degree",
                 "dense", "ring", "serial", "variables")  # fmt: skip

    def __init__(self, ring: Ring, variables: int, form: fmpz_poly | fmpz_mpoly) -> None:
        self.ring, self.variables, self.serial = ring, variables, len(ring.known)
        self.dense = form if isinstance(form, fmpz_poly) else None
        self._sparse = None if isinstance(form, fmpz_poly) else form
        self.degree = form.degree() if isinstance(form, fmpz_poly) else int(form.total_degree())
        self._factors: Factors | None = None
        self._rational: fmpq_mpoly | None = None
        self._remainders: dict[tuple[Polynomial, ...], Remainders] = {}
        self._roots: list[Real] | None = None
        self._coefficients: dict[int, list[fmpz_mpoly]] = {}

    @property
    def univariate(self) -> fmpz_poly:
        if self.dense is None:
            raise ValueError("the polynomial has several variables")
        return self.dense

    @property
    def sparse(self) -> fmpz_mpoly:
        if self._sparse is None:
            self._sparse = self.ring.lift(self.univariate, self.variables.bit_length() - 1)
        return self._sparse

    @property
    def rational(self) -> fmpq_mpoly:
        if self._rational is None:
            self._rational = fmpq_mpoly(self.sparse, self.ring.rationals)
        return self._rational

    @property
    def factors(self) -> Factors:
        """Squarefree factors whose powers multiply to this. In several variables they are irreducible."""
        if self._factors is None:
            self._factors = [(self, 1)] if self.degree == 1 else self._factorise()
            for factor, _ in self._factors:
                factor._factors = [(factor, 1)]
        return self._factors

    def _factorise(self) -> Factors:
        ring = self.ring
        if self.dense is None:
            ring.budget.spend_on_factoring(self.sparse)
            # Over the integers, python-flint overflows while it sorts factors with large coefficients.
            found = [(ring.intern(f)[1], int(e)) for f, e in self.rational.factor()[1]]
        else:
            if not ring.single:
                ring.budget.spend_on_factoring(self.dense)
            parts = self._squarefree_parts(self.dense) if ring.single else self.dense.factor()[1]
            if len(parts) == 1 and parts[0][1] == 1:
                return [(self, 1)]
            found = [(ring.intern_dense(f, self.variables.bit_length() - 1)[1], e) for f, e in parts]
        return sorted(((f, e) for f, e in found if f), key=lambda power: power[0].complexity())

    def _squarefree_parts(self, dense: fmpz_poly) -> list[tuple[fmpz_poly, int]]:
        parts = dense.factor_squarefree()[1]
        if self.degree >= HIGH_DEGREE:
            # A root that it shares with a linear bound would cost long sequences for the three-valued signs.
            for bound in [f.univariate for f in self.ring.known.values() if f.degree == 1]:
                for place, (part, exponent) in enumerate(parts):
                    if part.degree() > 1 and not part(fmpq(-bound[0], bound[1])):
                        parts[place : place + 1] = [(part // bound, exponent), (bound, exponent)]
                        break
        return parts

    def complexity(self) -> tuple[int, int, int]:
        return self.degree, self.variables.bit_count(), self.serial

    def roots(self) -> list[Real]:
        """The real roots, in rising order, of a squarefree polynomial in one variable."""
        if self._roots is None:
            self._roots = [] if self._is_evidently_rootless() else real_roots(self.univariate)
        return self._roots

    def _is_evidently_rootless(self) -> bool:
        """Isolation makes a sparse polynomial dense, while its remainder sequence is mostly short."""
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
        return self.intern_sparse(self.cleared(raw))

    def intern_dense(self, dense: fmpz_poly, variable: int) -> tuple[fmpz, Polynomial | None]:
        if dense.degree() < 1:
            return dense[0], None
        scale = dense.content() if dense.leading_coefficient() > 0 else -dense.content()
        primitive = dense if scale == 1 else -dense if scale == -1 else dense // scale
        return scale, self._unique((variable, *primitive.coeffs()), 1 << variable, primitive)

    def intern_sparse(self, sparse: fmpz_mpoly) -> tuple[fmpz, Polynomial | None]:
        if sparse.is_constant():
            return sparse.leading_coefficient(), None
        used = [variable for variable, degree in enumerate(sparse.degrees()) if degree]
        if len(used) == 1:
            return self.intern_dense(self.lower(sparse, used[0]), used[0])
        scale, primitive = sparse.primitive()
        if primitive.leading_coefficient() < 0:
            scale, primitive = -scale, -primitive
        return scale, self._unique(str(primitive), sum(1 << variable for variable in used), primitive)

    def _unique(self, key: Hashable, variables: int, form: fmpz_poly | fmpz_mpoly) -> Polynomial:
        polynomial = self.known.get(key)
        if polynomial is None:
            polynomial = self.known[key] = Polynomial(self, variables, form)
        return polynomial

    def of_dense(self, dense: fmpz_poly, variable: int) -> Polynomial:
        polynomial = self.intern_dense(dense, variable)[1]
        if polynomial is None:
            raise ValueError("the polynomial is constant")
        return polynomial

    def with_root(self, variable: int, root: fmpq) -> Polynomial:
        return self.of_dense(fmpz_poly([-root.p, root.q]), variable)

    def cleared(self, rational: fmpq_mpoly) -> fmpz_mpoly:
        """The polynomial times the least common denominator of its coefficients."""
        coefficients, denominator = rational.coeffs(), fmpz(1)
        for coefficient in coefficients:
            denominator = denominator.lcm(coefficient.q)
        whole = [(coefficient * denominator).p for coefficient in coefficients]
        return self.integers.from_dict(dict(zip(rational.monoms(), whole, strict=True)))

    def lift(self, dense: fmpz_poly, variable: int) -> fmpz_mpoly:
        before, after = (0,) * variable, (0,) * (len(self.variables) - variable)
        return self.integers.from_dict({(*before, k, *after): c for k, c in enumerate(dense.coeffs()) if c})

    @staticmethod
    def lower(sparse: fmpz_mpoly, variable: int) -> fmpz_poly:
        """A polynomial in that variable alone, as a dense one."""
        dense = fmpz_poly()
        for monomial, coefficient in zip(sparse.monoms(), sparse.coeffs(), strict=True):
            dense[int(monomial[variable])] = coefficient
        return dense

    def split(self, sparse: fmpz_mpoly, variable: int) -> list[fmpz_mpoly]:
        coefficients, generator = [], self.integers.gen(variable)
        while not sparse.is_zero():
            sparse, lowest = divmod(sparse, generator)
            coefficients.append(lowest)
        return coefficients

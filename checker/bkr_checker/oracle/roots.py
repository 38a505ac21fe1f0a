"""The real roots of a polynomial, each in a bracket that narrows on demand."""

from fractions import Fraction

from attrs import define, evolve

from . import exact, numeric
from .exact import Dense
from .work import Work

_LEAST_ZOOM = 2
_FIRST_REFINEMENT_BITS = 16


@define
class Bracket:
    """An open interval whose ends are not roots of the squarefree p, and which holds at most `bound` roots.

    If `bound` is 1 it holds exactly one, and stands for that root.
    """

    p: Dense
    lower: Fraction
    upper: Fraction
    bound: int
    zoom: int = _LEAST_ZOOM
    """How many bits the next Newton step is trusted for. Doubling it on success gives quadratic convergence."""
    extra_bits: int = 0
    """The precision that cancellation has been found to cost."""

    def split(self, work: Work) -> list["Bracket"]:
        """The halves that may hold a root, from left to right."""
        work.on_objects(8, exact.bit_size(self.lower, self.upper))
        middle = self._middle_magnitude() or (self.lower + self.upper) / 2
        while exact.sign_at(self.p, middle, work) == 0:
            middle = (self.lower + middle) / 2
        halves = [self._part(self.lower, middle, work), self._part(middle, self.upper, work)]
        return [half for half in halves if half.bound]

    def close_in(self, work: Work) -> bool:
        """Try to shrink to where Newton's method points. The guess is kept only if it provably loses no root."""
        marks = 1 << self.zoom
        mark = None if self._middle_magnitude() else self._newton_mark(self.lower, self.upper, marks, work)
        if mark is not None:
            # Roots just outside an end make the step fall short of it, so that end is tried too.
            for centre in dict.fromkeys([mark, 0 if 2 * mark < marks else marks]):
                if self._shrink_to(Fraction(max(centre - 1, 0), marks), Fraction(min(centre + 1, marks), marks), work):
                    self.zoom *= 2
                    return True
        self.zoom = max(self.zoom // 2, _LEAST_ZOOM)
        return False

    def refine(self, bits: int, work: Work) -> None:
        """Make the bracket of a single root narrower by a factor of at least 2^bits."""
        work.on_objects(2, bits + exact.bit_size(self.lower, self.upper))
        target = (self.upper - self.lower) / (1 << bits)
        while self.upper - self.lower > target:
            if not self.close_in(work):
                (half,) = self.split(work)
                self.lower, self.upper = half.lower, half.upper

    def side_of(self, number: Fraction, work: Work) -> int:
        """The sign of the root less the number."""
        work.on_objects(1, exact.bit_size(self.lower, self.upper, number))
        if number <= self.lower:
            return 1
        if number >= self.upper:
            return -1
        return exact.sign_at(self.p, number, work) * exact.sign_at(self.p, self.lower, work)

    def as_rational(self, work: Work) -> Fraction | None:
        """The root if it is rational, in which case its denominator divides the leading coefficient."""
        if len(self.p) == 2:
            work.on_objects(1, exact.height_bits(self.p))
            return Fraction(-self.p[0], self.p[1])
        leading = abs(self.p[-1])
        self.refine(int((self.upper - self.lower) * leading * 2).bit_length(), work)
        nearest = Fraction(round(self.lower * leading), leading)
        return nearest if self.side_of(nearest, work) == 0 else None

    def _newton_mark(self, lower: Fraction, upper: Fraction, marks: int, work: Work) -> int | None:
        try:
            return numeric.newton_mark(self.p, lower, upper, self.bound, marks, self.extra_bits, work)
        except numeric.Imprecise:
            self.extra_bits = 2 * self.extra_bits + 64
            return None

    def _shrink_to(self, start: Fraction, end: Fraction, work: Work) -> bool:
        work.on_objects(8, exact.bit_size(self.lower, self.upper) + self.zoom)
        width = self.upper - self.lower
        lower, upper = self.lower + start * width, self.lower + end * width
        if exact.sign_at(self.p, lower, work) == 0 or exact.sign_at(self.p, upper, work) == 0:
            return False
        # A guess that is narrower than the cluster throws the next step far out, which is cheaper to see than a bound.
        if self.bound > 1 and self._newton_mark(lower, upper, 1 << _LEAST_ZOOM, work) is None:
            return False
        # The bounds of disjoint parts add up to at most the whole's, so a part that has it all leaves none outside.
        if self._part(lower, upper, work).bound != self.bound:
            return False
        self.lower, self.upper = lower, upper
        return True

    def _part(self, lower: Fraction, upper: Fraction, work: Work) -> "Bracket":
        if self.bound == 1:
            bound = int(_changes_sign(self.p, lower, upper, work))
        else:
            bound = exact.descartes_bound(self.p, lower, upper, work)
        return evolve(self, lower=lower, upper=upper, bound=bound)

    def _middle_magnitude(self) -> Fraction | None:
        """A power of two between ends of very different sizes, where halving would gain only a bit at a time."""
        side = exact.sign(self.lower)
        lower, upper = (end.numerator.bit_length() - end.denominator.bit_length() for end in (self.lower, self.upper))
        if side != exact.sign(self.upper) or abs(upper - lower) < 4:
            return None
        return side * Fraction(2) ** ((lower + upper) // 2)


def real_roots(p: Dense, work: Work) -> list[Bracket]:
    """The distinct real roots of a primitive, non-zero polynomial, from left to right."""
    p = exact.squarefree_part(p, work)
    roots = []
    pending = _first_brackets(p, work)[::-1]
    while pending:
        bracket = pending.pop()
        if bracket.bound == 1:
            roots.append(bracket)
            continue
        halves = bracket.split(work)
        if len(halves) == 1 and halves[0].bound == bracket.bound:
            # Nothing came apart, so this may be a cluster that halving would take very long to reach.
            while halves[0].close_in(work) or halves[0].zoom > _LEAST_ZOOM:
                pass
        pending += reversed(halves)
    return roots


def signs_at(q: Dense, roots: list[Bracket], work: Work) -> list[int]:
    """The sign of a primitive q at each of the roots, which are those of one polynomial."""
    if not q or not roots:
        return [0] * len(roots)
    p = roots[0].p
    if len(p) == 2:
        work.on_objects(1, exact.height_bits(p))
        return [exact.sign_at(q, Fraction(-p[0], p[1]), work)]
    # No precision can show that a value is 0, but a shared root is a simple root of the gcd.
    shared, _ = exact.gcd_and_cofactor(p, q, work)
    return [
        0 if _changes_sign(shared, root.lower, root.upper, work) else _nonzero_sign(q, root, work) for root in roots
    ]


def _nonzero_sign(q: Dense, root: Bracket, work: Work) -> int:
    bits = _FIRST_REFINEMENT_BITS
    while (sign := numeric.sign_throughout(q, root.lower, root.upper, work)) is None:
        root.refine(bits, work)
        bits *= 2
    return sign


def _first_brackets(p: Dense, work: Work) -> list[Bracket]:
    """Brackets for the negative roots, for 0 and for the positive roots, where there may be any."""
    without_zero = p if p[0] else p[1:]
    far = Fraction(2) ** exact.root_bound_exponent(without_zero)
    near = Fraction(2) ** -exact.root_bound_exponent(without_zero[::-1])
    zero = [] if p[0] else [Bracket(p, -near, near, 1)]
    if len(without_zero) == 1:
        return zero
    negative = Bracket(p, -far, -near, exact.descartes_bound(p, -far, -near, work))
    positive = Bracket(p, near, far, exact.descartes_bound(p, near, far, work))
    return [bracket for bracket in (negative, *zero, positive) if bracket.bound]


def _changes_sign(p: Dense, lower: Fraction, upper: Fraction, work: Work) -> bool:
    return exact.sign_at(p, lower, work) != exact.sign_at(p, upper, work)

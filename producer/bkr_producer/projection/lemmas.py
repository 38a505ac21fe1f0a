"""Turning what the search found on a line into a lemma with root systems, which eliminates the line's variable.

This takes the place of CAD's projection. The lemma's *members* are the polynomials whose roots cut the line. The
checker looks far left, at each root and just right of each root (spec/certificate.md, "Lemmas with a variable"), so a
member's root system *lists* the polynomials whose signs are needed at those places. A member is *flat* if it is
constant in the variable above the point.
"""

from collections.abc import Iterable

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Real, compare, position
from ..bkr.queries import Queries
from ..bkr.reasons import Lemma, Reason
from ..bkr.systems import Method, RootSystem
from ..signs import NONZERO, ZERO
from .line import BEFORE, Cover, piece_around

Listed = dict[Polynomial, None]


class LemmaBuilder:
    """Builds one lemma in one variable. Its assumptions are signs that hold at the point."""

    def __init__(self, variable: int, point: Point, method: Method, queries: Queries) -> None:
        self.variable, self.point, self.method, self.queries = variable, point, method, queries
        self.bit = 1 << variable
        self.reason = Reason()
        self.members: Listed = {}
        self.flat: set[Polynomial] = set()
        self.systems: list[RootSystem] = []

    def lemma(self, quantifier: int | None, holds: bool) -> Lemma:
        """The lemma, once `refute`, `exhibit` or `exhibit_root` has built its proof."""
        return Lemma(
            quantifier, holds, self.reason, self.variable, list(self.members), self.systems, ring=self.point.ring
        )

    def refute(self, cover: Cover) -> None:
        """Show that a reason of the cover holds at every value of the variable."""
        for piece in cover.pieces:
            self.reason.include(piece.reason, self.bit)
        for piece in cover.wide():
            self._enlist(piece.reason)
        for p in self.members:
            if p not in self.flat:
                listed: Listed = {}
                for root in self.point.roots(p, self.variable):
                    at, after = cover.at_and_after(root)
                    listed.update(dict.fromkeys(self._moving(at.reason)))
                    starts_here = after.start[0] is not None and compare(after.start[0], root) == 0
                    listed.update(self._right_of(root if starts_here else None, after.reason))
                self._add_system(p, listed)

    def exhibit(self, value: Real, reason: Reason) -> None:
        """Show that the reason, which holds at this value of the variable, holds at some value.

        The proof points to the left end of the value's piece: far left, at a root, or just right of a root.
        """
        self.reason.include(reason, self.bit)
        root, side = piece_around(self.point.extend(self.variable, value), reason).start
        if root is None:
            self._enlist(reason)
            return
        moving = self._moving(reason)
        owners = [p for p in moving if position(self.point.roots(p, self.variable), root)[1]]
        if side == BEFORE:
            self._add_system(min(owners, key=self._degree), moving)
        else:
            self._enlist(reason)
            self._add_system(min(owners, key=self._degree), self._right_of(root, reason))

    def exhibit_root(self, pin: Polynomial, reason: Reason) -> None:
        """Show that the reason holds at some value, given that it does at a root of the polynomial `pin`."""
        self.reason.include(reason, self.bit)
        moving = self._moving(reason)
        p = pin
        if pin.degree > 1:
            equations = [q for q in moving if reason.literals[q] == ZERO and self._is_proper(q)]
            p = min([pin, *equations], key=self._degree)
        self._add_system(p, moving)

    def _is_proper(self, q: Polynomial) -> bool:
        """Whether q keeps a positive degree at the point."""
        return self.point.degree(q, self.variable) > 0

    def _degree(self, polynomial: Polynomial) -> tuple[int, int]:
        """A key that sorts polynomials by their degree in the variable, and then by their total degree."""
        own = polynomial.degree if polynomial.dense is not None else len(polynomial.coefficients(self.variable)) - 1
        return own, polynomial.degree

    def _moving(self, reason: Reason) -> list[Polynomial]:
        """The reason's polynomials whose signs depend on the variable."""
        return [q for q in reason.literals if q.variables & self.bit and q not in self.flat]

    def _enlist(self, reason: Reason) -> None:
        """Make members of the reason's moving polynomials, and note which of them are flat."""
        for member in self._moving(reason):
            if member not in self.members:
                self.members[member] = None
                if member.dense is None and self.reason.arithmetic(self.variable, self.point).degree(member) < 1:
                    self.flat.add(member)

    def _right_of(self, root: Real | None, reason: Reason) -> Listed:
        """What a system must list for the reason to follow just right of a root. With None, no member is 0 there.

        A member that is 0 at the root takes the sign of its first derivative that is not, so its derivatives are listed
        up to that one.
        """
        listed: Listed = dict.fromkeys(self._moving(reason))
        if root is None:
            return listed
        for member in list(listed):
            if reason.literals[member] != NONZERO and position(self.point.roots(member, self.variable), root)[1]:
                derivative = member.derivative(self.variable)
                while derivative and derivative.variables & self.bit:
                    listed[derivative] = None
                    # A member without parameters is squarefree, so its first derivative is not 0 here.
                    if member.dense is not None or self.point.extend(self.variable, root).sign(derivative):
                        break
                    derivative = derivative.derivative(self.variable)
                else:
                    if derivative:
                        self.reason.establish(derivative, self.point)
        return listed

    def _add_system(self, p: Polynomial, listed: Iterable[Polynomial]) -> None:
        """Add the root system of p. If it has parameters, solve it now, and assume the signs that it relies on."""
        others = [q for q in listed if q is not p]
        system = RootSystem(p, others, self.variable, self.point, self.method, self.queries)
        self.systems.append(system)
        if any(q.variables != self.bit for q in (p, *others)):
            system.solve()
            for query in system.queries.values():
                if query.conditions:
                    self.reason.adopt(query.conditions)

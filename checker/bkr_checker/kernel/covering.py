"""The cases of a lemma with a variable x (spec/certificate.md, "Lemmas").

Fix the other variables so that the assumptions hold. Then every case occurs for some x. If `cover` holds too, then
every x is in some case.
"""

from collections.abc import Iterator
from functools import partial
from typing import Literal, NamedTuple

from .errors import require
from .evaluation import Context
from .polynomial import Polynomial, add, product
from .records import Lemma, Natural, System
from .signs import ONLY, SATISFYING, Case, Fact
from .systems import Column, check_system, check_systems, columns


class Place(NamedTuple):
    """Where on the line a case lies. It serves messages and explanations, and no rule."""

    kind: Literal["far left", "at", "right of", "sample"]
    system: int = 0  # the position of the system, unless it is far left
    column: int = 0

    def __str__(self) -> str:
        if self.kind == "far left":
            return self.kind
        side = "right of" if self.kind == "right of" else "at"
        return f"{side} a root of systems[{self.system}] with the signs of its column {self.column}"


class Covering:
    """Building one checks a lemma's members and root systems.

    An assumption that mentions x is moving. It holds at some x only, so it has no part in finding the cases. It joins
    each one afterwards: a point that satisfies it lies in one of the cases, and satisfies it there too.
    """

    def __init__(self, context: Context, lemma: Lemma, x: int, assumptions: list[Fact]) -> None:
        self._table = context.table
        self._lemma = lemma
        self._x = x
        fixed = [fact for fact in assumptions if x not in fact.polynomial.variables()]
        self._moving = [fact for fact in assumptions if x in fact.polynomial.variables()]
        assumed = Case(self._table, fixed)
        trimmed = {index: assumed.trim(self._table.polynomial(index), x) for index in lemma.members}
        self._varying = {index: member for index, member in trimmed.items() if member.degree > 0}
        # A flat member has one sign for all x, which is thus the one that it has far right.
        flat_signs = [self._fact(index, member.far_right) for index, member in trimmed.items() if member.degree <= 0]
        self._everywhere = fixed + flat_signs

        check_systems(partial(check_system, x, assumed), lemma.systems, self._table.budget, context.map_systems)
        self._root_systems = lemma.systems
        if lemma.bound is not None:
            self._check_sample(lemma.bound)
            self._root_systems = lemma.systems[:-1]
        if not lemma.holds:
            self._check_cover()

    def _check_sample(self, bound: int) -> None:
        """Rule `sample`: the last system's p has a root in each open interval that the members' roots leave.

        Between two roots of their product lies one of its derivative, by Rolle's theorem. Beyond all lie ±bound.
        """
        members = [self._table.polynomial(index) for index in self._lemma.members]
        require(len(members) > 0 and len(self._lemma.systems) > 0, "sample", "there must be a member and a system")
        for member in members:
            require(member.variables() == {self._x}, "sample", "a member is flat or has another variable")
        whole = product(members)
        magnitudes_by_degree = [abs(whole.terms[monomial]) for monomial in sorted(whole.terms)]
        *lower, lead = magnitudes_by_degree
        require(bound * lead >= lead + max(lower, default=0), "sample", "the bound is below Cauchy's")
        budget = self._table.budget
        x = Polynomial.variable(self._x, budget)
        ends = add([x * x, Polynomial.constant(-bound * bound, budget)], budget)
        p = self._table.polynomial(self._lemma.systems[-1].p)
        require(p.is_alike(ends * whole.derivative(self._x)), "sample", "the sample has a wrong p")

    def _check_cover(self) -> None:
        """Rule `cover`: every root of a member is a case, so no member changes its sign between two of them."""
        covered = {system.p for system in self._root_systems}
        missing = [index for index in self._varying if index not in covered]
        require(not missing, "cover", f"the members {missing} have no root system")

    def cases(self) -> Iterator[tuple[Place, Case]]:
        """Each case, with its place."""
        for place, case in self._cases_without_moving_assumptions():
            for fact in self._moving:
                case.add(fact)
            yield place, case

    def _cases_without_moving_assumptions(self) -> Iterator[tuple[Place, Case]]:
        """Far left, then at and right of each root. With a bound, at each root and then at each sample."""
        is_sampled = self._lemma.bound is not None
        if not is_sampled:
            far_left = [self._fact(index, member.far_left) for index, member in self._varying.items()]
            yield Place("far left"), self._case(far_left)
        for number, system in enumerate(self._root_systems):
            for position, column in enumerate(columns(system)):
                yield Place("at", number, position), self._at_root(system, column)
                if not is_sampled:
                    yield Place("right of", number, position), self._right_of_root(system, column)
        if is_sampled:
            for position, column in enumerate(columns(self._lemma.systems[-1])):
                yield Place("sample", len(self._root_systems), position), self._at_sample(column)

    def _at_root(self, system: System, column: Column) -> Case:
        """The case of the roots of p that have these signs."""
        listed = [self._fact(index, sign) for index, sign in column]
        return self._case([self._fact(system.p, 0), *listed])

    def _right_of_root(self, system: System, column: Column) -> Case:
        """The case of the interval right of such a root. Only members are known to keep their signs across it."""
        root = self._at_root(system, column)
        known_at_root = [system.p, *(index for index, _ in column)]
        members = [self._table.polynomial(index) for index in known_at_root if index in self._varying]
        return self._case([self._just_right(member, root) for member in members])

    def _just_right(self, member: Polynomial, root: Case) -> Fact:
        """Just right of a point, a polynomial has the sign of its first derivative that does not vanish there."""
        derivative = member
        sign = root.established(derivative)
        while sign == 0 and not derivative.is_zero():  # only contradictory facts could make them all vanish
            derivative = derivative.derivative(self._x)
            sign = root.established(derivative)
        if sign is None or sign == 0:
            # It is not flat, so it has no root just right of the point; and by `cover` none in the whole interval.
            return Fact(member, SATISFYING["!="])
        return Fact(member, ONLY[sign])

    def _at_sample(self, column: Column) -> Case:
        """The case of a sample point. It stands for a whole interval, so again only members count."""
        return self._case([self._fact(index, sign) for index, sign in column if index in self._varying])

    def _case(self, facts: list[Fact]) -> Case:
        """The case of these facts, and of those that hold for every x."""
        return Case(self._table, self._everywhere + facts)

    def _fact(self, index: Natural, sign: int) -> Fact:
        """The fact that a polynomial of the table has this sign."""
        return Fact(self._table.polynomial(index), ONLY[sign])

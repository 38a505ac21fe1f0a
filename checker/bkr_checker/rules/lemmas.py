"""Evaluation and lemmas, which rest on each other: a lemma evaluates a body, and gives a quantifier its value."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Any

from ..formula import Node, calculate
from ..polynomial import WIDTH, Polynomial, product
from ..records import Index, Lemma
from ..untrusted.hints import Hints
from ..untrusted.limits import Limits
from . import Map, check_each, require
from .signs import ONLY, SATISFYING, Case, Context, Fact
from .systems import CheckedSystem


class Evaluator:
    """Three-valued evaluation. None stands for unknown."""

    def __init__(self, uses: list["CheckedLemma"], limits: Limits) -> None:
        self.uses, self.limits, self.hints = uses, limits, Hints()

    def evaluate(self, node: Node, case: Case) -> Any:
        """A formula's truth value, or a term's pair."""
        self.case, self.known = case, dict[Node, Any]()
        return self._value(node)

    def _value(self, node: Node) -> Any:
        if node not in self.known:
            self.known[node] = node.pair if node.operator == "polynomial" else self._compute(node)
        return self.known[node]

    def _compute(self, node: Node) -> Any:
        operator, operands = node.operator, node.operands
        if operator in SATISFYING:
            if (difference := self._value(operands[2])) is None:
                return None
            signs, wanted = self.case.possible(difference[0]), SATISFYING[operator]
            return True if signs <= wanted else None if signs & wanted else False
        if operator in ("and", "or"):
            decisive, is_unknown = operator == "or", False
            # The hints only say which operands to try first, so they cannot change the value.
            for position in chain(self.hints.promising(node, self.case), range(len(operands))):
                if (value := self._value(operands[position])) == decisive:
                    return decisive
                is_unknown |= value is None
            return None if is_unknown else not decisive
        if operator == "exists":
            usable = (u for u in self.uses if u.quantifier is node and (u.holds or not u.mentions_block))
            return next((lemma.holds for lemma in usable if lemma.applies(self.case)), None)
        if operator == "ite":
            condition = self._value(operands[0])
            return None if condition is None else self._value(operands[1 if condition else 2])
        if None in (values := [self._value(operand) for operand in operands]):
            return None
        if operator in ("not", "iff"):
            return not values[0] if operator == "not" else values[0] == values[1]
        divisor_sign = self.case.established(values[1][0]) if operator == "/" else 1
        return calculate(operator, values, self.limits, divisor_sign) if divisor_sign else None


class CheckedLemma:
    def __init__(self, lemma: Lemma, quantifier: Node, evaluator: Evaluator, context: Context, mapper: Map) -> None:
        self.lemma, self.holds, self.quantifier, self.context = lemma, lemma.holds, quantifier, context
        self.assumptions = [(context.polynomial(a.polynomial), SATISFYING[a.relation]) for a in lemma.assumptions]
        mentioned = {v for p, _ in self.assumptions for v in p.variables()}
        self.mentions_block = not mentioned.isdisjoint(quantifier.block)
        self.x, self.assumed = self.check_scope(lemma, mentioned), Case(context, self.assumptions)
        self.members = {index: self.assumed.trim(context.polynomial(index), self.x) for index in lemma.members}
        self.systems = check_each("systems", partial(CheckedSystem, self.x, self.assumed), lemma.systems, mapper)
        if lemma.bound is not None:
            self.check_sample(lemma.bound)
        self.check_cover()
        self.check_cases(evaluator)

    def applies(self, case: Case) -> bool:
        return all(case.possible(p) <= signs for p, signs in self.assumptions)

    def check_scope(self, lemma: Lemma, mentioned: set[int]) -> int:
        if lemma.variable is None:
            require(not lemma.members and not lemma.systems and lemma.bound is None, "scope", "a variable is needed")
            return 0  # nothing is left that could use it
        require(lemma.variable in self.quantifier.block, "scope", "the quantifier does not bind the variable")
        require(lemma.variable not in mentioned, "scope", "an assumption mentions the variable")
        return lemma.variable

    def check_sample(self, bound: int) -> None:
        members = [self.context.polynomial(index) for index in self.lemma.members]
        require(members and self.systems, "sample", "there must be a member and a system")
        require(all(m.variables() == {self.x} for m in members), "sample", "a member is flat or has another variable")
        whole = product(members, self.context.limits)
        *others, lead = (abs(whole[m]) for m in sorted(whole))
        require(bound * lead >= lead + max(others, default=0), "sample", "the bound is below Cauchy's")
        ends = Polynomial({2 << WIDTH * self.x: 1, 0: -bound * bound})
        expected, _ = ends.times(whole.derivative(self.x), self.context.limits).normal
        require(self.systems[-1].p.normal[0] == expected, "sample", "the sample has a wrong p")

    def check_cover(self) -> None:
        covered = {system.p_index for system in self.systems}  # a sample's p has a higher degree than any member
        missing = [index for index, member in self.members.items() if member.degree > 0 and index not in covered]
        require(self.holds or not missing, "cover", f"the members {missing} have no root system")

    def check_cases(self, evaluator: Evaluator) -> None:
        holds, body = self.holds, self.quantifier.operands[0]
        same = [used for used in evaluator.uses if used.quantifier is self.quantifier and used.holds == holds]
        for place, case in self.cases():
            is_settled = evaluator.evaluate(body, case) is holds or any(used.applies(case) for used in same)
            if holds and is_settled:
                return
            require(holds or is_settled, "cases", f"the case {place} is not settled")
        require(not holds, "cases", "no case is settled")

    def cases(self) -> Iterator[tuple[str, Case]]:
        table, members, is_sampled = self.context.polynomials, self.members, self.lemma.bound is not None
        common = self.assumptions + [(table[i], ONLY[m.far_right]) for i, m in members.items() if m.degree <= 0]
        if not is_sampled:
            yield "far left", Case(self.context, common + [(table[i], ONLY[m.far_left]) for i, m in members.items()])
        for number, system in enumerate(self.systems):
            is_sample = is_sampled and number == len(self.systems) - 1
            for column in system.steps[-1].signs:
                place = f"a root of systems[{number}] with the signs {column}"
                listed: list[tuple[Index, int]] = list(zip(system.steps[-1].polynomials, column, strict=True))
                signs = [(i, s) for i, s in listed if i in members] if is_sample else [*listed, (system.p_index, 0)]
                yield f"at {place}", (root := Case(self.context, common + [(table[i], ONLY[s]) for i, s in signs]))
                if not is_sampled:
                    curved = [table[i] for i, _ in signs if i in members and members[i].degree > 0]
                    yield f"right of {place}", Case(self.context, common + [self.just_right(m, root) for m in curved])

    def just_right(self, member: Polynomial, root: Case) -> Fact:
        derivative = member
        while (sign := root.established(derivative)) == 0 and derivative:
            derivative = derivative.derivative(self.x)
        return member, ONLY[sign] if sign else SATISFYING["!="]

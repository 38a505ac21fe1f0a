"""Lemmas: the cases that cover the line, and the value of a quantifier's body in each."""

from collections.abc import Iterator

from ..errors import Rejected
from ..formula import Node, Statement
from ..polynomial import WIDTH, Polynomial, add, constant, derivative, multiply, product, variables
from ..records import Index, Lemma
from . import at, lookup, require
from .evaluation import Evaluator, Proved
from .signs import ONLY, SATISFYING, Case, Context, Signs, Trimmed, trim
from .systems import check_system

Members = dict[Index, Trimmed]


def check_lemma(
    lemma: Lemma, claim: Node | None, earlier: list[Proved], statement: Statement, context: Context
) -> Proved:
    quantifier = claim if lemma.quantifier is None else lookup(statement.quantifiers, lemma.quantifier, "quantifier")
    if quantifier is None:
        raise Rejected("index", "the answer has no claim for the lemma to be about")
    uses = [lookup(earlier, index, "earlier lemma") for index in lemma.uses]
    assumptions = [(context.polynomial(a.polynomial), SATISFYING[a.relation]) for a in lemma.assumptions]
    mentioned = {v for p, _ in assumptions for v in variables(p)}
    x = check_scope(lemma, quantifier, mentioned, context)
    assumed = Case(context).adding(assumptions)
    members = {index: trim(context.polynomial(index), x, assumed) for index in lemma.members}
    for i, system in enumerate(lemma.systems):
        with at(f"systems[{i}]"):
            check_system(system, x, assumed)
    if lemma.bound is not None:
        check_sample(lemma, lemma.bound, x, context)
    check_cover(lemma, members)
    check_cases(lemma, quantifier, _cases(lemma, x, members, assumed), Evaluator(uses, statement.limits))
    return Proved(quantifier, lemma.holds, assumptions, not mentioned.isdisjoint(quantifier.block))


def check_scope(lemma: Lemma, quantifier: Node, mentioned: set[int], context: Context) -> int:
    if lemma.variable is None:
        require(not lemma.members and not lemma.systems and lemma.bound is None, "scope", "a variable is needed")
        return 0  # nothing is left that could use it
    x = lookup(range(context.variables), lemma.variable, "variable")
    require(x in quantifier.block, "scope", "the quantifier does not bind the variable")
    require(x not in mentioned, "scope", "an assumption mentions the variable")
    return x


def check_sample(lemma: Lemma, bound: int, x: int, context: Context) -> None:
    members = [context.polynomial(index) for index in lemma.members]
    require(members and lemma.systems, "sample", "there must be a member and a system")
    require(all(variables(m) == {x} for m in members), "sample", "a member is flat or has another variable")
    whole = product(members, context.limits)
    *others, lead = (abs(whole[m]) for m in sorted(whole))
    require(bound * lead >= lead + max(others, default=0), "sample", "the bound is below Cauchy's")
    ends = add(Polynomial({2 << WIDTH * x: 1}), constant(-bound * bound))
    expected, _ = multiply(ends, derivative(whole, x), context.limits).normal
    require(context.polynomial(lemma.systems[-1].p).normal[0] == expected, "sample", "the sample has a wrong p")


def check_cover(lemma: Lemma, members: Members) -> None:
    covered = {system.p for system in (lemma.systems if lemma.bound is None else lemma.systems[:-1])}
    missing = [index for index, member in members.items() if member.degree > 0 and index not in covered]
    require(lemma.holds or not missing, "cover", f"the members {missing} have no root system")


def check_cases(lemma: Lemma, quantifier: Node, cases: Iterator[tuple[str, Case]], evaluator: Evaluator) -> None:
    same = [used for used in evaluator.uses if used.quantifier is quantifier and used.holds == lemma.holds]
    for place, case in cases:
        value = evaluator.evaluate(quantifier.operands[0], case)
        is_settled = value is lemma.holds or any(used.applies(case) for used in same)
        if lemma.holds and is_settled:
            return
        require(lemma.holds or is_settled, "cases", f"the case {place} is not settled")
    require(not lemma.holds, "cases", "no case is settled")


def _cases(lemma: Lemma, x: int, members: Members, assumed: Case) -> Iterator[tuple[str, Case]]:
    table = assumed.context.polynomials
    common = assumed.adding((table[i], ONLY[m.far_right]) for i, m in members.items() if m.degree <= 0)
    if lemma.bound is None:
        yield "far left", common.adding((table[i], ONLY[m.far_left]) for i, m in members.items())
    for number, system in enumerate(lemma.systems):
        for column in system.steps[-1].signs:
            place = f"root of systems[{number}] with the signs {column}"
            signs: list[tuple[Index, int]] = list(zip(system.steps[-1].polynomials, column, strict=True))
            if lemma.bound is not None and number == len(lemma.systems) - 1:
                yield f"at a {place}", common.adding((table[i], ONLY[s]) for i, s in signs if i in members)
                continue
            signs.append((system.p, 0))
            root = common.adding((table[i], ONLY[s]) for i, s in signs)
            yield f"at a {place}", root
            if lemma.bound is None:
                curved = [i for i, _ in signs if i in members and members[i].degree > 0]
                facts = [(table[i], _just_right(table[i], x, root)) for i in curved]
                yield f"right of a {place}", common.adding(facts)


def _just_right(member: Polynomial, x: int, root: Case) -> Signs:
    while member and root.established(member) == 0:
        member = derivative(member, x)
    return ONLY[s] if (s := root.established(member)) else SATISFYING["!="]

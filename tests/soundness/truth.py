"""Whether what a certificate claims is true, by z3 and SymPy. Only the checker's readers are used, and no rule."""

import operator
import re
from fractions import Fraction
from itertools import pairwise

import sympy
import z3

from bkr_checker import Limits
from bkr_checker.formula import FORMULA
from bkr_checker.plain import read_plain
from bkr_checker.reading import read_statement
from bkr_checker.untrusted.hints import powers
from soundness.mutants import integer

RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne, ">=": operator.ge}
RELATIONS |= {">": operator.gt}
OPERATORS = {"+": z3.Sum, "*": z3.Product, "/": operator.truediv, "ite": z3.If, "not": z3.Not, "iff": operator.eq}
OPERATORS |= {"and": z3.And, "or": z3.Or}
EFFORT = 5_000_000  # in z3's own units, which do not depend on the machine


def variable(number):
    return z3.Real(f"x{number}")


def polynomial(terms):
    """The terms are pairs of a coefficient and the exponents by variable."""
    products = [
        [z3.RealVal(c), *(variable(x) for x, e in exponents.items() for _ in range(e))] for c, exponents in terms
    ]
    return z3.Sum(z3.RealVal(0), *map(z3.Product, products))


def written_terms(terms):
    powers = {m: re.findall(r"x([0-9]+)\^?([0-9]*)", m) for m in terms}
    return [(integer(c), {int(x): int(e or 1) for x, e in powers[m]}) for m, c in terms.items()]


def symbolic(terms):
    return sympy.Add(*(c * sympy.prod(sympy.Symbol(f"x{x}") ** e for x, e in m.items()) for c, m in terms))


def from_symbolic(p):
    terms = [(int(c), m.as_powers_dict()) for m, c in sympy.expand(p).as_coefficients_dict().items()]
    return polynomial((c, {int(x.name[1:]): e for x, e in exponents.items() if x != 1}) for c, exponents in terms)


def translate(node):
    if node.operator == "polynomial":
        return polynomial((c, powers(m)) for m, c in node.pair[0].items()) * z3.Q(1, node.pair[1][0])
    operands = list(map(translate, node.operands))
    if node.operator in RELATIONS:
        return RELATIONS[node.operator](*operands[:2])
    if node.operator == "exists":
        return exists(node.block, *operands)
    if node.operator == "^":
        return z3.Product(operands[:1] * node.operands[1].pair[0][0])
    return OPERATORS[node.operator](*operands)


def exists(block, body):
    return z3.Exists(list(map(variable, block)), body) if block else body


def is_valid(formula):
    """Whether it holds at every point, and for every meaning of division by zero."""
    for solver in z3.Then("simplify", "nlqsat").solver(), z3.Then("nnf", "qfnra-nlsat").solver(), z3.Solver():
        solver.set(rlimit=EFFORT)
        if (result := solver.check(z3.Not(formula))) != z3.unknown:
            return result == z3.unsat
    raise AssertionError(f"z3 cannot decide {formula}")


def fraction(pair):
    return Fraction(*map(integer, pair))


class Claims:
    """What one answer says."""

    def __init__(self, certificate, number):
        self.statement = read_statement(certificate["statement"], certificate["range"], Limits())
        self.answer, self.question = certificate["answers"][number], self.statement.questions[number]
        self.terms = list(map(written_terms, self.answer["polynomials"]))

    def root(self, chart, pair):
        """The one root of the chart's members that a pair stands for, as a SymPy number; else None."""
        lower, upper = map(fraction, pair)
        if lower == upper:
            return sympy.Rational(lower)
        members = [symbolic(self.terms[system["p"]]) for system in chart["systems"]]
        roots = {root for member in members for root in sympy.real_roots(member) if lower < root < upper}
        return roots.pop() if len(roots) == 1 else None

    def pin(self, x, chart, pair):
        """The formula that says x is the number that a pair stands for."""
        lower, upper = map(fraction, pair)
        if lower == upper:
            return x == z3.RealVal(lower)
        is_root = z3.Or([polynomial(self.terms[system["p"]]) == 0 for system in chart["systems"]])
        return z3.And(z3.substitute(is_root, (variable(chart["variable"]), x)), x > lower, x < upper)

    def holds_in_cells(self, chart, formulas):
        """Whether the points are numbers in rising order, and each formula holds in its cell."""
        roots = [self.root(chart, pair) for pair in chart["points"]]
        if None in roots or not all(left < right for left, right in pairwise(roots)):
            return False
        x, cells, before = variable(chart["variable"]), [], []
        for i, pair in enumerate(chart["points"]):
            end = z3.Real(f"r{i}")
            cells += [[*before, self.pin(end, chart, pair), x < end], [self.pin(x, chart, pair)]]
            before = [self.pin(end, chart, pair), x > end]
        return all(is_valid(z3.Implies(z3.And(c), f)) for c, f in zip([*cells, before], formulas, strict=True))

    def claim(self):
        """The block and body that a lemma without a quantifier is about."""
        if (text := self.answer["equivalent"]) is not None:
            differs = translate(self.question) != translate(read_plain("equivalent", text, FORMULA, self.statement))
            return [free.index for free in self.statement.free.values()], differs
        quantifier, _ = self.under_nots()
        pins = [self.pin(variable(v["variable"]), *self.place(v)) for v in self.answer["witness"]]
        return quantifier.block, z3.And(translate(quantifier.operands[0]), *pins)

    def under_nots(self):
        node, truth = self.question, True
        while node.operator == "not":
            node, truth = node.operands[0], not truth
        return node, truth

    def place(self, value):
        return None if value["chart"] is None else self.answer["charts"][value["chart"]], (
            value["lower"],
            value["upper"],
        )

    def answer_is_true(self):
        answer, truth = self.answer, self.answer["answer"] in ("true", "sat")
        if answer["equivalent"] is not None:
            return is_valid(z3.Not(self.claim()[1]))
        if answer["witness"] is not None:
            are_numbers = all(self.root(*self.place(value)) is not None for value in answer["witness"])
            return are_numbers and truth == self.under_nots()[1] and is_valid(exists(*self.claim()))
        question = translate(self.question)
        if answer["solutions"] is None:
            return is_valid(question if truth else z3.Not(question))
        formulas = [question if is_inside else z3.Not(question) for is_inside in answer["solutions"]["cells"]]
        return self.holds_in_cells(answer["charts"][0], formulas)

    def multiplicities_are_true(self):
        if (claimed := (self.answer["solutions"] or {}).get("multiplicities")) is None:
            return True
        difference = symbolic((c, powers(m)) for m, c in self.question.operands[2].pair[0].items())
        chart, roots = self.answer["charts"][0], sympy.real_roots(difference)
        return claimed == [roots.count(self.root(chart, pair)) for pair in chart["points"]]

    def rows_are_true(self, chart):
        columns = [polynomial(self.terms[index]) for index in chart["columns"]]
        rows = [[c * s > 0 if s else c == 0 for c, s in zip(columns, row, strict=True)] for row in chart["rows"]]
        return not rows or self.holds_in_cells(chart, map(z3.And, rows))

    def are_true(self):
        charts = self.answer["charts"]
        return self.answer_is_true() and self.multiplicities_are_true() and all(map(self.rows_are_true, charts))

    def assumed(self, assumptions):
        return z3.And([RELATIONS[a["relation"]](polynomial(self.terms[a["polynomial"]]), 0) for a in assumptions])

    def lemma_is_true(self, lemma):
        if lemma["quantifier"] is None:
            block, body = self.claim()
        else:
            quantifier = self.statement.quantifiers[lemma["quantifier"]]
            block, body = quantifier.block, translate(quantifier.operands[0])
        conclusion = exists(block, body) if lemma["holds"] else z3.Not(body)
        return is_valid(z3.Implies(self.assumed(lemma["assumptions"]), conclusion))


def is_true(certificate):
    """Whether all that `check` would print of it is true."""
    questions = read_statement(certificate["statement"], certificate["range"], Limits()).questions
    numbers = range(len(questions))
    return len(certificate["answers"]) == len(questions) and all(Claims(certificate, i).are_true() for i in numbers)

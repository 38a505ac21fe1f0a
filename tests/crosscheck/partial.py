"""Random formulas with poles and roots, and their exact three-valued truth by z3's algebraic numbers."""

from fractions import Fraction

import z3
from z3.z3num import Numeral, isolate_roots

from bkr_producer import AlgebraicNumber
from crosscheck.formulas import MEANINGS, RELATIONS


class PartialGenerator:
    """Trees as in `formulas`. A quantifier ranges over two terms, so that its value can be computed."""

    def __init__(self, random, roots):
        self.random, self.roots_left = random, roots

    def number(self):
        return Fraction(self.random.randint(-2, 3), self.random.choice([1, 1, 2]))

    def polynomial(self, names):
        name = self.random.choice(names)
        leading = self.random.choice([name, name, ("*", Fraction(-1), name), ("*", name, self.random.choice(names))])
        return ("+", leading, self.number())

    def term(self, names, depth):
        kind = self.random.random()
        if depth == 0:
            return self.polynomial(names)
        if kind < 0.5 and self.roots_left:
            self.roots_left -= 1
            return (
                self.random.choice(["sqrt", "sqrt", "sqrt", "cbrt"]),
                self.term(names, self.random.randrange(depth)),
            )
        if kind < 0.8:
            return ("/", self.random.choice([self.number(), self.polynomial(names)]), self.term(names, depth - 1))
        if kind < 0.87:
            return ("ite", self.atom(names, 1), self.term(names, depth - 1), self.number())
        return (self.random.choice("+*"), self.term(names, depth - 1), self.random.choice(names))

    def atom(self, names, depth):
        other = self.random.choice([self.number(), self.random.choice(names)])
        return (self.random.choice(RELATIONS), self.term(names, depth), other)

    def formula(self, names, size):
        kind = self.random.random()
        if size == 0:
            return self.atom(names, self.random.choice([1, 1, 2]))
        if kind < 0.25:
            return ("not", self.formula(names, size - 1))
        if kind < 0.55 and "t" not in names:
            domain = ("or", ("=", "t", self.number()), ("=", "t", ("+", names[0], self.number())))
            quantifier, connective = self.random.choice([("exists", "and"), ("forall", "->")])
            return (quantifier, "t", (connective, domain, self.formula([*names, "t"], size - 1)))
        connective = self.random.choice(["and", "or", "->", "<->"])
        return (connective, self.formula(names, size - 1), self.atom(names, 1))


def exact(number):
    if not isinstance(number, AlgebraicNumber):
        return Numeral(str(number))
    x = z3.Var(0, z3.RealSort())
    polynomial = z3.RealVal(0)
    for coefficient in reversed(number.coefficients):
        polynomial = polynomial * x + coefficient
    [root] = [root for root in isolate_roots(polynomial) if exact(number.lower) < root < exact(number.upper)]
    return root


def _any(truths):
    return True if True in truths else None if None in truths else False


def _not(truth):
    return None if truth is None else not truth


def _all(truths):
    return _not(_any([_not(truth) for truth in truths]))


def value_of(tree, values):
    """A number or a truth value; None where it is undefined."""
    if not isinstance(tree, tuple):
        return values[tree] if isinstance(tree, str) else exact(tree)
    operator, *operands = tree
    if operator in ("exists", "forall"):
        name, (_, (_, *equations), body) = operands
        truths = [value_of(body, {**values, name: value_of(term, values)}) for _, _, term in equations]
        return _any(truths) if operator == "exists" else _all(truths)
    parts = [value_of(operand, values) for operand in operands]
    if operator in ("and", "or"):
        return _all(parts) if operator == "and" else _any(parts)
    if operator == "->":
        return _any([_not(parts[0]), parts[1]])
    if operator == "ite":
        return None if parts[0] is None else parts[1] if parts[0] else parts[2]
    if any(part is None for part in parts):
        return None
    if operator == "/" and parts[1].is_zero() or operator == "sqrt" and parts[0].is_neg():
        return None
    if operator in ("sqrt", "cbrt"):
        return parts[0].root(2 if operator == "sqrt" else 3)
    return MEANINGS[operator](*parts)

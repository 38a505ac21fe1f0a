"""Random formulas as trees of tuples: (operator, operand, ...), with a name or a Fraction at each leaf."""

from fractions import Fraction

RELATIONS = ("<", "<=", "=", "!=", ">=", ">")


class Generator:
    """Favours the degenerate: small factors recur, so roots are shared or multiple, and coefficients vanish."""

    def __init__(self, random, names, branching=True):
        self.random, self.names, self.branching = random, list(names), branching
        self.factors = []

    def number(self):
        return Fraction(self.random.randint(-3, 3), self.random.choice([1, 1, 1, 2, 3]))

    def factor(self, names):
        usable = [factor for factor, needs in self.factors if needs <= set(names)]
        if usable and self.random.random() < 0.4:
            return self.random.choice(usable)
        most = 4 if len(self.names) == 1 else 2
        factor = self.number()
        for _ in range(self.random.randint(1, 3 if len(self.names) < 3 else 2)):
            monomial = self.number()
            for name in self.random.choices(names, k=self.random.randint(1, most)):
                monomial = ("*", monomial, name)
            factor = (self.random.choice("+-"), factor, monomial)
        self.factors.append((factor, set(names)))
        return factor

    def polynomial(self, names):
        kind, first = self.random.random(), self.factor(names)
        if kind < 0.2:
            return ("*", first, self.factor(names))
        if kind < 0.3:
            return ("^", first, Fraction(2))
        if kind < 0.4:
            # Identically zero in the last variable wherever the factor vanishes.
            return ("*", self.factor(names[:1]), ("-", names[-1], self.number()))
        if kind < 0.5:
            # A leading coefficient that vanishes.
            return ("+", ("*", ("-", names[0], self.number()), ("^", names[-1], Fraction(2))), first)
        return first

    def atom(self, names):
        left, right = self.polynomial(names), self.random.choice([Fraction(0), Fraction(0), self.number()])
        relation, kind = self.random.choice(RELATIONS), self.random.random() if self.branching else 1
        if kind < 0.05:
            left = ("abs", left)
        elif kind < 0.1:
            left = (self.random.choice(["min", "max"]), left, self.factor(names))
        elif kind < 0.13:
            left = ("ite", (">", self.factor(names), Fraction(0)), left, self.factor(names))
        elif kind < 0.2:
            divisor = self.factor(names)
            return ("and", ("!=", divisor, Fraction(0)), (relation, ("+", ("/", left, divisor), names[0]), right))
        return (relation, left, right)

    def body(self, names, size):
        if size <= 1:
            return self.atom(names)
        split = self.random.randint(1, size - 1)
        connective = self.random.choice(["and", "and", "or", "or", "->", "<->"])
        formula = (connective, self.body(names, split), self.body(names, size - split))
        return ("not", formula) if self.random.random() < 0.15 else formula

    def formula(self, free=0):
        """Quantifiers over all but the first `free` names, in a block, alternating, or inside connectives."""
        formula = self.body(self.names, self.random.randint(1, 4 if len(self.names) < 3 else 3))
        quantifier = self.random.choice(["forall", "exists"])
        for count in range(len(self.names), free, -1):
            if self.random.random() < 0.4:
                quantifier = self.random.choice(["forall", "exists"])
            formula = (quantifier, self.names[count - 1], formula)
            if count > 1 and self.random.random() < 0.2:
                formula = (self.random.choice(["and", "or", "<->"]), self.atom(self.names[: count - 1]), formula)
        return formula


class ExtremeGenerator(Generator):
    """Has huge, tiny and nearly equal coefficients, and more products of factors that hold them."""

    def __init__(self, random, names):
        super().__init__(random, names)
        # Around the ends of 32 and 64 bits, of a float's digits, and of its range.
        self.scale = random.choice([10**9, 2**31, 2**32, 2**53, 2**63, 2**64, 10**30, 10**160])

    def number(self):
        small, kind = super().number(), self.random.random()
        if kind < 0.25:
            return small * self.scale + self.random.randint(-1, 1)
        if kind < 0.4:
            return small / self.scale
        if kind < 0.6:
            return 1 + small / self.scale
        return small

    def polynomial(self, names):
        if self.random.random() < 0.6:
            return super().polynomial(names)
        # Factors that are alike but for one coefficient, so that their roots lie far apart or very near.
        first, other = self.random.choice(names), self.random.choice([*names, Fraction(1)])
        slope = self.number()
        slopes = [slope, self.random.choice([self.number(), slope + Fraction(1, self.scale), slope + 1])]
        return ("*", *(("-", first, ("*", number, other)) for number in slopes))


class ConstraintGenerator(Generator):
    """An `exists` of many small constraints, as the shortcuts like them: bounds, equations, roots and squares."""

    def linear(self, names):
        term = self.number()
        for name in self.random.sample(names, self.random.randint(1, 2)):
            term = ("+", term, ("*", Fraction(self.random.choice([-2, -1, 1, 1, 3])), name))
        return term

    def constraint(self, names):
        kind, name, zero = self.random.random(), self.random.choice(names), Fraction(0)
        relation = self.random.choice(RELATIONS)
        if kind < 0.25:
            return (self.random.choice([">", ">=", ">", "<="]), name, self.random.choice([zero, zero, self.number()]))
        if kind < 0.45:
            return (relation, self.linear(names), zero)
        if kind < 0.55:
            return ("and", (">=", name, zero), ("=", ("^", name, Fraction(2)), self.factor(names)))
        if kind < 0.7:
            squares = ("+", ("^", self.linear(names), Fraction(2)), ("^", self.factor(names), Fraction(2)))
            return (self.random.choice(["<", "<=", "="]), squares, self.number())
        if kind < 0.8:
            return ("or", self.constraint(names), self.constraint(names))
        return self.atom(names)

    def formula(self):
        formula = self.constraint(self.names)
        for _ in range(self.random.randint(2, 6)):
            formula = ("and", formula, self.constraint(self.names))
        if self.random.random() < 0.3:
            first, *rest = self.names
            return ("exists", first, ("and", self.atom([first]), ("exists", " ".join(rest), formula)))
        return ("exists", " ".join(self.names), formula)


def plain(tree):
    if not isinstance(tree, tuple):
        return tree if isinstance(tree, str) else f"({tree})"
    operator, *operands = tree
    parts = [plain(operand) for operand in operands]
    if operator in ("forall", "exists"):
        return f"({operator} {parts[0]}. {parts[1]})"
    if operator in ("not", "abs", "min", "max", "ite", "sqrt", "cbrt"):
        return f"({operator}({', '.join(parts)}))"
    return f"({parts[0]} {operator} {parts[1]})"


def smtlib(tree):
    """Standard SMT-LIB, without extensions."""
    if isinstance(tree, str):
        return tree
    if isinstance(tree, Fraction):
        magnitude = f"(/ {abs(tree.numerator)}.0 {tree.denominator}.0)"
        return f"(- {magnitude})" if tree < 0 else magnitude
    operator, *operands = tree
    parts = [smtlib(operand) for operand in operands]
    if operator in ("forall", "exists"):
        return f"({operator} ({' '.join(f'({name} Real)' for name in parts[0].split())}) {parts[1]})"
    if operator == "^":
        return f"(* 1.0 {' '.join([parts[0]] * int(operands[1]))})"
    if operator == "abs":
        return f"(let ((a {parts[0]})) (ite (>= a 0.0) a (- a)))"
    if operator in ("min", "max"):
        return f"(let ((a {parts[0]}) (b {parts[1]})) (ite ({'<' if operator == 'min' else '>'} a b) a b))"
    return f"({ {'->': '=>', '<->': '=', '!=': 'distinct'}.get(operator, operator) } {' '.join(parts)})"


MEANINGS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: a ** int(b),
    "<": lambda a, b: a < b,
    "<=": lambda a, b: a <= b,
    "=": lambda a, b: a == b,
    "!=": lambda a, b: a != b,
    ">=": lambda a, b: a >= b,
    ">": lambda a, b: a > b,
    "or": lambda a, b: a or b,
    "->": lambda a, b: not a or b,
    "<->": lambda a, b: a == b,
    "not": lambda a: not a,
    "ite": lambda condition, a, b: a if condition else b,
    "abs": abs,
    "min": min,
    "max": max,
}


def evaluate(tree, values):
    """The exact value of a tree without quantifiers."""
    if not isinstance(tree, tuple):
        return values[tree] if isinstance(tree, str) else tree
    operator, *operands = tree
    if operator == "and":  # its left side may guard a division
        return evaluate(operands[0], values) and evaluate(operands[1], values)
    return MEANINGS[operator](*(evaluate(operand, values) for operand in operands))

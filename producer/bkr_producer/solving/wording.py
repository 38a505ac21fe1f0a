"""Writes the values, conditions and shapes of a solved form in the plain language, as a textbook would."""

from collections.abc import Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpz

from ..algebra.polynomials import Polynomial, Ring
from ..answers.values import show_power, show_terms
from ..claims.fitting import is_boolean
from ..claims.printing import show_literal
from ..formulas.nodes import Atom, Equivalence, Junction, Node
from ..signs import AT_LEAST, AT_MOST, NEGATIVE, POSITIVE, SYMBOLS, mirrored
from .ratios import Ratio
from .shapes import Shape, Stretch
from .values import Value

# A coefficient with its monomial.
Term = tuple[fmpz, str]


class Wording:
    """Writes the parts of a solved form. In a product, the parameters stand first by name, and then the unknowns."""

    def __init__(self, ring: Ring, unknowns: Sequence[int]) -> None:
        self.ring, self.unknowns = ring, unknowns
        self.names = [variable.name for variable in ring.variables]
        self.order = sorted(range(len(self.names)), key=lambda v: (v in unknowns, self.names[v].lower(), v))

    # Polynomials, whose coefficients are integers.

    def _terms(self, polynomial: fmpq_mpoly) -> list[Term]:
        """The terms in the order of writing: by falling degree, first in the unknowns, and with b^2 before 4*a*c."""

        def rank(term: tuple[tuple[int, ...], fmpq]) -> tuple[int, ...]:
            powers = term[0]
            in_unknowns = sum(powers[unknown] for unknown in self.unknowns)
            return in_unknowns, sum(powers), max(powers), *(powers[variable] for variable in self.order)

        return [
            (coefficient.p, "*".join(show_power(self.names[v], int(powers[v])) for v in self.order if powers[v]))
            for powers, coefficient in sorted(polynomial.terms(), key=rank, reverse=True)
        ]

    def _expanded(self, polynomial: fmpq_mpoly) -> str:
        """The polynomial as a sum, which starts with a minus sign only if every term has one."""
        terms = self._terms(polynomial)
        first = next((place for place, (coefficient, _) in enumerate(terms) if coefficient > 0), 0)
        return show_terms([*terms[first : first + 1], *terms[:first], *terms[first + 1 :]])

    def _product(self, polynomial: fmpq_mpoly) -> str:
        """The polynomial as an operand of a product: factored, or as a sum in parentheses if that is shorter."""
        if len(polynomial) < 2:
            return self._expanded(polynomial)
        monomial, sums = polynomial, []
        for factor, exponent in polynomial.factor()[1]:
            if len(factor) > 1:
                factor *= 1 if self._terms(factor)[0][0] > 0 else -1
                monomial /= factor**exponent
                sums.append((factor, int(exponent)))
        for place, (factor, exponent) in enumerate(sums):
            if monomial.leading_coefficient() < 0 and exponent % 2 and min(factor.coeffs()) < 0:
                monomial, sums[place] = -monomial, (-factor, exponent)
        powers = sorted(show_power(f"({self._expanded(factor)})", exponent) for factor, exponent in sums)
        return min(_times(self._expanded(monomial), "*".join(powers)), f"({self._expanded(polynomial)})", key=len)

    # Values.

    def _over(self, top: str, bottom: fmpq_mpoly, root: str = "") -> str:
        """The text `top` divided by the polynomial, and by the text `root` if there is one."""
        text = _times(self._product(bottom), root)
        if text == "1":
            return top
        return f"{top}/({text})" if "*" in _outside_parentheses(text) else f"{top}/{text}"

    def _quotient(self, ratio: Ratio, above: str = "", below: str = "") -> str:
        """The ratio as a fraction, perhaps with the text of a radical as a factor above or below the line."""
        bottom = self._denominator(ratio)
        texts = []
        for side in [1, -1] if min(bottom.coeffs()) < 0 else [1]:
            top = self._product(side * ratio.top * bottom / ratio.bottom)
            texts.append(self._over(_times(top, above), side * bottom, below))
        return _unwrapped(min(texts, key=len))

    def _denominator(self, *ratios: Ratio) -> fmpq_mpoly:
        """The least common denominator of the ratios that leaves only integer coefficients above and below."""
        bottom = reduce(lambda f, g: f * g / f.gcd(g), [ratio.bottom for ratio in ratios])
        parts = [bottom, *(ratio.top * bottom / ratio.bottom for ratio in ratios)]
        bottom *= reduce(fmpz.lcm, [coefficient.q for part in parts for coefficient in part.coeffs()])
        return bottom if self._terms(bottom)[0][0] > 0 else -bottom

    def _root(self, radicand: Ratio, degree: int) -> str:
        """The radical as `sqrt(t)` or `cbrt(t)`, or else as a fractional power."""
        base, exponent = radicand.as_power(degree)
        text, function = self._quotient(base), {2: "sqrt", 3: "cbrt"}.get(degree)
        if function and exponent == 1 and function not in map(str.lower, self.names):
            return f"{function}({text})"
        return f"{text if text.isalnum() else f'({text})'}^({exponent}/{degree})"

    def _scaled_root(self, scale: Ratio, value: Value) -> str:
        """`scale` times the value's radical, with 1/sqrt(t) in place of sqrt(1/t)."""
        radicand = value.radicand
        if (radicand.top * self._denominator(radicand) / radicand.bottom).is_one():
            return self._quotient(scale, below=self._root(radicand.number(1) / radicand, value.degree))
        return self._quotient(scale, above=self._root(radicand, value.degree))

    def value(self, value: Value) -> str:
        """The value's text. Its centre and its radical share one denominator, unless they are shorter apart."""
        if value.degree == 1:
            return self._quotient(value.centre)
        if not value.centre:
            return self._scaled_root(value.scale, value)
        sign, size = ("-", -value.scale) if self._branch(value) < 0 else ("+", value.scale)
        bottom = self._denominator(value.centre, size)
        centre, scale = (part.top * bottom / part.bottom for part in (value.centre, size))
        root = _times(self._product(scale), self._root(value.radicand, value.degree))
        together = _unwrapped(self._over(f"({self._expanded(centre)} {sign} {root})", bottom))
        apart = f"{self._quotient(value.centre)} {sign} {self._scaled_root(size, value)}"
        if value.degree > 2 and sign == "+" and apart.startswith("-") and value.centre.is_number():
            return f"{self._scaled_root(size, value)} - {self._quotient(-value.centre)}"
        return min(together, apart, key=len)

    # Formulas.

    def literal(self, f: Polynomial, signs: int) -> str:
        """The literal's text, with terms moved to the right where that is usual, as in `x > 1/2` or `a = b`."""
        if is_boolean(f):
            return show_literal(f, signs)
        terms = self._terms(f.rational)
        polynomial = f.rational
        if terms[0][0] < 0:
            polynomial, terms, signs = -polynomial, self._terms(-polynomial), mirrored(signs)
        left, right = _unwrapped(self._product(polynomial)), "0"
        if f.degree == 1 and f.dense is not None:
            left, right = terms[0][1], str(fmpq(-f.dense[0], f.dense[1]))
        elif len(terms) == 2 and not terms[1][1]:
            left, right = show_terms(terms[:1]), str(-terms[1][0])
        elif len(terms) == 2 and terms[1][0] == -1 and terms[1][1] in self.names and f.degree > 1:
            left, right, signs = terms[1][1], show_terms(terms[:1]), mirrored(signs)
        elif f.degree == 1:
            left = show_terms(term for term in terms if term[0] > 0)
            right = show_terms((-coefficient, monomial) for coefficient, monomial in terms if coefficient < 0)
        return f"{left} {SYMBOLS[signs]} {right}"

    def conjuncts(self, parts: Sequence[Node]) -> list[str]:
        """The texts of the conjuncts, the simplest first. Two bounds on a variable make a chain such as `0 < a < 1`."""
        texts: list[str] = []
        bounds: dict[int, tuple[int, Atom]] = {}
        for part in sorted(parts, key=_rank):
            text = self.formula(part, True)
            if isinstance(part, Atom) and self._is_bound(part):
                place, other = bounds.setdefault(part.variables, (len(texts), part))
                if (other.signs | part.signs) & (POSITIVE | NEGATIVE) == POSITIVE | NEGATIVE and other is not part:
                    lower, upper = (part, other) if part.signs & POSITIVE else (other, part)
                    end = self.formula(lower, True).split()[-1]
                    texts[place] = f"{end} {SYMBOLS[mirrored(lower.signs)]} {self.formula(upper, True)}"
                    del bounds[part.variables]
                    continue
            texts.append(text)
        return texts

    def _is_bound(self, literal: Atom) -> bool:
        """Whether the literal is an inequality between one real variable and a number."""
        is_simple = literal.polynomial.degree == literal.variables.bit_count() == 1
        return (
            is_simple
            and not is_boolean(literal.polynomial)
            and literal.signs in (NEGATIVE, AT_MOST, AT_LEAST, POSITIVE)
        )

    def formula(self, node: Node, is_operand: bool = False) -> str:
        """The text of a formula of polynomial comparisons. `true` and `false` may occur only as the whole formula."""
        if isinstance(node, Atom):
            return self.literal(node.polynomial, node.signs)
        if isinstance(node, Equivalence):
            texts, connective = [self.formula(side, True) for side in (node.left, node.right)], "<->"
        elif not isinstance(node, Junction):
            raise ValueError("a condition has only polynomials")
        elif len(node.operands) == 1:
            return self.formula(node.operands[0], is_operand)
        elif node.decisive:
            texts, connective = [self.formula(operand, True) for operand in sorted(node.operands, key=_rank)], "or"
        else:
            texts, connective = self.conjuncts(node.operands), "and"
        if not texts:
            return "false" if connective == "or" else "true"
        return joined(texts, connective, is_operand)

    def shape(self, shape: Shape) -> list[str]:
        """The texts of the conjuncts that say where the unknown lies. There are none if it may have any value."""
        stretches = list(shape.stretches)
        if shape.is_finite and not all(value.radicand.is_number() for value in shape.values()):
            stretches.sort(key=lambda stretch: self._branch(stretch.values()[0]))
        alternatives = [self._stretch(stretch, self.names[shape.unknown]) for stretch in stretches]
        if len(alternatives) > 1:
            alternatives = [[joined([joined(texts, "and", True) for texts in alternatives], "or", True)]]
        return [*alternatives[0], *(self.literal(f, signs) for f, signs in shape.implicit)]

    def _branch(self, value: Value) -> int:
        """The sign that is written before the value's radical, or 0 if it has none."""
        scale = value.scale.top * self._denominator(value.scale) / value.scale.bottom
        return (1 if self._terms(scale)[0][0] > 0 else -1) if value.scale else 0

    def _stretch(self, stretch: Stretch, name: str) -> list[str]:
        """The texts of the conjuncts which say that the unknown `name` lies in the stretch."""
        if stretch.point:
            return [f"{name} = {self.value(stretch.point)}"]
        texts = [f"{name} != {self.value(hole)}" for hole in stretch.holes]
        after, before = "=" * stretch.has_lower, "=" * stretch.has_upper
        if stretch.lower and stretch.upper:
            return [f"{self.value(stretch.lower)} <{after} {name} <{before} {self.value(stretch.upper)}", *texts]
        if stretch.lower:
            return [f"{name} >{after} {self.value(stretch.lower)}", *texts]
        return [f"{name} <{before} {self.value(stretch.upper)}", *texts] if stretch.upper else texts


def joined(texts: Sequence[str], connective: str, is_operand: bool = False) -> str:
    """The texts joined by the connective, in parentheses if they are several and make an operand."""
    text = f" {connective} ".join(texts)
    return f"({text})" if is_operand and len(texts) > 1 else text


def _rank(node: Node) -> tuple[bool, int, int, int]:
    """A key that sorts comparisons before compound formulas, and then by the number of variables and the degree."""
    degree = node.polynomial.degree if isinstance(node, Atom) else 0
    return not isinstance(node, Atom), node.variables.bit_count(), degree, node.variables


def _times(first: str, second: str) -> str:
    """The product of two texts, without a first factor of 1 or a second that is empty."""
    if not second:
        return first
    return first[:-1] + second if first in ("1", "-1") else f"{first}*{second}"


def _outside_parentheses(text: str) -> str:
    """The text with every parenthesised part removed."""
    depth, outside = 0, ""
    for character in text:
        depth += character == "("
        outside += "" if depth else character
        depth -= character == ")"
    return outside


def _unwrapped(text: str) -> str:
    """The text without parentheses that enclose all of it."""
    return text if _outside_parentheses(text) else text[1:-1]

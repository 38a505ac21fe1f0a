"""Root systems: Tarski queries, and the base, combine and reduce steps."""

from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import prod
from operator import mul

from ..polynomial import Polynomial, add, product, sign
from ..records import Division, Index, Query, Step, System, Terms
from ..untrusted import hints
from . import check_each, lookup, require
from .signs import Case, Trimmed


class CheckedSystem:
    """A root system in the variable x, under the assumptions in `case`. The arguments and the result pickle."""

    def __init__(self, x: int, case: Case, system: System) -> None:
        self.x, self.case, self.limits, self.p = x, case, case.context.limits, case.context.polynomial(system.p)
        self.p_index, self.trimmed = system.p, case.trim(self.p, x)
        require(self.trimmed.degree >= 0, "leading", "the trimmed p is zero")
        self.queries: dict[tuple[int, ...], tuple[int, int]] = {}  # by factors, the value and the final degree
        self.sequences: dict[tuple[int, ...], list[Trimmed]] = {}
        self.steps: list[Step] = []
        check_each("queries", self.check_query, system.queries)
        self.sequences.clear()  # they are large, and only `split` needs them
        check_each("steps", self.check_step, system.steps)
        require(self.steps and self.steps[-1].kind == "reduce", "system", "the last step is not a reduce step")

    def check_query(self, query: Query) -> None:
        factors = [self.case.context.polynomial(index) for index in query.factors]
        if query.sequence is None:
            sequence = self.check_split(query, factors)
        else:
            sequence = self.sequences[tuple(query.factors)] = self.check_sequence_end(query.sequence, factors)
            self.check_query_value(query, sequence)
        self.queries[tuple(query.factors)] = query.value, sequence[-1].degree

    def find_query(self, factors: list[Index]) -> tuple[int, int]:
        require((key := tuple(sorted(factors))) in self.queries, "query", f"no query has the factors {list(key)}")
        return self.queries[key]

    def check_sequence_end(self, divisions: list[Division], factors: list[Polynomial]) -> list[Trimmed]:
        """Replay the sequence, and return the f(0), f(1), ... that are not zero."""
        first = product([self.trimmed.polynomial.derivative(self.x).scale(-1), *factors], self.limits)
        sequence = [self.trimmed]
        check_each("sequence", partial(self.check_remainder, first, sequence), divisions)
        require(sequence[-1].degree <= 0, "sequence-end", "the sequence stops early")
        return [f for f in sequence if f.polynomial]

    def check_multiplier(self, terms: Terms) -> Polynomial:
        multiplier = self.case.context.load(terms)
        require(not multiplier.derivative(self.x), "multiplier", "a or b mentions the variable")
        require(self.case.established(multiplier) == 1, "multiplier", "a or b does not have the established sign +")
        return multiplier

    def check_remainder(self, first: Polynomial, sequence: list[Trimmed], division: Division) -> None:
        """Extend the sequence by one. Before it stands f(-1), which is `first`."""
        previous, current = sequence[-2].polynomial if sequence[1:] else first, sequence[-1]
        require(current.degree > 0, "sequence-end", "the sequence goes on after its end")
        a, b = self.check_multiplier(division.a), self.check_multiplier(division.b)
        quotient = self.case.context.load(division.quotient)
        difference = add(quotient.times(current.polynomial, self.limits), a.scale(-1).times(previous, self.limits))
        if b.is_constant():  # always so in one variable, where multiplying back would be the bottleneck
            parts = {m: divmod(c, b[0]) for m, c in difference.items()}
            require(not any(left for _, left in parts.values()), "remainder", "b does not divide exactly")
            remainder = Polynomial({m: c for m, (c, _) in parts.items()})
        else:
            remainder = self.case.context.load(hints.quotient(difference.items(), b.items(), self.limits))
            require(remainder.times(b, self.limits) == difference, "remainder", "b does not divide exactly")
        sequence.append(self.case.trim(remainder, self.x))
        require(sequence[-1].degree < current.degree, "remainder", "the degree does not fall")

    def check_query_value(self, query: Query, sequence: list[Trimmed]) -> None:
        value = sum((f.far_left != g.far_left) - (f.far_right != g.far_right) for f, g in pairwise(sequence))
        require(query.value == value, "query-value", f"the sequence gives the value {value}")

    def check_split(self, query: Query, factors: list[Polynomial]) -> list[Trimmed]:
        """Return the earlier query's sequence."""
        others = tuple(index for index, f in zip(query.factors, factors, strict=True) if f.total_degree() != 1)
        require(others in self.sequences, "split", "no earlier query with a sequence has just the other factors")
        sequence = self.sequences[others]
        involved = [self.p, *factors, *[f.polynomial for f in sequence]]
        require(all(f.variables() <= {self.x} for f in involved), "split", "a polynomial has another variable")
        linear = [(int(f[max(f)]), int(f.get(0, 0))) for f in factors if f.total_degree() == 1]
        roots = sorted(Fraction(-b, a) for a, b in linear)
        rows = [[f.polynomial.sign_at(root, self.limits) for f in sequence] for root in roots]
        require(all(row[0] for row in rows), "split", "a linear factor shares a root with p")
        rows = [[f.far_left for f in sequence], *rows, [f.far_right for f in sequence]]
        changes = [sum(s != t for s, t in pairwise(filter(None, row))) for row in rows]
        value = sum((-1) ** (len(roots) - j) * (left - right) for j, (left, right) in enumerate(pairwise(changes)))
        value *= prod(sign(a) for a, _ in linear)
        require(query.value == value, "split", f"the earlier sequence gives the value {value}")
        return sequence

    def check_step(self, step: Step) -> None:
        rule = {"base": self.check_base, "combine": self.check_combine, "reduce": self.check_reduce}[step.kind]
        rule(step, [lookup(self.steps, child, "earlier step") for child in step.of])
        if step.kind != "combine":
            self.check_matrix(step)
            self.check_inverse(step)
        self.steps.append(step)

    def check_base(self, step: Step, children: list[Step]) -> None:
        require(len(step.polynomials) == 1 and not children, "base", "a base step has one polynomial and no child")
        self.case.context.polynomial(step.polynomials[0])
        if (step.signs, step.subsets) == ([[1], [-1]], [[], [0]]):
            (_, alone), (_, with_q) = self.find_query([]), self.find_query(step.polynomials)
            require(alone == with_q, "coprime", "p and q have a common factor")
        else:
            require((step.signs, step.subsets) == ([[1], [0], [-1]], [[], [0], [0, 0]]), "base", "neither form fits")

    def check_combine(self, step: Step, children: list[Step]) -> None:
        # Sizes come first, so that a small step cannot ask for a huge product.
        require(len(step.signs) == prod(len(c.signs) for c in children), "combine", "wrong number of candidates")
        require(len(step.polynomials) == sum(len(c.polynomials) for c in children), "combine", "wrong length")
        polynomials, subsets = list[int](), [list[int]()] if step.signs else []
        signs = subsets
        for child in children:
            subsets = [s + [k + len(polynomials) for k in t] for s in subsets for t in child.subsets]
            signs, polynomials = [[*s, *t] for s in signs for t in child.signs], [*polynomials, *child.polynomials]
        require((step.polynomials, step.subsets, step.signs) == (polynomials, subsets, signs), "combine", "wrong lists")
        self.check_mixed_product(step, children)

    def check_mixed_product(self, step: Step, children: list[Step]) -> None:
        require(step.denominator == prod(c.denominator for c in children), "mixed-product", "wrong denominator")
        for name in "matrix", "inverse":
            require(sum(map(len, getattr(step, name))) == len(step.signs) ** 2, "mixed-product", "a size is wrong")
            kronecker = [[1]] if step.signs else []
            for child in children:
                kronecker = [[a * b for a in r for b in s] for r in kronecker for s in getattr(child, name)]
            require(getattr(step, name) == kronecker, "mixed-product", f"the {name} is not the Kronecker product")

    def check_equation(self, step: Step, child: Step) -> None:
        require(len(step.counts) == len(child.signs), "equation", "there is not one count for each candidate")
        values = [self.find_query([child.polynomials[k] for k in subset])[0] for subset in child.subsets]
        products = [sum(map(mul, row, step.counts)) for row in child.matrix]
        require(products == values, "equation", "the matrix times the counts is not the values of the queries")

    def check_reduce(self, step: Step, children: list[Step]) -> None:
        require(len(children) == 1, "equation", "a reduce step has one child")
        self.check_equation(step, child := children[0])
        require(step.polynomials == child.polynomials, "reduce", "the polynomials are not those of the child")
        occurring = [signs for signs, count in zip(child.signs, step.counts, strict=True) if count]
        require(step.signs == occurring, "reduce", "the signs are not the candidates with a count")
        require(all(s in child.subsets for s in step.subsets), "reduce", "a subset is not one of the child's")

    def check_matrix(self, step: Step) -> None:
        require(len(step.subsets) == len(step.signs), "matrix", "there are not as many subsets as candidates")
        expected = [[prod([signs[k] for k in subset]) for signs in step.signs] for subset in step.subsets]
        require(step.matrix == expected, "matrix", "the matrix does not belong to the subsets and signs")

    def check_inverse(self, step: Step) -> None:
        require(step.denominator > 0, "inverse", "the denominator is not positive")
        require(list(map(len, step.inverse)) == list(map(len, step.matrix)), "inverse", "its shape is not the matrix's")
        columns = list(zip(*step.inverse, strict=True))
        for i, row in enumerate(step.matrix):
            expected = [step.denominator if i == j else 0 for j in range(len(columns))]
            require([sum(map(mul, row, c)) for c in columns] == expected, "inverse", "it does not invert the matrix")

"""The base, combine and reduce steps of BKR (spec/certificate.md, "Steps").

Every checked step has two properties. Its candidates include the signs at every real root of p. Its matrix is the one
that belongs to its subsets and candidates, and is invertible.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product, zip_longest
from math import prod
from operator import mul

from .errors import lookup, require
from .limits import length
from .queries import Queries
from .records import Step
from .table import Table

Row = Sequence[int]


class Steps:
    """The checked steps of one root system."""

    def __init__(self, queries: Queries, table: Table) -> None:
        self._queries = queries
        self._table = table
        self._checked: list[Step] = []

    def check(self, step: Step) -> None:
        """Establish the two properties for one more step, whose children are earlier ones."""
        children = [lookup(self._checked, index, "earlier step") for index in step.of]
        self._pay(step, children)
        if step.kind == "base":
            self._check_base(step)
        elif step.kind == "combine":
            _check_combine(step, children)
            _check_mixed_product(step, children)
        else:  # the third kind is "reduce"
            require(len(children) == 1, "equation", "a reduce step has one child")
            self._check_equation(step, children[0])
            _check_reduce(step, children[0])
        self._checked.append(step)

    def _check_base(self, step: Step) -> None:
        """Rule `base`: the candidates are all three signs of one polynomial, or the two that `coprime` leaves."""
        require(not step.of, "base", "a base step has no child")
        require(not step.counts, "base", "a base step has no counts")
        require(len(step.polynomials) == 1, "base", "a base step has one polynomial")
        self._table.polynomial(step.polynomials[0])
        if step.signs == [[1], [-1]] and step.subsets == [[], [0]]:
            self._check_coprime(step)
        else:
            has_all_signs = step.signs == [[1], [0], [-1]] and step.subsets == [[], [0], [0, 0]]
            require(has_all_signs, "base", "neither form fits")
        _check_matrix(step)
        _check_inverse(step)

    def _check_coprime(self, step: Step) -> None:
        """Rule `coprime`: q is 0 at no root of p, for there gcd(p, p′q) would gain a factor over gcd(p, p′)."""
        alone = self._queries.find([])
        with_q = self._queries.find(step.polynomials)
        require(alone.final_degree == with_q.final_degree, "coprime", "p and q have a common factor")

    def _check_equation(self, step: Step, child: Step) -> None:
        """Rule `equation`: the counts solve the child's equation. It has one solution, so they are the true counts."""
        require(len(step.counts) == len(child.signs), "equation", "there is not one count for each candidate")
        queries = [self._queries.find(child.polynomials[k] for k in subset) for subset in child.subsets]
        values = [query.value for query in queries]
        products = [_dot(row, step.counts) for row in child.matrix]
        require(products == values, "equation", "the matrix times the counts is not the values of the queries")

    def _pay(self, step: Step, children: list[Step]) -> None:
        """Pay for reading the children, and for the products that give the step's matrices or test them."""
        budget = self._table.budget
        for record in [step, *children]:  # each candidate meets each row, and each position in a list
            positions = sum(map(len, record.subsets)) + len(record.polynomials)
            budget.spend((1 + len(record.signs)) * (1 + len(record.signs) + positions))
        size = 1 + len(step.signs)
        if step.kind == "combine":  # each entry is a product of one entry from each child
            bits = [_longest_entry(child) for child in children]
            budget.spend(size**2 * sum(map(length, bits)) * length(sum(bits)))
        else:  # the matrix times its inverse
            budget.spend(size**3 * length(_longest_entry(step)))


def _check_combine(step: Step, children: list[Step]) -> None:
    """Rule `combine`: each candidate joins one of each child's, and so does each subset."""
    require(not step.counts, "combine", "a combine step has no counts")
    polynomials = chain.from_iterable(child.polynomials for child in children)
    require(_are_equal(step.polynomials, polynomials), "combine", "the polynomials are not the children's")
    candidates = _joined([child.signs for child in children])
    require(_are_equal(step.signs, candidates), "combine", "the candidates are not the children's, joined")
    subsets = _joined(_shifted_subsets(children))
    require(_are_equal(step.subsets, subsets), "combine", "the subsets are not the children's, joined")


def _check_mixed_product(step: Step, children: list[Step]) -> None:
    """Rule `mixed-product`: both matrices are Kronecker products. So they are inverse, without being multiplied."""
    denominator = prod(child.denominator for child in children)
    require(step.denominator == denominator, "mixed-product", "wrong denominator")
    matrix = _kronecker([child.matrix for child in children])
    require(_are_equal(step.matrix, matrix), "mixed-product", "the matrix is not the Kronecker product")
    inverse = _kronecker([child.inverse for child in children])
    require(_are_equal(step.inverse, inverse), "mixed-product", "the inverse is not the Kronecker product")


def _check_reduce(step: Step, child: Step) -> None:
    """Rule `reduce`: just the candidates that no root has are dropped."""
    require(step.polynomials == child.polynomials, "reduce", "the polynomials are not those of the child")
    occurring = [signs for signs, count in zip(child.signs, step.counts, strict=True) if count != 0]
    require(step.signs == occurring, "reduce", "the signs are not the candidates with a count")
    are_inherited = set(map(tuple, step.subsets)) <= set(map(tuple, child.subsets))
    require(are_inherited, "reduce", "a subset is not one of the child's")
    _check_matrix(step)
    _check_inverse(step)


def _check_matrix(step: Step) -> None:
    """Rule `matrix`: an entry is the sign that a subset's product has under a candidate."""
    require(len(step.subsets) == len(step.signs), "matrix", "there are not as many subsets as candidates")
    rows = ([prod([candidate[k] for k in subset]) for candidate in step.signs] for subset in step.subsets)
    require(_are_equal(step.matrix, rows), "matrix", "the matrix does not belong to the subsets and signs")


def _check_inverse(step: Step) -> None:
    """Rule `inverse`: the matrix is invertible."""
    require(step.denominator > 0, "inverse", "the denominator is not positive")
    has_same_shape = list(map(len, step.inverse)) == list(map(len, step.matrix))
    require(has_same_shape, "inverse", "its shape is not the matrix's")
    columns = list(zip(*step.inverse, strict=True))
    for i, row in enumerate(step.matrix):
        products = [_dot(row, column) for column in columns]
        identity_row = [step.denominator if j == i else 0 for j in range(len(columns))]
        require(products == identity_row, "inverse", "it does not invert the matrix")


def _are_equal(written: Iterable[object], expected: Iterable[object]) -> bool:
    """Whether two lists are equal. `zip` would overlook a tail.

    It stops at the first difference, so a small step cannot cause a huge list.
    """
    return all(item == wanted for item, wanted in zip_longest(written, expected))


def _joined(lists: Sequence[Sequence[Row]]) -> Iterator[list[int]]:
    """For each choice of one row from each list, the rows joined. The last list's index runs fastest."""
    for choice in product(*lists):
        yield list(chain.from_iterable(choice))


def _kronecker(matrices: Sequence[Sequence[Row]]) -> Iterator[list[int]]:
    """The rows of the Kronecker product."""
    for choice in product(*matrices):
        row = [1]
        for factor in choice:
            row = [left * right for left in row for right in factor]
        yield row


def _shifted_subsets(children: list[Step]) -> list[list[Row]]:
    """Each child's subsets, as positions among the polynomials of all the children."""
    shifted: list[list[Row]] = []
    offset = 0
    for child in children:
        shifted.append([[offset + position for position in subset] for subset in child.subsets])
        offset += len(child.polynomials)
    return shifted


def _dot(left: Row, right: Row) -> int:
    """The scalar product of two rows, whose lengths are known to agree."""
    total: int = sum(map(mul, left, right))
    return total


def _longest_entry(step: Step) -> int:
    """The bits of the longest number in a step."""
    return max(map(int.bit_length, chain([step.denominator], *step.inverse)))

"""Takes a question to the text of its solved form: eliminates quantifiers, finds the cases, and words them."""

from collections.abc import Sequence
from contextlib import suppress

from attrs import frozen

from .. import syntax
from ..algebra.budget import Exhausted
from ..answers.solved import SolvedCase, SolvedForm
from ..claims.printing import show_formula
from ..definedness import Definedness
from ..formulas.nodes import Node, Quantified, conjuncts_of, junction
from ..prover import Prover
from .cases import Case
from .conditions import Condition, Conditions, Undefined
from .systems import polished, solved
from .values import Value
from .wording import Wording, joined

# In the units of `Budget`.
REORDERING_WORK = 500_000


@frozen
class Found:
    """A solved form that is not yet proved, with the other texts that its proof needs."""

    form: SolvedForm
    plain: str  # an equivalent that only compares polynomials
    undefined: str | None  # where the question is undefined, if anywhere


class Search:
    """The search for the solved form of the prover's question."""

    def __init__(self, prover: Prover, unknowns: Sequence[syntax.Variable]) -> None:
        self.question, self.compiler, ring = prover.question, prover.compiler, prover.ring
        self.conditions = Conditions(prover.solver)
        self.unknowns = [ring.index[unknown] for unknown in unknowns]
        self.wording = Wording(ring, self.unknowns)

    def run(self) -> Found:
        """The solved form. If the question is undefined somewhere, it is that of where the question is surely true."""
        compiled, formula = self.compiler.formula, self.question.formula
        given, undefined = self._assumptions(compiled(formula)), None
        try:
            plain = self._plain(compiled(formula), given)
        except Undefined:
            translation = Definedness(self.question.quantifiers)
            surely = translation.surely(formula)
            plain = self._plain(compiled(surely), given)
            where = compiled(syntax.And([translation.possibly(formula), syntax.Not(surely)]))
            undefined = self.wording.formula(junction(False, self.conditions.fitted(where, [])))
        cases = [polished(case, self._length, self.conditions) for case in self._cases(plain, given)]
        return Found(self._worded(cases), self.wording.formula(plain), undefined)

    def _cases(self, formula: Node, given: Condition) -> list[Case]:
        """The formula's cases, with the unknowns in the order given, unless only a rotation of it solves them all."""
        cases = solved(formula, self.unknowns, given, self.conditions)
        for start in range(1, len(self.unknowns)) if _is_implicit(cases) else []:
            with suppress(Exhausted), self.conditions.ring.budget.limited(REORDERING_WORK):
                others = solved(formula, self.unknowns[start:] + self.unknowns[:start], given, self.conditions)
                if not _is_implicit(others):
                    return others
        return cases

    def _length(self, value: Value) -> int:
        return len(self.wording.value(value))

    def _assumptions(self, formula: Node) -> Condition:
        """The conjuncts that compare polynomials in the parameters alone. The cases start from these as they stand."""
        others = sum(1 << unknown for unknown in self.unknowns)
        if isinstance(formula, Quantified) and formula.positive:
            others, formula = others | formula.block.mask, formula.block.body
        return [part for part in conjuncts_of(formula) if not part.variables & others and _is_plain(part)]

    def _plain(self, formula: Node, given: Condition) -> Node:
        """An equivalent that only compares polynomials: the formula itself, or one from quantifier elimination."""
        return formula if _is_plain(formula) else junction(False, self.conditions.fitted(formula, given))

    def _worded(self, cases: list[Case]) -> SolvedForm:
        """The cases as text. Those with the same condition and the same arbitrary unknowns share a line."""
        wording = self.wording
        groups: dict[tuple[tuple[str, ...], tuple[str, ...]], list[list[str]]] = {}
        for case in cases:
            free = tuple(wording.names[shape.unknown] for shape in case.shapes if shape.is_free)
            solution = [text for shape in case.shapes for text in wording.shape(shape)]
            groups.setdefault((tuple(wording.conjuncts(case.condition)), free), []).append(solution)
        lines = []
        for (condition, free), solutions in groups.items():
            if condition and len(solutions) > 1:
                solutions = [[joined([joined(texts, "and", True) for texts in solutions], "or", True)]]
            lines += [SolvedCase.of([*condition, *solution], free) for solution in solutions]
        implicit = {
            (wording.names[shape.unknown], f.degrees()[shape.unknown]): None
            for case in cases
            for shape in case.shapes
            for f, _ in shape.implicit
        }
        return SolvedForm(tuple(wording.names[unknown] for unknown in self.unknowns), tuple(lines), tuple(implicit))


def _is_implicit(cases: list[Case]) -> bool:
    """Whether some case leaves a polynomial unsolved."""
    return any(shape.implicit for case in cases for shape in case.shapes)


def _is_plain(formula: Node) -> bool:
    """Whether the formula is made of comparisons of polynomials alone, and is no constant."""
    return show_formula(formula) not in (None, "true", "false")

"""Answers a question in several free variables by quantifier elimination.

The answer is an equivalent without quantifiers. Where it applies, it also has a formula for the points at which the
question is undefined, and the list of the solutions if they are finitely many.
"""

from attrs import evolve

from .. import syntax
from ..algebra.budget import Exhausted
from ..answers.values import Number
from ..bkr.reasons import Lemma
from ..definedness import Definedness
from ..formulas.compiler import Compiler
from ..formulas.nodes import Block, Node, equivalence, junction
from ..limits import Limits
from ..reading.plain import read_plain
from ..signs import ZERO
from ..ways.solver import Model, Solver
from .charts import Root
from .elimination import Elimination
from .points import Listing, list_points
from .proof import Proof
from .restating import Restatement, restate

WORK_PER_MILLISECOND = 1000
# From so many unknowns on, covering lists solutions slowly.
MANY_UNKNOWNS = 3
# With longer numbers than this, it gets only one such part of the work that the limit allows.
FEW_BITS, SHORT_SHARE = 32, 50


class EquivalentProver:
    """Finds and proves the equivalent of one question.

    After `prove`, `points` has the solutions if they were listed, and `points_unsettled` says if listing met its limit.
    """

    def __init__(self, question: syntax.Question, compiler: Compiler, solver: Solver, limits: Limits) -> None:
        self.question, self.compiler, self.solver, self.limits = question, compiler, solver, limits
        self.free = [solver.ring.index[variable] for variable in question.free]
        self.names = [variable.name for variable in question.free]
        self.truth = question.formula
        self.undefined: syntax.Formula | None = None
        self.points: list[dict[str, Number]] | None = None
        self.points_unsettled = False

    def prove(self) -> Proof:
        """The equivalent with its proof. If the question is undefined somewhere, it says where that is surely true."""
        restated = restate(self.compiler.formula(self.truth), self.solver)
        proof = self._eliminate(self.truth, restated)
        if proof.reason.pole:
            translation = Definedness(self.question.quantifiers)
            self.truth = translation.surely(self.question.formula)
            self.undefined = syntax.And([translation.possibly(self.question.formula), syntax.Not(self.truth)])
            proof = self._certify(self._equivalent(self.truth), self._equivalent(self.undefined), None)
        if proof.equivalent == "false":
            self.points = []
        if proof.equivalent in ("true", "false") or any(variable.boolean for variable in self.question.free):
            return proof
        try:
            with self.solver.ring.budget.limited(self._listing_work(restated)):
                return self._with_points(proof)
        except Exhausted:
            self.points_unsettled = True
            return proof

    def _listing_work(self, system: Restatement | None) -> int:
        """The budget for listing the solutions.

        It is small for nonlinear equations in many unknowns with long numbers, which covering solves at once or never.
        """
        work = self.limits.listing * WORK_PER_MILLISECOND
        if system is None or len(self.free) < MANY_UNKNOWNS:
            return work
        equations = [f for f, signs in system.literals.items() if signs == ZERO and f.degree > 1]
        is_long = any(c.bit_length() > FEW_BITS for f in equations for c in f.terms.values())
        return work // SHORT_SHARE if is_long else work

    def _listed(self, proof: Proof, listing: Listing) -> Proof:
        """The proof with the listed solutions added. They are also kept in `points`."""
        self.points = [dict(zip(self.names, map(Root.exact, point), strict=True)) for point in listing.points()]
        return evolve(proof, charts=listing.charts, points=listing.places)

    def _eliminate(self, formula: syntax.Formula, restated: Restatement | None = None) -> Proof:
        """A short equivalent of the formula with its proof, which has a pole if the formula is undefined somewhere."""
        negation = self.compiler.formula(formula, False)
        return Elimination(self.compiler.formula(formula), negation, self.free, self.solver).prove(restated)

    def _equivalent(self, formula: syntax.Formula) -> str:
        """The text of an equivalent, for a formula that is defined everywhere."""
        return str(self._eliminate(formula).equivalent)

    def _with_points(self, proof: Proof) -> Proof:
        """A new proof that also lists the solutions, or the same one if they are infinitely many.

        Rational solutions, written as equations, replace the equivalent if there is only one or if that is no longer.
        """
        text = str(proof.equivalent)
        listing = list_points(self.compiler.formula(self._read(text)), self.free, self.solver)
        if listing is None:
            return proof
        solved = self._solved_form(listing)
        if solved and (len(listing.places) == 1 or len(solved) <= len(text)):
            text = solved
        return self._listed(self._certify(text, proof.undefined, listing), listing)

    def _solved_form(self, listing: Listing) -> str | None:
        """The points as a disjunction such as `(x = 1 and y = 2) or (x = 2 and y = 1)`, if they are all rational."""
        points = listing.points()
        if any(root.lower != root.upper for point in points for root in point):
            return None
        texts = []
        for point in points:
            texts.append(" and ".join(f"{name} = {root.lower}" for name, root in zip(self.names, point, strict=True)))
        return texts[0] if len(texts) == 1 else " or ".join(f"({text})" for text in texts)

    def _certify(self, text: str, undefined_text: str | None, listing: Listing | None) -> Proof:
        """Prove the whole answer, by refuting that the equivalent, the undefined set or the list is wrong somewhere."""
        compiled = self.compiler.formula
        equivalent = self._read(text)
        faults: list[Node] = [compiled(syntax.Iff(self.truth, equivalent), False)]
        if self.undefined and undefined_text:
            faults.append(compiled(syntax.Iff(self.undefined, self._read(undefined_text)), False))
        if listing:
            faults.append(equivalence(compiled(equivalent), listing.elsewhere()))
        claim = Block(None, self.free, junction(True, faults))
        refutation = self._along(listing.order, claim) if listing else self.solver.find(claim, self.solver.origin)
        if isinstance(refutation, Model):
            raise RuntimeError("the answer is not equivalent to the formula")
        return Proof("equivalent", refutation.as_reason(), equivalent=text, undefined=undefined_text)

    def _along(self, order: list[int], claim: Block) -> Model | Lemma:
        """Decide the claim by covering alone, in this variable order. No shortcut copes with the points' pins."""
        claim.order = order
        return self.solver.cover(claim, self.solver.origin)

    def _read(self, text: str) -> syntax.Formula:
        """The text read back as the checker will read it, in the question's own variables."""
        variables = {variable.name: variable for variable in self.question.free}
        formula = read_plain(text, Limits.unbounded()).formula
        pending: list[syntax.Formula | syntax.Term] = [formula]
        while pending:
            node = pending.pop()
            if isinstance(node, syntax.Monomial) and node.variable:
                node.variable = variables[node.variable.name]
            pending += syntax.parts(node)
        return formula

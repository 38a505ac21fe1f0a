"""Takes one polynomial question from its syntax tree to its answer and certificate.

The formula is compiled to polynomials. The number of free variables then decides what is sought: with none a truth
value and perhaps a witness, with one real variable a solution set, and else an equivalent without quantifiers.
`claims/` proves these with the lemmas that the solver finds, and `writer.py` writes the proof down.
"""

from collections.abc import Collection
from copy import copy
from fractions import Fraction
from typing import TYPE_CHECKING

from attrs import evolve

from . import syntax
from .algebra.polynomials import Polynomial, Ring
from .answers.equivalents import Equivalent
from .answers.results import Answer, Options, unknown
from .answers.values import Value
from .bkr.reasons import Lemma, Reason
from .bkr.systems import SAMPLING_METHODS
from .claims.proof import Proof
from .claims.witnesses import certify_witness
from .errors import InputError
from .formulas.compiler import Compiler, variables_of
from .formulas.nodes import Block, Node, Operation, Quantified
from .projection.line import Cover
from .signs import ZERO
from .supervision import Supervisor
from .ways.solver import Model, Solver
from .writer import Writer

if TYPE_CHECKING:
    from .claims.tables import TableSolver

WORDS = {False: ("false", "true"), True: ("unsat", "sat")}


class Prover:
    """One question with its polynomial ring, its compiled formula, and the solver that keeps the lemmas found."""

    def __init__(self, question: syntax.Question, options: Options) -> None:
        self.question, self.options = question, options
        self.ring = Ring(variables_of(question))
        self.compiler = Compiler(self.ring, options.limits)
        self.formula = self.compiler.formula(question.formula)
        self.tabulator: TableSolver | None = None  # the solver, if it writes whole sign tables
        if options.full or options.method in SAMPLING_METHODS:
            from .claims import tables

            self.tabulator = tables.TableSolver(self.compiler.expander, options.method, options.full)
        self.solver: Solver = self.tabulator or Solver(self.compiler.expander, options.method)
        self.witness: dict[str, Value] | None = None
        Supervisor.follow(self.progress)

    def progress(self) -> dict[str, int]:
        """Counts of the lemmas and polynomials made so far, for the progress line."""
        return {**self.solver.progress(), "polynomials": len(self.ring.known)}

    def answer(self, words: tuple[str, str]) -> Answer:
        """The question's answer with its certificate. `words` are what false and true are called in its language."""
        free = self.question.free
        if not free:
            return self.written(self._sentence(words))
        if self.options.method in SAMPLING_METHODS:
            raise InputError(f"--method {self.options.method} decides sentences only; use bkr or renegar")
        return self._solution_set() if len(free) == 1 and not free[0].boolean else self._equivalent()

    def about(self, sentence: syntax.Formula) -> "Prover":
        """A prover for another sentence in the same variables, which shares what this one has learnt."""
        other = copy(self)
        other.question, other.formula = evolve(self.question, formula=sentence), self.compiler.formula(sentence)
        return other

    def sentence(self) -> Answer:
        """The answer `true` or `false` to a question without free variables."""
        return self.written(self._sentence(WORDS[False]))

    def block(self) -> Block:
        """The quantifier of a sentence that is one `exists`."""
        assert isinstance(self.formula, Quantified) and self.formula.positive
        return self.formula.block

    def search(self) -> Model | Lemma:
        """A model or a refutation of a sentence that is one `exists`. `concluded` makes an answer of it."""
        return self.solver.find(self.block(), self.solver.origin)

    def concluded(self, found: Model | Lemma) -> Answer:
        """The answer to a sentence that is one `exists`, from a model or a refutation found in any way."""
        return self.written(self._concluded(self.block(), True, WORDS[False], found))

    def core(self, removable: Collection[int]) -> Answer:
        """The answer `unsat`, with an unsat core that leaves out as many removable conjuncts as comes cheaply."""
        from .claims.cores import prove_core

        question = self.question.formula
        if not isinstance(question, syntax.Exists) or not isinstance(question.body, syntax.And):
            raise ValueError("only a conjunction has a core")
        if self.options.full:
            self._sentence(WORDS[True])  # for its sign charts
        bound = [self.ring.index[variable] for variable in question.block]
        conjuncts = [self.compiler.formula(conjunct) for conjunct in question.body.operands]
        proof = prove_core(bound, conjuncts, removable, self.solver)
        return evolve(self.written(proof), core=tuple(proof.core or ()))

    def written(self, proof: Proof) -> Answer:
        """The answer with its certificate, or `unknown` if the proof rests on an undefined term."""
        if proof.reason.pole:
            from .claims.poles import describe

            return unknown(describe(proof.reason.pole, self.question.formula, self.solver))
        if self.tabulator:
            proof.charts += self.tabulator.charts
            proof.reason.lemmas.update(self.tabulator.tables.lemmas)
        writer, variables = Writer(self.ring, self.options.jobs), self.ring.variables
        charts = tuple(chart.exact(variables[chart.variable].name) for chart in proof.charts if chart.columns)
        taken = frozenset(variable.name for variable in variables)
        return Answer(proof.answer, writer.answer(proof), self.witness, charts=charts, stats=writer.stats, taken=taken)

    def _sentence(self, words: tuple[str, str]) -> Proof:
        """The proof of the sentence's truth value. Only an outermost quantifier can get a witness."""
        top = self.question.formula
        while isinstance(top, syntax.Not):
            top = top.operand
        if isinstance(top, syntax.Exists) and isinstance(self.formula, Quantified):
            return self._quantified_sentence(self.formula.block, self.formula.positive, words)
        evaluation = self.solver.evaluation(self.solver.origin)
        truth = evaluation.truth(self.formula)
        return Proof(words[truth is True], evaluation.explain(self.formula))

    def _quantified_sentence(self, block: Block, positive: bool, words: tuple[str, str]) -> Proof:
        """The proof for a sentence that is this `exists` if `positive`, and else its negation."""
        solver = self.solver
        if self.tabulator and self.tabulator.tabulates(block):
            table = solver.decide(block, solver.origin)
            if not table.holds:
                return Proof(words[not positive], table.as_reason())
        return self._concluded(block, positive, words, solver.find(block, solver.origin))

    def _concluded(self, block: Block, positive: bool, words: tuple[str, str], found: Model | Lemma) -> Proof:
        """The proof from a refutation or a model of the block. A model's values are also kept in `witness`, by name."""
        if not isinstance(found, Model):
            return Proof(words[not positive], found.as_reason())
        proof = Proof(words[positive])
        self.witness = {}
        for index, value in certify_witness(block, found, self.solver, proof).items():
            variable = self.ring.variables[index]
            if variable.hidden:
                continue
            name = variable.name
            while name in self.witness:
                name += "'"
            self.witness[name] = isinstance(value, Fraction) and value > 0 if variable.boolean else value
        if not self.witness and words is WORDS[False]:
            # The only quantifier was that of the roots. A script's model, though, may be empty.
            self.witness = None
        return proof

    def _solution_set(self) -> Answer:
        """The answer for one free real variable: where the formula is true, and where it is undefined."""
        from .claims.solutions import solution_set, solve, solve_partial
        from .definedness import Definedness

        [variable] = self.question.free
        index = self.ring.index[variable]
        proof = solve(self.formula, index, self._equation(), self.solver, self._sweep)
        if proof.reason.pole:
            translation = Definedness(self.question.quantifiers)
            surely = self.compiler.formula(translation.surely(self.question.formula))
            possibly = self.compiler.formula(translation.possibly(self.question.formula))
            proof = solve_partial(surely, possibly, index, self.solver, self._sweep)
        answer = self.written(proof)
        if answer.reason:
            return answer
        solutions = solution_set(proof, variable.name, answer.taken)
        return evolve(
            answer,
            text=str(solutions),
            kind="solutions",
            free_variables=(variable.name,),
            solutions=solutions,
            undefined=solutions.undefined,
            points=solutions.points(),
        )

    def _sweep(self, formula: Node, variable: int, solver: Solver) -> tuple[Cover, dict[Reason, bool]]:
        """Intervals that cover the variable's line, with the formula's truth on each. A range overrides this."""
        from .claims.sweep import sweep

        return sweep(formula, variable, solver)

    def _equivalent(self) -> Answer:
        """The answer for several free variables, or a Boolean one: an equivalent formula without quantifiers."""
        from .claims.equivalents import EquivalentProver

        prover = EquivalentProver(self.question, self.compiler, self.solver, self.options.limits)
        proof = prover.prove()
        answer = self.written(proof)
        if answer.reason:
            return answer
        return evolve(
            answer,
            text=str(proof.equivalent),
            kind="equivalent",
            free_variables=tuple(prover.names),
            equivalent=Equivalent(str(proof.equivalent)),
            undefined=Equivalent(proof.undefined) if proof.undefined else None,
            points=prover.points,
            points_unsettled=prover.points_unsettled,
        )

    def _equation(self) -> Polynomial | None:
        """The polynomial p, if the whole question is an equation p = 0 and p is no constant."""
        formula = self.question.formula
        if not isinstance(formula, syntax.Compare) or formula.relation != ZERO:
            return None
        difference = self.compiler.difference(formula)
        return None if isinstance(difference, Operation) else self.ring.intern(difference)[1]

"""Answering one question: formula, polynomials, search, claims, certificate."""

from fractions import Fraction

from attrs import evolve

from . import syntax
from .algebra.polynomials import Polynomial, Ring, indices
from .algebra.reals import Algebraic
from .answers.results import Answer, Options, unknown
from .answers.values import Number, show_value
from .bkr.reasons import Pole
from .bkr.systems import SAMPLING_METHODS
from .claims.charts import locate
from .claims.printing import show
from .claims.proof import Proof
from .claims.solutions import solution_set, solve
from .claims.tables import TableSolver
from .claims.witnesses import certify_witness
from .errors import InputError
from .search.compiler import Compiler, variables_of
from .search.formulas import Block, Operation, Quantified
from .search.solver import Model, Solver
from .signs import ZERO
from .writer import Writer

WORDS = {False: ("false", "true"), True: ("unsat", "sat")}


def answer_question(question: syntax.Question, smtlib: bool, options: Options) -> Answer:
    def work() -> Answer:
        with options.limits.deep_recursion():
            return Prover(question, options).answer(WORDS[smtlib])

    if options.timeout is None:
        return work()
    from .processes import within

    return within(options.timeout, work) or unknown(f"limit 'time' reached: no answer in {options.timeout:g} s")


class Prover:
    def __init__(self, question: syntax.Question, options: Options) -> None:
        self.question, self.options = question, options
        self.ring = Ring(variables_of(question))
        self.compiler = Compiler(self.ring, options.limits)
        self.formula = self.compiler.formula(question.formula)
        if options.full or options.method in SAMPLING_METHODS:
            self.solver: Solver = TableSolver(self.compiler.expander, options.method, options.full)
        else:
            self.solver = Solver(self.compiler.expander, options.method)
        self.witness: dict[str, Number | bool] | None = None

    def answer(self, words: tuple[str, str]) -> Answer:
        proof = self._open_formula() if self.question.free else self._sentence(words)
        if proof.reason.pole:
            return unknown(self._describe(proof.reason.pole))
        if isinstance(self.solver, TableSolver):
            proof.charts += self.solver.charts
            proof.reason.lemmas.update(self.solver.tables.lemmas)
        writer, variables = Writer(self.ring, self.options.jobs), self.ring.variables
        charts = tuple(chart.exact(variables[chart.variable].name) for chart in proof.charts if chart.columns)
        answer = Answer(proof.answer, writer.answer(proof), self.witness, charts=charts, stats=writer.stats)
        if proof.cells is not None:
            solutions = solution_set(proof, self.question.free[0].name)
            return evolve(answer, text=str(solutions), solutions=solutions)
        return evolve(answer, text=proof.equivalent, equivalent=proof.equivalent) if proof.equivalent else answer

    def _sentence(self, words: tuple[str, str]) -> Proof:
        top = self.question.formula
        while isinstance(top, syntax.Not):
            top = top.operand
        if isinstance(top, syntax.Exists) and isinstance(self.formula, Quantified):
            return self._quantified_sentence(self.formula.block, self.formula.positive, words)
        evaluation = self.solver.evaluation(self.solver.origin)
        truth = evaluation.truth(self.formula)
        return Proof(words[truth is True], evaluation.explain(self.formula))

    def _quantified_sentence(self, block: Block, positive: bool, words: tuple[str, str]) -> Proof:
        solver = self.solver
        if isinstance(solver, TableSolver) and solver.tabulates(block):
            table = solver.decide(block, solver.origin)
            if not table.holds:
                return Proof(words[not positive], table.as_reason())
        found = solver.find(block, solver.origin)
        if not isinstance(found, Model):
            return Proof(words[not positive], found.as_reason())
        proof = Proof(words[positive])
        self.witness = {}
        for index, value in certify_witness(block, found, solver, proof).items():
            variable = self.ring.variables[index]
            name = variable.name
            while name in self.witness:
                name += "'"
            self.witness[name] = isinstance(value, Fraction) and value > 0 if variable.boolean else value
        return proof

    def _open_formula(self) -> Proof:
        if self.options.method in SAMPLING_METHODS:
            raise InputError(f"--method {self.options.method} decides sentences only; use bkr or renegar")
        free = [self.ring.index[variable] for variable in self.question.free]
        if len(free) == 1 and not self.question.free[0].boolean:
            return solve(self.formula, free[0], self._equation(), self.solver)
        from .claims.elimination import Elimination

        negation = self.compiler.formula(self.question.formula, False)
        return Elimination(self.formula, negation, free, self.solver).prove()

    def _equation(self) -> Polynomial | None:
        formula = self.question.formula
        if not isinstance(formula, syntax.Compare) or formula.relation != ZERO:
            return None
        difference = self.compiler.difference(formula)
        return None if isinstance(difference, Operation) else self.ring.intern(difference)[1]

    def _describe(self, pole: Pole) -> str:
        if pole.denominator is None:
            return "the answer depends on a division by a term that is always 0"
        places = []
        for index in indices(pole.denominator.variables & pole.point.assigned):
            name, value = self.ring.variables[index].name, pole.point.values[index]
            value = value.simplified() if isinstance(value, Algebraic) else value
            if isinstance(value, Algebraic):
                exact = locate(value, index, self.solver)[1].exact()
                places.append(f"{name} = {show_value(exact, name)}")
            else:
                places.append(f"{name} = {value}")
        denominator = show(pole.denominator)
        return (
            f"the answer depends on a division by zero: the denominator {denominator} vanishes at "
            f"{', '.join(places)}; add the guard {denominator} != 0"
        )

"""The answer to a sentence, from branch and bound.

An existential sentence is false if the search refutes it. It is true if a find gives a witness, and a second search
refutes that the sentence's body fails at that witness.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from flint import fmpq, fmpq_mpoly

from .. import syntax
from ..algebra.polynomials import Ring, indices
from ..answers.expressions import expression
from ..answers.results import Answer, Options, unknown
from ..answers.values import Value, show_decimal
from ..claims.charts import to_fraction
from ..claims.proof import Proof
from ..definedness import Definedness
from ..optima.sentences import pin
from ..reading.build import variable_term
from ..signs import ZERO
from ..syntax import And, Compare, Exists, Formula, Ite, Monomial, Not, Product, Quotient, Sum, Term, Variable, walk
from ..writer import Writer
from .balls import as_rational, recognised
from .finds import Find, simplified
from .problem import Problem, captured, opening, variables_in
from .search import Search
from .witnesses import Witness, as_number, pinned, witness_at
from .writing import supplement_of

MOST_WITNESSES = 12


class Sentence:
    """Answers a question without free variables. `words` are the answers for false and for true."""

    def __init__(self, question: syntax.Question, words: tuple[str, str], options: Options) -> None:
        self.question, self.words, self.options = question, words, options
        self.top, self.is_positive = question.formula, True
        while isinstance(self.top, Not):
            self.top, self.is_positive = self.top.operand, not self.is_positive
        self.finds: list[Find] = []
        self.obstacle: str | None = None

    def answer(self) -> Answer:
        """The certified answer, or `unknown` with the place where the proof failed."""
        if not isinstance(self.top, Exists):
            for formula, truth in (self.top, not self.is_positive), (Not(self.top), self.is_positive):
                if refutation := self._refuted(formula):
                    return self.written(Proof(self.words[truth]), refutation)
            return unknown(self.why_not())
        search = self.search(self.top)
        if search and (answer := self._witnessed_at(search.finds())):
            return answer
        if search and search.lemma:
            return self.written(Proof(self.words[not self.is_positive]), search)
        if search and search.problem.has_quantifiers:
            # No point is known to satisfy a quantifier that remains, so a few are just tried.
            samples = (Find(case.layout, point) for case, _, points in search.spreads() for point in points[::3])
            return self._witnessed_at(samples) or unknown(self.why_not())
        # A case in which a term is undefined may have hidden one in which that term does not count.
        is_hiding = any(not find.is_stuck for find in self.finds)
        search = self.search(Definedness(self.question.quantifiers).surely(self.top)) if is_hiding else None
        return (self._witnessed_at(search.finds()) if search else None) or unknown(self.why_not())

    def witnessed(self, witness: Witness) -> Answer | None:
        """The answer, if the body of the question's outer quantifier can be proved at the witness."""
        assert isinstance(self.top, Exists)
        declared = [variable for variable in self.top.block if not variable.hidden]
        values = {v: witness.values.get(v, fmpq(0)) for v in declared if v not in witness.terms}
        terms = {variable: parts for variable, parts in witness.terms.items() if variable in declared}
        pins = [pin(variable, as_number(variable, value)) for variable, value in values.items()]
        quotients = {v: Quotient(*(self._term(raw, witness.ring) for raw in parts)) for v, parts in terms.items()}
        pins += [Compare(variable_term(variable), quotient, ZERO) for variable, quotient in quotients.items()]
        search = self._refuted(And([*self.top.definitions, *pins, Not(self.top.body)]))
        if not search:
            return None
        proof = Proof(self.words[self.is_positive], witness=[])
        exact: dict[Variable, Value] = {v: pinned(v, value, search.problem, proof) for v, value in values.items()}
        for variable, quotient in quotients.items():
            exact[variable] = expression(quotient, witness.decimals[variable], exact)
        shown: dict[str, Value] = {}
        for variable in declared:
            name = variable.name
            while name in shown:
                name += "'"
            shown[name] = exact[variable]
        return self.written(proof, search, witness, shown)

    def search(self, formula: Formula) -> Search | None:
        """The search for a point of the formula. None if that is out of scope, and then `obstacle` says why."""
        opened = opening(formula)
        if variable := captured(opened):
            self.obstacle = (
                f"out of scope: {variable.name} is under exp, ln, sin or their kin, and its quantifier "
                "alternates with another or stands in a condition; such a variable must be one of the outermost"
            )
            return None
        return Search(Problem(opened, self.options.limits))

    def _refuted(self, formula: Formula) -> Search | None:
        """The finished search, if it refutes the formula. Else its first find is kept for `why_not`."""
        search = self.search(formula)
        self.finds += islice(search.finds() if search else (), 1)
        return search if search and search.lemma else None

    def _witnessed_at(self, finds: Iterator[Find]) -> Answer | None:
        """The answer from the first of these finds that gives a provable witness. Only a few are tried."""
        for find in islice(finds, MOST_WITNESSES):
            self.finds.append(find)
            if find.symbols or find.layout.holds(find.point):
                is_fixed = find.symbols or find.layout.problem.has_quantifiers
                witness = witness_at(find if is_fixed else simplified(find, find.layout.holds))
                if witness and (answer := self.witnessed(witness)):
                    return answer
        return None

    def _term(self, raw: fmpq_mpoly, ring: Ring) -> Term:
        """The polynomial as a term of the syntax, in which the variable of a root stands for that root."""
        chosen = (node for node in walk(self.top) if isinstance(node, Ite) and isinstance(node.otherwise, Quotient))
        roots = {
            v: node for node in chosen if isinstance(node.then, Monomial) and (v := node.then.variable) and v.radicand
        }
        summands: list[Term] = []
        for exponents, coefficient in raw.terms():
            powers = [ring.variables[place] for place, exponent in enumerate(exponents) for _ in range(exponent)]
            summands.append(Product([Monomial(coefficient), *(roots.get(v) or variable_term(v) for v in powers)]))
        return Sum(summands)

    def written(
        self,
        proof: Proof,
        search: Search,
        witness: Witness | None = None,
        shown: dict[str, Value] | None = None,
        regions: tuple[Sequence[fmpq], Sequence[str]] | None = None,
    ) -> Answer:
        """The answer with its certificate, which rests on the search's lemma. `shown` is the witness for the user."""
        assert search.lemma
        problem = search.problem
        proof.reason.use(search.lemma)
        proof.supplement = supplement = supplement_of(problem, [search.lemma], self.question.variable_count)
        supplement.regions = regions
        if witness:
            supplement.ring = witness.ring
            supplement.terms = [(v, *parts) for v, parts in witness.terms.items() if not v.hidden]
        writer = Writer(problem.ring, self.options.jobs)
        evidence = writer.answer(proof)
        is_empty = not shown and self.words[0] == "false"
        return Answer(proof.answer, evidence, None if is_empty else shown, stats=writer.stats)

    def why_not(self) -> str:
        """The reason to give with `unknown`, from the obstacle or the finds so far."""
        if self.obstacle:
            return self.obstacle
        find = min(self.finds, key=lambda find: not find.is_stuck)
        if refusal := find.layout.problem.constants.refusal:
            return str(refusal)
        place = _place(find)
        if find.is_stuck:
            return f"the bounds on the functions stayed too close{place and ' near' + place}"
        if undefined := _undefined(find, self.question.formula):
            return f"the answer depends on an undefined term: {undefined}{place and ' at' + place}; add a guard"
        return f"there seems to be a witness{place and ' at' + place}, but it could not be proved"


def _undefined(find: Find, formula: Formula) -> str | None:
    """A phrase for what seems to be undefined at the find, if anything does."""
    balls = find.balls()
    for variable in sorted(variables_in(formula), key=lambda variable: variable.number):
        if variable.hidden and not balls.value(variable).is_finite():
            return f"{variable.name} has no value"
    balls.truth(opening(formula.operand if isinstance(formula, Not) else formula))
    is_pole = any(isinstance(test, Quotient) and sign == 0 for test, sign in balls.signs.items())
    return "a denominator vanishes" if is_pole else None


def _place(find: Find) -> str:
    """The values of the declared variables at the find, as text such as " x = 1/2, y = 3"."""
    balls, shown = find.balls(), []
    layout = find.layout
    for place in indices(layout.sources(layout.problem.block.body.variables)):
        variable = layout.ring.variables[place]
        if not variable.hidden and not variable.boolean and (ball := balls.value(variable)).is_finite():
            simple = recognised(ball)
            is_short = simple is not None and simple.q < 1000
            shown.append(f" {variable.name} = {simple if is_short else show_decimal(to_fraction(as_rational(ball)))}")
    return ",".join(shown)

"""Lemmas: what each says, and the cases, sums and branches that prove it."""

from collections.abc import Sequence

from ...kernel.answers import CheckedAnswer
from ...kernel.covering import Covering, Place
from ...kernel.formula import Not
from ...kernel.records import SumTerm
from ...kernel.signs import Case
from ...kernel.substitution import check_values
from ...kernel.sums import check_branch, check_sum
from ..numbers import sum_text
from ..wording import indented
from .notation import Notation, assignment, case_lines, inline, number, some, truth
from .reasons import Reasons
from .systems import systems_lines

_MOST_CASES = 17
_MOST_SUMS = 10
_MOST_TERMS = 6
_MOST_ASSUMPTIONS = 12
# By the value of the translated formula, and whether the translation is `possibly` and not `surely`.
_THREE_VALUED = {
    (True, False): "defined and true",
    (True, True): "true or undefined",
    (False, False): "false or undefined",
    (False, True): "defined and false",
}


class LemmaStory:
    """The lines for one lemma of an answer."""

    def __init__(self, proof: CheckedAnswer, position: int, notation: Notation) -> None:
        self._proof = proof
        self._position = position
        self._notation = notation
        self._table = proof.context.table
        self._record = proof.record.lemmas[position]
        self._goal = proof.lemmas.checked[position]
        self._reasons = Reasons(proof, self._record.uses, notation)
        self._claim, self._words = self._conclusion()

    def lines(self) -> list[str]:
        if self._record.variable is not None:
            proof = self._along_the_line(self._record.variable)
        elif self._record.values:
            proof = self._at_values()
        else:
            proof = self._by_sums_and_branches()
        assumptions = inline(self._goal.assumptions, self._notation.fact, _MOST_ASSUMPTIONS, " and ")
        sentence = f"If {assumptions}, then {self._claim}" if assumptions else self._claim
        return [f"Lemma {self._position + 1}. {sentence}", *indented(proof)]

    def _conclusion(self) -> tuple[str, str]:
        """What the lemma says of the formula as it was written, and the words for that formula's value."""
        quantifiers = self._notation.printer.statement.quantifiers
        quantifier = self._goal.quantifier
        is_possibly = None
        if self._record.quantifier is not None and self._record.quantifier >= len(quantifiers):
            original, is_possibly = divmod(self._record.quantifier - len(quantifiers), 2)
            quantifier = quantifiers[original]
        block, body = self._notation.printer.without_roots(quantifier)
        is_negated = isinstance(body, Not)  # as `forall` makes it
        value = self._goal.holds != is_negated
        words = truth(value) if is_possibly is None else _THREE_VALUED[value, is_possibly != is_negated]
        if not self._goal.holds:
            block = block.difference(*(fact.polynomial.variables() for fact in self._goal.assumptions))
        scope = f" for {'some' if self._goal.holds else 'all'} {self._notation.variables(block)}" if block else ""
        return f"{self._notation.formula(body.operand if isinstance(body, Not) else body)} is {words}{scope}.", words

    def _along_the_line(self, x: int) -> list[str]:
        fixed = [fact for fact in self._goal.assumptions if x not in fact.polynomial.variables()]
        lines = systems_lines(self._record.systems, x, Case(self._table, fixed), self._notation)
        # The systems have passed, so this map skips them.
        context = self._proof.context._replace(map_systems=lambda _, systems: [0] * len(systems))
        cases = list(Covering(context, self._record, x, self._goal.assumptions).cases())
        if self._goal.holds:
            place, case = next((place, case) for place, case in cases if self._settling(case))
            return [*lines, "One case is enough:", *self._case(*self._place(place, len(cases)), case)]
        lines += self._covering(x, len(cases))
        return lines + some(cases, _MOST_CASES, "case", lambda c: self._case(*self._place(c[0], len(cases)), c[1]))

    def _covering(self, x: int, count: int) -> list[str]:
        if count == 1:
            return ["One case covers every value:"]
        name = self._notation.names[x]
        if self._record.bound is None:
            return [
                f"These {count} cases cover the line, as {name} is left of all these roots, at one, or right of one:"
            ]
        members = inline(self._record.members, lambda i: self._notation.polynomial(self._table.polynomial(i)), 4)
        return [
            f"The roots of {members} lie between -B and B, for Cauchy's bound B = {number(self._record.bound)}.",
            f"The last system's {self._notation.p} is {name}^2 - B^2 times the derivative of their product.",
            f"It has a root in each interval between or beyond theirs, so these {count} cases cover the line:",
        ]

    def _place(self, place: Place, count: int) -> tuple[str, Sequence[int]]:
        """The name of a case, and the polynomials whose signs it is about."""
        members = self._record.members
        if place.kind == "far left":
            return "everywhere" if count == 1 and not self._goal.holds else "far left", members
        system = self._record.systems[place.system]
        listed = system.steps[-1].polynomials
        column = system.steps[-1].signs[place.column]
        root = f"a root of system {place.system + 1}" + (f" with the signs {assignment(column)}" if column else "")
        if place.kind == "at":
            return f"at {root}", [system.p, *listed]
        if place.kind == "sample":
            return f"in the interval around {root}", [i for i in listed if i in members]
        return "from there to the next root", [i for i in (system.p, *listed) if i in members]

    def _at_values(self) -> list[str]:
        values = inline(self._record.values, lambda pair: f"{self._notation.names[pair[0]]} = {number(pair[1])}")
        case = check_values(self._table, self._record, self._goal)
        return ["One case is enough:", *self._case(f"at {values}", self._record.members, case)]

    def _by_sums_and_branches(self) -> list[str]:
        """Each sum and each branch adds a fact to the one case, until it is empty or settled."""
        fact_text = self._notation.fact
        case = Case(self._table, self._goal.assumptions)
        steps = []
        for record in self._record.sums:
            fact = check_sum(case, record)
            terms = sum_text([inline(record.terms, self._term, _MOST_TERMS, " + ")])
            factors = [index for term in record.terms for index, _ in term.factors]
            known = self._notation.facts(case, map(self._table.polynomial, factors))
            step = [f"Sum: {self._notation.polynomial(fact.polynomial)} = {terms}"]
            step.append(f"  {f'As {known}, its' if known else 'Its'} terms give {fact_text(fact)}.")
            steps.append(step)
            if fact.signs.isdisjoint(case.possible(fact.polynomial)):
                contrary = "" if fact.polynomial.is_constant() else self._notation.facts(case, [fact.polynomial])
                clash = f"contradicts {contrary}" if contrary else "is absurd"
                last = f"That {clash}, so no point satisfies the assumptions."
                return [*some(steps, _MOST_SUMS, "step", list), last]
            case.add(fact)
        for branch in self._record.branches:
            fact = check_branch(case, self._goal, self._proof.lemmas.checked, branch)
            covered = fact_text(self._proof.lemmas.checked[branch.lemma].assumptions[branch.assumption])
            steps.append([f"Branch: lemma {branch.lemma + 1} covers {covered}, which leaves {fact_text(fact)}."])
            case.add(fact)
        last = f"{'In what is left' if steps else 'Everywhere'}, {self._settling(case)}."
        return [*some(steps, _MOST_SUMS, "step", list), last]

    def _term(self, term: SumTerm) -> str:
        factors = [self._notation.power(*factor) for factor in self._table.factors(term.factors)]
        if abs(term.coefficient) != 1 or not factors:
            factors.insert(0, number(abs(term.coefficient)))
        return ("-" if term.coefficient < 0 else "") + inline(factors, str, separator="·")

    def _case(self, name: str, polynomials: Sequence[int], case: Case) -> list[str]:
        facts = self._notation.facts(case, map(self._table.polynomial, polynomials))
        return case_lines(name, facts, str(self._settling(case)))

    def _settling(self, case: Case) -> str | None:
        """Why the case is settled, if it is."""
        goal = self._goal
        for fact in goal.assumptions:
            if not case.possible(fact.polynomial):
                return f"no point satisfies the assumption {self._notation.fact(fact)}"
        if lemma := self._reasons.applying(goal.quantifier, goal.holds, case, is_whole=False):
            return f"lemma {lemma} covers this case"
        return self._reasons.why(goal.quantifier.body, goal.holds, case, self._words)

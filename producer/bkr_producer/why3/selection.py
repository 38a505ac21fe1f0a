"""Chooses what to refute, by relevance filtering: the negated goal alone first, then with ever more hypotheses.

Later rounds also instantiate the quantified hypotheses. No verdict rests on the choice.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from .abstraction import abstracted, congruences, interpreted, variables_of
from .matching import KnownTerms
from .scripts import script
from .tasks import LOG, POW, SQRT, TOTAL, Task
from .terms import Head, Symbol, Term, subterms
from .weakening import Weakening

ROUNDS = 3
MATCHES_PER_ROUND = 40
# With more variables, the congruences alone take longer to write than a search may last.
MOST_VARIABLES = 300


class Elementary(str):
    """A script in which the library's elementary functions are the real ones."""


class _ForRealFunctions(list[Term]):
    """Facts that are to be posed as an `Elementary` script."""


def problems(task: Task) -> Iterator[str]:
    """Distinct scripts over the reals. If any one is unsatisfiable, the goal is valid."""
    posed = set()
    for facts in _selections(task):
        formulas = [formula for formula in map(abstracted, dict.fromkeys(facts)) if formula]
        is_elementary = isinstance(facts, _ForRealFunctions)
        if is_elementary:
            if all(interpreted(formula) is formula for formula in formulas):
                continue
            formulas = list(map(interpreted, formulas))
        if formulas and frozenset(formulas) not in posed:
            posed.add(frozenset(formulas))
            if len(variables_of(formulas)) <= MOST_VARIABLES:
                # Congruences on the values outside a domain would only multiply the cases.
                formulas += list(congruences(formulas, (LOG, POW) if is_elementary else ()))
            yield Elementary(script(formulas)) if is_elementary else script(formulas)


def _selections(task: Task) -> Iterator[list[Term]]:
    """Sets of facts, those first that are likely to be both enough and easy."""
    weakening = Weakening()

    def facts() -> tuple[list[Term], list[Term]]:
        """The facts from the negated goal and those from the hypotheses, with the instances chosen so far."""
        hypotheses = [fact for hypothesis in task.hypotheses for fact in weakening.facts(hypothesis)]
        return weakening.facts(task.negated_goal), hypotheses

    def for_real_functions() -> Iterator[list[Term]]:
        """Two selections without the library's axioms on the elementary functions: a narrow one, then a wider one."""
        own = [fact for hypothesis in filter(_has_own_symbol, task.hypotheses) for fact in weakening.facts(hypothesis)]
        yield _ForRealFunctions(_without_quantifiers(goal, _without_new_variables(goal, own)))
        yield _ForRealFunctions(_without_quantifiers(goal, _connected(goal, own)))

    goal, hypotheses = facts()
    yield goal
    chosen = _connected(goal, hypotheses)
    unrelated = [fact for fact in hypotheses if fact not in chosen]
    yield _without_new_variables(goal, hypotheses)
    yield _without_quantifiers(goal, chosen)
    yield from for_real_functions()
    yield chosen
    for _ in range(ROUNDS):
        known = KnownTerms(chosen)
        for quantifier in list(weakening.instances):
            for values in islice(known.values_for(quantifier), MATCHES_PER_ROUND):
                weakening.instantiate(quantifier, values)
        goal, hypotheses = facts()
        yield _without_quantifiers([], _without_new_variables(chosen, [*goal, *hypotheses]))
        chosen = _connected(goal, hypotheses)
        if len(_variables(chosen)) > MOST_VARIABLES:
            break
        yield from for_real_functions()
        yield _without_quantifiers(goal, chosen)
        yield chosen
    # The other hypotheses may contradict each other, as they do in dead code.
    yield _without_quantifiers([], unrelated)
    yield unrelated


@cache
def _has_own_symbol(hypothesis: Term) -> bool:
    """Whether the hypothesis has an uninterpreted symbol besides the real functions, whose laws the search knows."""
    symbols = {term.head for term in subterms([hypothesis]) if isinstance(term.head, Symbol) and not term.head.body}
    return not symbols <= {*TOTAL, LOG, POW, SQRT}


def _connected(goal: list[Term], hypotheses: list[Term]) -> list[Term]:
    """The goal's facts, and the hypotheses that a chain of shared symbols links to them."""
    chosen, symbols = list(goal), set().union(*map(_symbols, goal))
    while linked := [fact for fact in hypotheses if not symbols.isdisjoint(_symbols(fact))]:
        hypotheses = [fact for fact in hypotheses if symbols.isdisjoint(_symbols(fact))]
        chosen += linked
        symbols.update(*map(_symbols, linked))
    return chosen


def _without_new_variables(chosen: list[Term], candidates: list[Term]) -> list[Term]:
    """The chosen facts, and the candidates that speak of their variables and of no others."""
    variables = _variables(chosen)
    return chosen + [fact for fact in candidates if set() < _variables([fact]) <= variables]


def _without_quantifiers(kept: list[Term], candidates: list[Term]) -> list[Term]:
    """The kept facts, and the candidates that hold no quantifier."""
    return kept + [fact for fact in candidates if all(part.head != "forall" for part in subterms([fact]))]


def _variables(facts: Iterable[Term]) -> set[Term]:
    """The variables that the facts have once they are abstracted."""
    return set(variables_of(formula for formula in map(abstracted, facts) if formula))


@cache
def _symbols(fact: Term) -> set[Head]:
    """The uninterpreted functions and constants that the fact has once it is abstracted."""
    return {variable.head for variable in _variables([fact])}

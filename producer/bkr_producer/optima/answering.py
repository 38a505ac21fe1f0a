"""The entry point: from an optimisation question to its answer.

The best bounds so far are posted as they improve, so that a search that meets a limit still has an answer.
"""

import math
from collections import Counter
from functools import partial

from attrs import evolve

from .. import certificate as record
from ..answers.optima import Optimum, OptimumKind
from ..answers.results import Answer, Options, unknown
from ..answers.values import Number, Value
from ..bkr.systems import SAMPLING_METHODS
from ..claims.charts import to_fraction
from ..errors import InputError
from ..formulas.compiler import variables_of
from ..processes import post
from ..syntax import Exists, Objective, Question
from ..writer import rational
from .algebraic import AlgebraicMeans
from .driver import Driver
from .findings import Example, Means, Stuck, Undefined
from .sentences import Sentences


def optimise(question: Question, objective: Objective, smtlib: bool, options: Options) -> Answer:
    """The optimum, exactly or enclosed. If the search gets stuck, the bounds so far or `unknown`, with the reason."""
    if options.method in SAMPLING_METHODS:
        raise InputError(f"--method {options.method} decides sentences only; use bkr or renegar")
    means = _means(question, Sentences(question, objective), evolve(options, full=False), may_guard=not smtlib)
    answer_of = partial(_answer, question, objective, smtlib)

    def report(driver: Driver) -> None:
        if driver.example and not driver.is_done() and (answer := answer_of(driver)).optimum:
            post(answer, answer.optimum.progress())

    driver = Driver(means, options.tolerance, report)
    try:
        driver.run()
        # A script's `sat` has a model, also where the certificate needs no point.
        if smtlib and driver.exact and driver.exact.kind in ("approached", "unbounded") and not driver.example:
            driver.example = found if isinstance(found := means.challenge(None), Example) else None
    except Undefined as error:
        return unknown(str(error))
    except Stuck as error:
        return evolve(answer_of(driver), reason=str(error)) if driver.example else unknown(str(error))
    return answer_of(driver)


def _means(question: Question, sentences: Sentences, options: Options, may_guard: bool) -> Means:
    """The means that suit the question. The elementary ones are imported only if they are needed."""
    if not question.is_elementary:
        return AlgebraicMeans(sentences, options, may_guard)
    from ..elementary.optima import ElementaryMeans

    return ElementaryMeans(question, sentences, options, may_guard)


def _answer(question: Question, objective: Objective, smtlib: bool, driver: Driver) -> Answer:
    """The answer and certificate for what the driver has found, which must include an example or be exact."""
    side, exact, best, proved = -1 if objective.is_maximum else 1, driver.exact, driver.example, driver.refutation
    kind: OptimumKind
    reached: Number | float
    if exact:
        kind, example, refutation, bound = exact.kind, exact.example, exact.refutation, None
        infinity = side * math.inf * (1 if kind == "infeasible" else -1)
        reached = beyond = infinity if exact.value is None else exact.value
    else:
        assert best is not None
        kind, example, refutation = "enclosed", best.answer, proved.answer if proved else None
        bound = side * proved.cost if proved and proved.cost is not None else None
        reached, beyond = to_fraction(side * best.cost), -side * math.inf if bound is None else to_fraction(bound)
    is_guarded = refutation is not None and driver.means.is_guarded
    point = _point(example) if kind in ("attained", "enclosed") else None
    taken = frozenset(variable.name for variable in variables_of(question))
    lower, upper = (beyond, reached)[::side]
    optimum = Optimum(kind, objective.is_maximum, lower, upper, point, is_guarded, taken)
    parts = [part.evidence if part else None for part in (example, refutation)]
    evidence = record.bare_answer("optimum")
    evidence["optimum"] = record.Optimum(
        kind=kind,
        example=parts[0],
        refutation=parts[1],
        bound=None if bound is None else rational(bound),
        guarded=is_guarded,
    )
    return Answer(
        ("unsat" if kind == "infeasible" else "sat") if smtlib else str(optimum),
        record.encode_answer(evidence),
        witness=_point(best.answer) if smtlib and point is None and best else point,
        stats=dict(sum((Counter(part.stats) for part in (example, refutation) if part), Counter[str]())),
        optimum=optimum,
        free_variables=() if smtlib else _free_names(question),
        notes=question.notes,
        taken=taken,
    )


def _free_names(question: Question) -> tuple[str, ...]:
    """The names of the variables to optimise over, without those that stand for roots."""
    assert isinstance(question.formula, Exists)
    return tuple(variable.name for variable in question.formula.block if not variable.hidden)


def _point(reached: Answer | None) -> dict[str, Value]:
    """The point in an answer to *reached*: its witness without y, which comes last."""
    assert reached is not None and reached.witness is not None
    return dict(list(reached.witness.items())[:-1])

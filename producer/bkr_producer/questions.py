"""Hands one question to the prover that its kind calls for, within the limits on time and memory."""

import math
from collections.abc import Callable, Collection
from functools import partial

from attrs import evolve

from . import syntax
from .answers.results import Answer, Options, unknown
from .prover import WORDS, Prover
from .supervision import Stopped, Supervisor


def answer_question(question: syntax.Question, smtlib: bool, options: Options) -> Answer:
    """The question's answer within its limits. With `smtlib`, truth values are called `sat` and `unsat`."""
    options = _for_picture(question, options)
    return supervised(partial(prove, question, smtlib, options), options, question.timeout)


def answer_core(question: syntax.Question, options: Options, removable: Collection[int]) -> Answer:
    """The answer to an unsatisfiable SMT-LIB question, with an unsat core that may omit `removable` conjuncts."""
    options = _for_picture(question, options)
    return supervised(partial(_prove_core, question, options, set(removable)), options, question.timeout)


def _for_picture(question: syntax.Question, options: Options) -> Options:
    """The options, with a sign chart asked for if `--plot` will need one."""
    if not options.plot:
        return options
    from .scope import with_picture

    return with_picture(question, options, smtlib=True)


def supervised(work: Callable[[], Answer], options: Options, own_timeout: float | None = None) -> Answer:
    """The work's answer. At a limit on time or memory, the last interim answer that it posted, or else `unknown`.

    `own_timeout` is one that the question itself sets. The shorter of it and that of the options holds.
    """
    timeout = min(options.timeout or math.inf, own_timeout) if own_timeout else options.timeout
    try:
        return Supervisor(timeout, options.limits.memory, options.jobs, options.show_progress).run(work)
    except Stopped as stop:
        return (
            evolve(stop.interim, reason=f"{stop}; the bounds are the best so far")
            if stop.interim
            else unknown(str(stop))
        )


def prove(question: syntax.Question, smtlib: bool, options: Options) -> Answer:
    """The question's answer, however long it takes."""
    if question.is_elementary:
        from .scope import out_of_scope

        if reason := out_of_scope(question, options):
            return unknown(reason)
    with options.limits.deep_recursion():
        if question.objective:
            from .optima.answering import optimise

            return optimise(question, question.objective, smtlib, options)
        if question.is_elementary and len(question.free) == 1:
            from .elementary.regions import Regions

            return Regions(question, options).answer()
        if question.is_elementary:
            from .elementary.sentences import Sentence

            return Sentence(question, WORDS[smtlib], options).answer()
        if question.range:
            from .optima.ranges import RangeProver

            return RangeProver(question, options).answer(WORDS[smtlib])
        return Prover(question, options).answer(WORDS[smtlib])


def _prove_core(question: syntax.Question, options: Options, removable: Collection[int]) -> Answer:
    """The work of `answer_core`, however long it takes."""
    with options.limits.deep_recursion():
        return Prover(question, options).core(removable)

"""Answers a problem from Python: checks the arguments, turns SymPy input into text, and has each question proved."""

from functools import partial
from importlib import import_module
from numbers import Real
from typing import TYPE_CHECKING, Any, get_args

from attrs import evolve

from ..answers.equivalents import Equivalent
from ..answers.results import Answer, Options, Result, unknown
from ..bkr.systems import Method
from ..errors import InputError, LimitError
from ..limits import Limits
from ..questions import answer_question, prove, supervised
from ..reading.absolutes import prefers_roots
from ..reading.decoding import is_smtlib
from .tolerances import Width, tolerance_of
from .unknowns import names_of

if TYPE_CHECKING:
    from ..reading.from_sympy import Statement

METHODS: tuple[Method, ...] = get_args(Method)


def decide(
    problem: str | Any,
    *,
    solve_for: str | Any = None,
    method: Method = "bkr",
    full: bool = False,
    timeout: float | None = None,
    limits: Limits | None = None,
    jobs: int = 1,
    tolerance: Width | None = None,
    relative_tolerance: Width | None = None,
) -> Result:
    """Answer a problem in the plain language, in SMT-LIB, or given as SymPy relations.

    A sentence is `true` or `false`. A formula with one free variable gives its solution set, and one
    with more an equivalent without quantifiers. After `timeout` seconds, unless that is 0, the answer is `unknown`.
    `solve_for` is a name, a SymPy symbol or a list of them. The equivalent is then solved for these unknowns.

    >>> result = decide("exists x. x^2 = 2 and x > 0")
    >>> result.answer
    'true'
    >>> print(result.witness["x"])
    the root of x^2 - 2 in (1, 2), approximately 1.414213562, exactly √2
    """
    options = _options(method, full, timeout, limits, jobs)
    if solve_for is not None:
        if full:
            raise InputError("solve_for does not go with full")
        options = evolve(options, unknowns=names_of(solve_for))
    return _answer(problem, None, evolve(options, tolerance=tolerance_of(tolerance, relative_tolerance)))


def value_range(
    term: str | Any,
    constraint: str | Any = "true",
    *,
    method: Method = "bkr",
    timeout: float | None = None,
    limits: Limits | None = None,
    jobs: int = 1,
) -> Result:
    """The set of values that a term takes where the constraint holds.

    >>> value_range("x*y", "x^2 + y^2 < 1").answer
    'range (-1/2, 1/2)'
    """
    if term is None:
        raise InputError("a range needs a term")
    return _answer(constraint, term, _options(method, False, timeout, limits, jobs))


def minimize(
    term: str | Any,
    constraint: str | Any = "true",
    *,
    tolerance: Width | None = None,
    relative_tolerance: Width | None = None,
    timeout: float | None = None,
    limits: Limits | None = None,
) -> Result:
    """The least value of a term where the constraint holds: exactly, or else within the tolerance.

    The default tolerance is a millionth of the larger of 1 and the value's size, and 0 insists on the exact value.
    After `timeout` seconds the answer is the best enclosure so far, and the result is not `decided`.

    >>> result = minimize("x + 2*y", "x*y = 2, x > 0")
    >>> result.answer, result.optimum.point
    ('minimum 4', {'x': Fraction(2, 1), 'y': Fraction(1, 1)})
    """
    return _optimum("minimize", term, constraint, tolerance, relative_tolerance, timeout, limits)


def maximize(
    term: str | Any,
    constraint: str | Any = "true",
    *,
    tolerance: Width | None = None,
    relative_tolerance: Width | None = None,
    timeout: float | None = None,
    limits: Limits | None = None,
) -> Result:
    """The greatest value of a term where the constraint holds. The arguments are those of `minimize`.

    >>> maximize("x*y", "x^2 + y^2 < 1").answer
    'supremum 1/2'
    """
    return _optimum("maximize", term, constraint, tolerance, relative_tolerance, timeout, limits)


def _optimum(
    direction: str,
    term: str | Any,
    constraint: str | Any,
    tolerance: Width | None,
    relative_tolerance: Width | None,
    timeout: float | None,
    limits: Limits | None,
) -> Result:
    """The result of `minimize` or `maximize`, as `direction` says, by posing it as a problem in the plain language."""
    options = evolve(_options("bkr", False, timeout, limits, 1), tolerance=tolerance_of(tolerance, relative_tolerance))
    if not isinstance(term, str) or not isinstance(constraint, str):
        if term is None:
            raise InputError(f"{direction} needs a term")
        statement = _statement(constraint, term, options)
        term, constraint = statement.range_term or "", statement.text
    if is_smtlib(constraint):
        raise InputError(f"{direction} takes the plain language; give a script to decide")
    from ..reading.plain import optimisation_text

    return answer_problem(optimisation_text(direction, term, constraint, options.limits), None, options)


def answer_problem(text: str, range_term: str | None, options: Options) -> Result:
    """The answers to a text in the plain language or in SMT-LIB. With `range_term`, the text is its constraint."""
    if not is_smtlib(text):
        import_module("..reading.plain", __package__)  # before the fork, or each child would load it anew
        return Result(text, range_term, (supervised(partial(_answer_plain, text, range_term, options), options),))
    if range_term is not None:
        raise InputError("the constraint of a range must be in the plain language, not in SMT-LIB")
    if options.unknowns:
        raise InputError("a problem to solve for unknowns must be in the plain language, not in SMT-LIB")
    from ..reading.smtlib import read_script, require_question

    try:
        commands = list(read_script([text], options.limits, options.timeout))
    except LimitError as error:
        if error.limit not in ("time", "memory"):
            raise
        return Result(text, None, (unknown(str(error)),))
    require_question(commands)
    questions = [command.question for command in commands if command.question]
    return Result(text, None, tuple(answer_question(question, True, options) for question in questions))


def _answer_plain(text: str, range_term: str | None, options: Options) -> Answer:
    """Read a text in the plain language and answer it, as one piece of work so that the limits hold for both."""
    from ..reading.plain import read_plain

    question = read_plain(text, options.limits, range_term)
    if options.plot:
        from ..scope import with_picture

        options = with_picture(question, options, smtlib=False)
    if options.unknowns:
        from ..solving.proving import solve_question

        return evolve(solve_question(question, options), notes=question.notes)
    if abs_as_roots := options.method == "bkr" and not options.full and prefers_roots(question):
        question = read_plain(text, options.limits, abs_as_roots=True)
    if range_term is not None and question.is_elementary:
        from ..scope import NO_RANGE

        return evolve(unknown(NO_RANGE), notes=question.notes)
    answer = evolve(prove(question, False, options), notes=question.notes, abs_as_roots=abs_as_roots)
    if range_term is not None and answer.solutions:
        answer = evolve(answer, text=f"range {answer.text}", kind="range", points=None)
    return answer


def _options(method: Method, full: bool, timeout: float | None, limits: Limits | None, jobs: int) -> Options:
    """The options for these arguments. Raises `InputError` for an unknown method or a bad timeout."""
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose one of {', '.join(METHODS)}")
    if timeout is not None and not (isinstance(timeout, Real) and timeout >= 0):
        raise InputError(f"timeout is a number of seconds, or 0 or None for no limit, not {timeout!r}")
    return Options(method, full, limits or Limits(), float(timeout) if timeout else None, jobs)


def _answer(formula: str | Any, range_term: str | Any, options: Options) -> Result:
    """The result for text or SymPy input. An equivalent remembers the input's symbols, for `to_sympy`."""
    if isinstance(formula, str) and isinstance(range_term, str | None):
        return answer_problem(formula, range_term, options)
    statement = _statement(formula, range_term, options)
    result = answer_problem(statement.text, statement.range_term, options)
    for formula in (result.equivalent, result.undefined):
        if isinstance(formula, Equivalent):
            formula.symbols = statement.symbols
    return result


def _statement(formula: str | Any, range_term: str | Any, options: Options) -> "Statement":
    """SymPy input as text in the plain language. Raises `InputError` for a value that is no problem."""
    from ..reading.from_sympy import is_sympy, to_statement

    if isinstance(formula, bool):
        raise InputError(f"the problem is Python's {formula}, as `a == b` gives; write an equation as Eq(a, b)")
    for part in [formula] if range_term is None else [formula, range_term]:
        if not (isinstance(part, str | list | tuple | set | frozenset) or is_sympy(part)):
            raise InputError(f"a problem is text, a SymPy expression or a list of them, not {type(part).__name__}")
    return to_statement(formula, range_term, options.limits)

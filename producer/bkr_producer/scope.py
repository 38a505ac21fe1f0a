"""Says which questions are out of scope and what to ask instead, and which picture `--plot` can draw of a question."""

from attrs import evolve

from .answers.results import Options
from .bkr.systems import SAMPLING_METHODS
from .errors import InputError
from .syntax import Exists, Monomial, Question, Variable, walk

OUT_OF_SCOPE = "out of scope"
_WITH_FUNCTIONS = f"{OUT_OF_SCOPE}: with exp, ln, sin, pi and their kin,"
NO_RANGE = (
    f"{_WITH_FUNCTIONS} there is no range; "
    "ask for its ends, as in 'minimize TERM subject to CONSTRAINT', and likewise with maximize"
)
NO_UNKNOWNS = (
    f"{_WITH_FUNCTIONS} nothing is solved for named unknowns; "
    "put a variable in the place of such a term, as in 'P > 3, V = 4/3*P*r^3' for pi"
)
NO_PICTURE = (
    "--plot draws a polynomial problem in one variable, "
    "a formula with one or two free real variables, or an optimum or a range over one or two"
)
MOST_NAMES = 4


def out_of_scope(question: Question, options: Options) -> str | None:
    """Why this question with elementary functions is not attempted, or None if it is."""
    free = question.free
    if len(free) > 1 or any(variable.boolean for variable in free):
        names = [variable.name for variable in free]
        listed = ", ".join([*names[:MOST_NAMES], *["..."] * (len(names) > MOST_NAMES)])
        euler = "; for Euler's number, write exp(1)" if {"e", "E"} & set(names) else ""
        return (
            f"{_WITH_FUNCTIONS} only one real variable may be free, and the free variables are {listed}; "
            f"bind them with forall or exists, or give values to all but one{euler}"
        )
    if options.method in SAMPLING_METHODS:
        return f"{_WITH_FUNCTIONS} the method '{options.method}' does not apply; use bkr, the default"
    if options.full:
        return f"{_WITH_FUNCTIONS} there is no sign chart; leave out --full"
    return None


def picture_variables(question: Question) -> list[Variable]:
    """The variables on the picture's axes: the free ones, or those over which an optimum or a range is taken."""
    points = question.range.feasible if question.range else question.formula
    if (question.objective or question.range) and isinstance(points, Exists):
        return [variable for variable in points.block if not variable.hidden]
    return question.free


def is_sampled(question: Question) -> bool:
    """Whether the question's picture is drawn from values at sample points, and not from a sign chart."""
    variables = picture_variables(question)
    if question.range and question.is_elementary or any(variable.boolean for variable in variables):
        return False
    return (
        len(variables) == 2
        or len(variables) == 1
        and bool(question.is_elementary or question.objective or question.range)
    )


def with_picture(question: Question, options: Options, smtlib: bool) -> Options:
    """The options, with `full` set if the picture is a sign chart. Raises if a plain question has no picture at all."""
    if is_sampled(question) or question.range and question.is_elementary:
        return options
    if not (question.is_elementary or question.objective) and (len(question.free) < 2 or _holds_sentence(question)):
        return evolve(options, full=True)
    if smtlib:
        return options
    raise InputError(NO_PICTURE)


def _holds_sentence(question: Question) -> bool:
    """Whether a quantified part has none of the free variables, and so may have a sign chart of its own."""
    parts = (node for node in walk(question.formula) if isinstance(node, Exists))
    return any(
        not any(isinstance(node, Monomial) and node.variable in question.free for node in walk(part)) for part in parts
    )

"""Defines the options for answering a problem, the answer to each of its questions, and the result that holds them."""

from collections.abc import Callable, Iterator
from typing import Any, Literal

from attrs import Factory, field, frozen

from ..bkr.systems import Method
from ..certificate import Encoded, bare_answer, certificate_text, encode_answer
from ..data import Data
from ..errors import InputError
from ..limits import Limits
from . import details
from .enclosures import Enclosure
from .equivalents import Equivalent
from .optima import Optimum
from .sets import SolutionSet
from .solved import SolvedForm
from .tolerance import Tolerance
from .values import Number, SignChart, Value

Kind = Literal["solutions", "range", "equivalent", "enclosure"]
UNLISTED = "limit 'listing' reached: if the solutions are finitely many, --limit listing=VALUE may list them"


@frozen(eq=False, repr=False)
class Options(Data):
    """How a problem is to be answered, as the command's flags or the arguments of `decide` say."""

    method: Method = "bkr"
    full: bool = False
    limits: Limits = Factory(Limits)
    timeout: float | None = None
    """In seconds. With any number, even `math.inf`, the work is done in a process that can be stopped."""
    jobs: int = 1
    show_progress: Callable[[str], None] | None = None
    """Is told now and then how a long search stands, and is told "" at its end."""
    tolerance: Tolerance = Tolerance()
    unknowns: tuple[str, ...] = ()
    """The free variables to solve for, if any."""
    plot: bool = False
    """Whether a picture follows. A question whose picture is a sign chart is then answered as with `full`."""


@frozen(eq=False, repr=False)
class Answer(Data):
    """The answer to one question: a plain formula, or one `check-sat`."""

    text: str
    """`true`, `false`, `sat`, `unsat`, `unknown`, a solution set, an equivalent formula, or an optimum."""
    evidence: Encoded = field(repr=False)
    witness: dict[str, Value] | None = None
    """The values that make a true `exists` true, or a false `forall` false."""
    solutions: SolutionSet | None = None
    equivalent: Equivalent | None = None
    charts: tuple[SignChart, ...] = ()
    reason: str | None = None
    """Why the answer is `unknown`, or is an enclosure that is wider than the tolerance."""
    stats: dict[str, int] = Factory(dict)
    kind: Kind | None = None
    """What the answer is, unless it is a truth value or `unknown`."""
    free_variables: tuple[str, ...] = ()
    undefined: SolutionSet | Equivalent | None = None
    """Where the formula is neither true nor false, if it is so anywhere."""
    points: list[dict[str, Number]] | None = None
    """All the solutions, if they are finitely many."""
    points_unsettled: bool = False
    """Whether the limit `listing` was reached before it was known that they are finitely many, or not."""
    core: tuple[int, ...] | None = None
    """The places of some conjuncts of an SMT-LIB question that are unsatisfiable together."""
    notes: tuple[str, ...] = ()
    """What may surprise in the way that the text was read."""
    taken: frozenset[str] = field(default=frozenset(), repr=False)
    """The names of the statement's variables, which no root gets."""
    abs_as_roots: bool = field(default=False, repr=False)
    """Whether the proof takes absolute values for roots of squares."""
    optimum: Optimum | None = None
    enclosure: Enclosure | None = None
    """In place of `solutions`, if some ends of the set are only enclosed."""
    solved: SolvedForm | None = None
    """The cases of an equivalent that is solved for named unknowns."""

    def details(self) -> Iterator[str]:
        """The lines that `produce` prints under the answer."""
        if self.kind:
            yield details.what_it_is(self.kind, self.free_variables)
        elif self.optimum and self.free_variables:
            yield details.what_is_optimised(self.free_variables)
        for note in self.notes:
            yield f"note: {note}"
        if self.optimum:
            yield from [str(self.optimum)] * (self.text != str(self.optimum))
            yield from self.optimum.details()
        elif self.solved:
            yield from self.solved.lines()
        elif self.witness:
            yield from details.witness_lines(self.witness, self.text == "false")
        if self.enclosure:
            yield from self.enclosure.details()
        if self.solutions:
            yield from (details.range_lines if self.kind == "range" else details.set_lines)(self.solutions)
        if self.equivalent and self.undefined:
            yield f"undefined where {self.undefined}" if self.undefined != "true" else "undefined everywhere"
        if self.equivalent and self.points:
            yield from details.point_lines(self.points, self.taken)
        if self.points_unsettled:
            yield UNLISTED
        for chart in self.charts:
            yield from details.chart_lines(chart)


def unknown(reason: str) -> Answer:
    """The answer `unknown` for this reason, with evidence that claims nothing."""
    return Answer("unknown", encode_answer(bare_answer("unknown")), reason=reason)


@frozen(eq=False, repr=False)
class Result(Data):
    """A problem with its answers. The properties that speak of one answer give the last one's."""

    statement: str = field(repr=False)
    range_term: str | None
    answers: tuple[Answer, ...]

    @property
    def answer(self) -> str:
        """The answer as `produce` prints it. Those of a script are joined by newlines."""
        return "\n".join(answer.text for answer in self.answers)

    @property
    def decided(self) -> bool:
        """Whether no answer is `unknown`, and no optimum falls short of its tolerance."""
        return all(answer.reason is None for answer in self.answers)

    @property
    def witness(self) -> dict[str, Value] | None:
        return self.answers[-1].witness

    @property
    def solutions(self) -> SolutionSet | None:
        return self.answers[-1].solutions

    @property
    def equivalent(self) -> Equivalent | None:
        return self.answers[-1].equivalent

    @property
    def optimum(self) -> Optimum | None:
        return self.answers[-1].optimum

    @property
    def has_claims(self) -> bool:
        """Whether the certificate proves anything."""
        return any(answer.optimum or not answer.reason for answer in self.answers)

    @property
    def enclosure(self) -> Enclosure | None:
        return self.answers[-1].enclosure

    @property
    def cases(self) -> tuple[str, ...] | None:
        """The formulas whose disjunction is the equivalent, if that is solved for named unknowns."""
        solved = self.answers[-1].solved
        return tuple(case.text for case in solved.cases) if solved else None

    @property
    def kind(self) -> Kind | None:
        return self.answers[-1].kind

    @property
    def free_variables(self) -> tuple[str, ...]:
        return self.answers[-1].free_variables

    @property
    def undefined(self) -> SolutionSet | Equivalent | None:
        return self.answers[-1].undefined

    @property
    def points(self) -> list[dict[str, Number]] | None:
        return self.answers[-1].points

    @property
    def charts(self) -> tuple[SignChart, ...]:
        return self.answers[-1].charts

    @property
    def notes(self) -> tuple[str, ...]:
        return self.answers[-1].notes

    @property
    def reason(self) -> str | None:
        """Why the first `unknown` is unknown."""
        return next((answer.reason for answer in self.answers if answer.reason), None)

    @property
    def stats(self) -> dict[str, int]:
        """The certificate's Tarski queries (with and without repeats), root systems and lemmas."""
        names = ("queries", "distinct_queries", "systems", "lemmas")
        return {name: sum(answer.stats.get(name, 0) for answer in self.answers) for name in names}

    def to_json(self) -> str:
        """The certificate."""
        evidence = [answer.evidence for answer in self.answers]
        abs_as_roots = any(answer.abs_as_roots for answer in self.answers)
        return certificate_text(self.statement, self.range_term, evidence, abs_as_roots)

    def to_sympy(self) -> Any:
        """The last answer as a SymPy set, formula, number or truth value."""
        import sympy

        last = self.answers[-1]
        if last.enclosure:
            raise InputError("this set is only enclosed; convert its `enclosure.at_least` or `enclosure.at_most`")
        if last.optimum:
            return last.optimum.to_sympy()
        if last.reason:
            raise InputError(f"an unknown answer has no value in SymPy: {last.reason}")
        value = last.solutions or last.equivalent
        return value.to_sympy() if value else sympy.sympify(last.text in ("true", "sat"))

    def __str__(self) -> str:
        """The answers with their details, as `produce` prints them."""
        lines = []
        for answer in self.answers:
            lines += [answer.text, *answer.details(), *filter(None, [answer.reason])]
        return "\n".join(lines)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>"

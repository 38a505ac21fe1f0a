"""What deciding a problem takes, and what it gives."""

from attrs import Factory, field, frozen

from ..bkr.systems import Method
from ..certificate import Answer as AnswerRecord
from ..certificate import Encoded, certificate_text, encode
from ..limits import Limits
from .values import Number, SignChart, SolutionSet


@frozen
class Options:
    method: Method = "bkr"
    full: bool = False
    limits: Limits = Factory(Limits)
    timeout: float | None = None
    jobs: int = 1


@frozen
class Answer:
    """The answer to one question: a plain formula, or one `check-sat`."""

    text: str
    """`true`, `false`, `sat`, `unsat`, `unknown`, a solution set, or an equivalent formula."""
    evidence: Encoded = field(repr=False)
    witness: dict[str, Number | bool] | None = None
    """The values that make a true `exists` true, or a false `forall` false."""
    solutions: SolutionSet | None = None
    equivalent: str | None = None
    charts: tuple[SignChart, ...] = ()
    reason: str | None = None
    """Why the answer is `unknown`."""
    stats: dict[str, int] = Factory(dict)


def unknown(reason: str) -> Answer:
    return Answer("unknown", encode(AnswerRecord("unknown", None, None, None, [], [], [], [], [])), reason=reason)


@frozen
class Result:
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
        """Whether no answer is `unknown`."""
        return all(answer.reason is None for answer in self.answers)

    @property
    def witness(self) -> dict[str, Number | bool] | None:
        return self.answers[-1].witness

    @property
    def solutions(self) -> SolutionSet | None:
        return self.answers[-1].solutions

    @property
    def equivalent(self) -> str | None:
        return self.answers[-1].equivalent

    @property
    def charts(self) -> tuple[SignChart, ...]:
        return self.answers[-1].charts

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
        return certificate_text(self.statement, self.range_term, [answer.evidence for answer in self.answers])

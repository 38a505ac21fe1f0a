"""The whole check, from a certificate's text to its verdict."""

from collections.abc import Callable

from attrs import frozen

from .errors import Undecided
from .formula import Statement
from .limits import Limits, recursion_limit
from .loader import load_certificate
from .notation import set_text
from .reading import FRAMES_PER_LEVEL, read_statement
from .records import Certificate
from .rules import at, require
from .rules.answers import Result, check_answer
from .rules.signs import Context
from .text import SPACE, decode


@frozen(repr=False)
class Verdict:
    answers: list[str]  # for each question, the text after VERIFIED, or "unknown"
    results: list[Result]
    certificate: Certificate
    statement: Statement

    @property
    def answer(self) -> str:
        return "\n".join(self.answers)


def verify(
    certificate_text: str | bytes,
    problem: str | bytes | None = None,
    *,
    limits: Limits | None = None,
    integer: Callable[[int], int] = int,
) -> Verdict:
    """Return the verdict if every answer is verified, or raise a CheckError. `integer` may be `gmpy2.mpz`."""
    limits = limits or Limits()
    certificate = load_certificate(certificate_text, limits)
    if problem is not None:
        limits.check("input", len(problem := decode(problem)))
        with at("statement"):
            is_same = problem.strip(SPACE) == decode(certificate.statement).strip(SPACE)
            require(is_same, "problem", "the certificate is for another problem")
    statement = read_statement(certificate.statement, certificate.range, limits)
    with at("answers"):
        require(len(certificate.answers) == len(statement.questions), "answers", "not one for each question")
    answers, results = [], []
    for i, (answer, question) in enumerate(zip(certificate.answers, statement.questions, strict=True)):
        with at(f"answers[{i}]"), recursion_limit(1000 + FRAMES_PER_LEVEL * limits.nesting):
            context = Context(len(statement.variables), limits.for_proof(), integer)
            results.append(check_answer(answer, question, statement, context))
        solution_set = answer.solutions and set_text(results[-1].charts[0].points, answer.solutions.cells)
        if solution_set and certificate.range is not None:
            solution_set = f"range {solution_set}"
        answers.append(solution_set or answer.equivalent or answer.answer)
    verdict = Verdict(answers, results, certificate, statement)
    if any(answer.answer == "unknown" for answer in certificate.answers):
        raise Undecided(verdict)
    return verdict

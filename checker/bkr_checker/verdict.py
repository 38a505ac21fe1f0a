"""The whole check, from a certificate's text to the text of its verdict."""

import json
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import count, groupby

from attrs import frozen

from .formula import SPACE, Statement
from .reading import decode, read_statement
from .records import LOADER, Certificate
from .rules import Integer, Map, check_each, require
from .rules.answers import CheckedAnswer
from .rules.charts import Point
from .untrusted import form
from .untrusted.errors import Undecided
from .untrusted.limits import Limits


@frozen(repr=False)
class Verdict:
    answers: list[str]  # for each question, the text after VERIFIED, or "unknown"
    results: list[CheckedAnswer]
    certificate: Certificate
    statement: Statement

    @property
    def answer(self) -> str:
        return "\n".join(self.answers)


def verify(
    certificate_text: str | bytes,
    problem: str | bytes | None = None,
    *,
    range_term: str | None = None,
    limits: Limits | None = None,
    integer: Integer = int,
    map_systems: Map = map,
    partly: bool = False,
) -> Verdict:
    """Return the verdict if every answer is verified, or raise a CheckError. With `partly`, some may be unknown.

    `integer` may be `gmpy2.mpz`, and `map_systems` the `map` of a pool of processes. The verdict relies on both.
    """
    limits = limits or Limits()
    objection = form.examine(certificate_text, problem, limits)
    certificate = LOADER.structure(json.loads(decode(certificate_text)), Certificate)
    for what, given, own in ("problem", problem, certificate.statement), ("range", range_term, certificate.range):
        is_same = given is None or own is not None and decode(given).strip(SPACE) == decode(own).strip(SPACE)
        require(is_same, "problem", f"the certificate is for another {what}")
    with limits.deep_stack():  # if this hid an error of the rules, `results` would be unbound
        statement = read_statement(certificate.statement, certificate.range, limits)
        require(len(certificate.answers) == len(statement.questions), "answers", "not one for each question")
        objection.raise_if_any()  # only now, as a malformed statement comes before a rejection
        pairs = list(zip(certificate.answers, statement.questions, strict=True))
        results = check_each("answers", partial(CheckedAnswer, statement, integer, map_systems), pairs)
    answers = [answer_text(result, certificate.range is not None) for result in results]
    verdict = Verdict(answers, results, certificate, statement)
    if not partly and any(answer.answer == "unknown" for answer in certificate.answers):
        raise Undecided(verdict)
    return verdict


def answer_text(checked: CheckedAnswer, is_range: bool) -> str:
    if checked.record.solutions is None:
        return checked.record.equivalent or checked.record.answer
    return ("range " if is_range else "") + set_text(checked.charts[0].points, checked.record.solutions.cells)


def rational_text(number: Fraction | int) -> str:
    # Decimal converts exactly, and unlike `str` it takes any number of digits.
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}".removesuffix("/1")


def end_names(points: list[Point], cells: list[bool]) -> dict[int, str]:
    """The name of each point, by its position, at which an interval of the set ends."""
    numbers, ends = count(1), {i: p for i, p in enumerate(points) if len(set(cells[2 * i : 2 * i + 3])) > 1}
    return {i: rational_text(p.lower) if p.lower == p.upper else f"r{next(numbers)}" for i, p in ends.items()}


def set_text(points: list[Point], cells: list[bool]) -> str:
    names, pieces = {-1: "-inf", len(points): "inf"} | end_names(points, cells), []
    for is_inside, group in groupby(range(len(cells)), cells.__getitem__):
        run = list(group)  # cell 2i + 1 is point i, and the even cells are open intervals
        left, right = names[(run[0] - 1) // 2], names[run[-1] // 2]
        if is_inside and len(run) == 1 and run[0] % 2:
            pieces.append("{" + left + "}")
        elif is_inside:
            pieces.append(f"{'(['[run[0] % 2]}{left}, {right}{')]'[run[-1] % 2]}")
    return " U ".join(pieces).replace("} U {", ", ") or "{}"

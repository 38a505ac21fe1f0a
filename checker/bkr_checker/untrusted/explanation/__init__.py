"""`--explain`: a walk through a verified certificate, in the notation of section 2 of the paper.

It runs once the verdict is fixed, and decides nothing. Large objects are summarised.
"""

from ...verdict import Verdict
from .answers import answer_lines
from .notation import Notation, indented, some

_MOST_ANSWERS = 12


def explain(verdict: Verdict) -> list[str]:
    """A fault here leaves the verdict alone."""
    try:
        with verdict.statement.limits.deep_stack():
            return _explain(verdict)
    except Exception as error:
        return [f"the explanation cannot be shown ({type(error).__name__})"]


def _explain(verdict: Verdict) -> list[str]:
    notation, count = Notation(verdict.statement), len(verdict.results)

    def explain_answer(number: int) -> list[str]:
        title = "explanation:" if count == 1 else f"explanation of answer {number + 1}:"
        return [title, *indented(answer_lines(verdict, number, notation))]

    lines = some(range(count), _MOST_ANSWERS, "answer", explain_answer)
    has_systems = any(part.systems for answer in verdict.certificate.answers for part in answer.lemmas + answer.charts)
    return ["notation:", *indented(notation.glossary()), *lines] if has_systems else lines

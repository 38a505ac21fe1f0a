"""The texts of a sampled picture, cut to its size."""

import re
import textwrap

from ...answers.results import Answer
from ...answers.values import AlgebraicNumber
from ..console import printable
from .sampling import to_float

TITLE_WIDTH, TITLE_LINES, NAME_LENGTH = 68, 4, 30


def caption(answer: Answer) -> str:
    """The answer, with decimals in place of a name or a long number."""
    optimum = answer.optimum
    if optimum is None:
        names = answer.solutions.names() if answer.solutions else {}
        decimals = [f"{name} ≈ {to_float(number):.6g}" for number, name in names.items()]
        return textwrap.shorten(", ".join([answer.text, *decimals]), TITLE_WIDTH, placeholder=" …")
    text = str(optimum)
    if isinstance(optimum.lower, AlgebraicNumber) or len(text) > TITLE_WIDTH:
        lower, upper = (f"{to_float(end):.10g}" for end in (optimum.lower, optimum.upper))
        text = f"{text.split()[0]} ≈ {lower}" + f" to {upper}" * (lower != upper)
    return text + ", not attained" * (optimum.kind == "approached")


def title(text: str) -> str:
    """In a few lines, which end between conditions where they can."""
    lines = [""]
    for line in text.splitlines():
        lines += [""] * bool(lines[-1])
        for part in re.split(r"(?<=[,;] )|(?=\b(?:and|or|subject to) )", " ".join(line.split())):
            lines += [""] * (len(lines[-1] + part) > TITLE_WIDTH)
            lines[-1] += part
    lines = [printable(short) for line in lines for short in textwrap.wrap(line, TITLE_WIDTH)]
    return "\n".join(lines[:TITLE_LINES]) + " …" * (len(lines) > TITLE_LINES)


def coordinate(name: str, value: float) -> str:
    """Name and value, joined by = if the digits shown are all there are, and else by ≈."""
    shown = f"{value:.5g}"
    return f"{name} {'=' if float(shown) == value else '≈'} {shown}"


def brief(name: str) -> str:
    """A variable's name, cut to fit an axis and safe to print."""
    return printable(name if len(name) <= NAME_LENGTH else name[: NAME_LENGTH - 1] + "…")

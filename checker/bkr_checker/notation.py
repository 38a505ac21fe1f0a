"""The text of a verified solution set."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count, groupby

from .rules.charts import Point


def rational_text(number: Fraction | int) -> str:
    # Decimal converts exactly, and unlike `str` it takes any number of digits.
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}".removesuffix("/1")


def end_names(points: list[Point], cells: Sequence[bool]) -> dict[int, str]:
    """The name of each point, by its position, at which an interval of the set ends."""
    numbers, ends = count(1), {i: p for i, p in enumerate(points) if len(set(cells[2 * i : 2 * i + 3])) > 1}
    return {i: rational_text(p.lower) if p.lower == p.upper else f"r{next(numbers)}" for i, p in ends.items()}


def set_text(points: list[Point], cells: Sequence[bool]) -> str:
    names, pieces = {-1: "-inf", len(points): "inf"} | end_names(points, cells), []
    for is_inside, group in groupby(range(len(cells)), cells.__getitem__):
        run = list(group)  # cell 2i + 1 is point i, and the even cells are open intervals
        left, right = names[(run[0] - 1) // 2], names[run[-1] // 2]
        if is_inside and len(run) == 1 and run[0] % 2:
            pieces.append("{" + left + "}")
        elif is_inside:
            pieces.append(f"{'(['[run[0] % 2]}{left}, {right}{')]'[run[-1] % 2]}")
    return " U ".join(pieces).replace("} U {", ", ") or "{}"

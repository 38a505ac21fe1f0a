"""Reads the absolute and relative tolerance that a user gives for an enclosure."""

import math
from fractions import Fraction
from numbers import Rational

from ..answers.tolerance import Tolerance
from ..answers.values import as_fraction
from ..claims.charts import to_fraction
from ..errors import InputError
from ..limits import Limits

Width = str | float | Rational


def read_width(width: Width) -> Fraction:
    """The exact value of a number or of its text. Raises `InputError` unless it is finite and at least 0."""
    value = None
    if isinstance(width, str):
        from ..reading.plain import read_constant

        value = to_fraction(read_constant(width, Limits()))
    elif isinstance(width, Rational) or isinstance(width, float) and math.isfinite(width):
        value = as_fraction(width)
    if value is None or value < 0:
        raise InputError(f"a tolerance is a number that is at least 0, not {width!r}")
    return value


def tolerance_of(absolute: Width | None, relative: Width | None) -> Tolerance:
    """The tolerance with these widths, or the default if neither is given. If only one is given, the other is 0."""
    if absolute is None and relative is None:
        return Tolerance()
    return Tolerance(*(Fraction(0) if width is None else read_width(width) for width in (absolute, relative)))

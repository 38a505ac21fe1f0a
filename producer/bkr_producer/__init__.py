"""Decide real arithmetic with the BKR algorithm, and certify each answer."""

from .api import decide, value_range
from .errors import BkrError, InputError, LimitError
from .limits import Limits
from .paper import consistent_signs, signs_at_roots, tarski_query
from .results import Answer, Result
from .values import AlgebraicNumber, Interval, SignChart, SolutionSet

__all__ = [
    "AlgebraicNumber",
    "Answer",
    "BkrError",
    "InputError",
    "Interval",
    "LimitError",
    "Limits",
    "Result",
    "SignChart",
    "SolutionSet",
    "consistent_signs",
    "decide",
    "signs_at_roots",
    "tarski_query",
    "value_range",
]

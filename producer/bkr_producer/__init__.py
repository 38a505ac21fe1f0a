"""Decide real arithmetic with the BKR algorithm, and certify each answer."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .answers.equivalents import Equivalent
    from .answers.optima import Optimum
    from .answers.results import Answer, Result
    from .answers.sets import Interval, SolutionSet
    from .answers.values import AlgebraicNumber, Expression, SignChart
    from .api.deciding import decide, maximize, minimize, value_range
    from .api.paper import consistent_signs, signs_at_roots, tarski_query
    from .errors import BkrError, InputError, LimitError
    from .limits import Limits

__all__ = [
    "AlgebraicNumber",
    "Answer",
    "BkrError",
    "Equivalent",
    "Expression",
    "InputError",
    "Interval",
    "LimitError",
    "Limits",
    "Optimum",
    "Result",
    "SignChart",
    "SolutionSet",
    "consistent_signs",
    "decide",
    "maximize",
    "minimize",
    "signs_at_roots",
    "tarski_query",
    "value_range",
]
_MODULES = ("errors", "limits", "answers.values", "answers.sets", "answers.results", "api.deciding", "api.paper")


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command loads only what it needs."""
    if name in __all__:
        for module in _MODULES:
            if name in (found := vars(import_module(f".{module}", __name__))):
                return globals().setdefault(name, found[name])
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

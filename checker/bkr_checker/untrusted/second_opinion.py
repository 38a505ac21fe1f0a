"""`--oracle`: put a verdict before the oracle, which can only take it away."""

from fractions import Fraction
from typing import Any

from attrs import asdict

from ..verdict import Verdict
from .details import Data
from .errors import Rejected
from .oracle import consult


def second_opinion(verdict: Verdict) -> Data:
    opinion = consult(_as_json(verdict.certificate))
    if opinion.status == "disagrees":
        raise Rejected("oracle", f"the oracle disagrees: {opinion.cause}", str(opinion.path))
    return {"summary": opinion.summary(), **asdict(opinion)}


def _as_json(value: Any) -> Any:
    """The records that the rules judged, in the shape of their JSON."""
    if hasattr(value, "_fields"):
        return dict(zip(value._fields, map(_as_json, value), strict=True))
    if isinstance(value, list | tuple) and value and type(value[0]) is not int:
        return list(map(_as_json, value))
    return value.as_integer_ratio() if type(value) is Fraction else value

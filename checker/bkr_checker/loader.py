"""From JSON to records, strictly: the defaults of `json` and cattrs would accept far too much."""

import json
import re
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, get_args, get_origin

from cattrs import Converter

from .errors import Malformed
from .limits import Limits, recursion_limit
from .records import Certificate, Index, Sign, Terms
from .text import decode
from .untrusted.diagnosis import in_records

_ARRAYS: tuple[Any, ...] = (list, tuple)
_EXACT = 2**53  # every JSON reader keeps the integers below this
_HEXADECIMAL = re.compile("-?0x[1-9a-f][0-9a-f]*")
_POWER = re.compile(r"x(0|[1-9][0-9]*)(?:\^([2-9]|[1-9][0-9]+))?")


def load_certificate(data: str | bytes, limits: Limits) -> Certificate:
    limits.check("input", (len(data) + 39) // 40)
    text = decode(data)
    limits.for_proof().check("digits", max(map(len, re.findall("0x[0-9a-f]+", text)), default=0))
    try:
        with recursion_limit(min(sys.getrecursionlimit(), 2000)):  # `json` recurses on the machine stack
            tree = json.loads(text, object_pairs_hook=_object)
    except ValueError as error:
        raise Malformed(f"the certificate is not valid JSON: {error}") from None
    if type(tree) is dict and tree.get("version", 1) != 1:
        raise Malformed("$.version: unknown format version; this checker reads version 1")
    try:
        return _CONVERTER.structure(tree, Certificate)
    except Exception:  # cattrs passes on whatever a wrong shape causes
        raise in_records(tree, Certificate, _CONVERTER) from None


@lru_cache(maxsize=4096)
def read_monomial(text: str) -> dict[int, int]:
    """The exponent of each variable."""
    exponents: dict[int, int] = {}
    for part in text.split("*") if text != "1" else []:
        if not (found := _POWER.fullmatch(part)) or int(found[1]) <= next(reversed(exponents), -1):
            raise ValueError(f"'{text}' is not a monomial")
        exponents[int(found[1])] = int(found[2] or 1)
    return exponents


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(result := dict(pairs)) < len(pairs):
        raise ValueError("a key occurs twice in one object")
    return result


def _exactly(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise ValueError(f"expected {kind.__name__}, found {type(value).__name__}")
    return value


def _within(least: int, most: int) -> Callable[[Any, Any], int]:
    def structure(value: Any, _: Any) -> int:
        if type(value) is int and least <= value <= most:
            return value
        raise ValueError(f"expected a JSON integer from {least} to {most}")

    return structure


def _integer(value: Any, _: Any = None) -> int:
    if type(value) is int and -_EXACT < value < _EXACT:
        return value
    if type(value) is str and _HEXADECIMAL.fullmatch(value) and abs(number := int(value, 16)) >= _EXACT:
        return number
    raise ValueError("expected a JSON integer below 2^53, or a hexadecimal string from 2^53 on")


def _rational(value: Any, _: Any) -> Fraction:
    numerator, denominator = map(_integer, _exactly(value, list))
    if denominator <= 0:
        raise ValueError("the denominator is not positive")
    return Fraction(numerator, denominator)


def _terms(value: Any, _: Any) -> dict[str, int]:
    terms = {m: _integer(c) for m, c in _exactly(value, dict).items() if read_monomial(m) is not None}
    if not all(terms.values()):
        raise ValueError("a coefficient is zero")
    return terms


def _array(kind: Any) -> Callable[[Any, Any], Any]:
    """The hook for a list, or for a pair of one type."""
    item_kind = get_args(kind)[0]
    item = _CONVERTER.get_structure_hook(item_kind)

    def items(value: Any, _: Any) -> list[Any]:
        return [item(entry, item_kind) for entry in _exactly(value, list)]

    def pair(value: Any, _: Any) -> tuple[Any, Any]:
        first, second = items(value, kind)
        return first, second

    return items if get_origin(kind) is list else pair


_CONVERTER = Converter(forbid_extra_keys=True, detailed_validation=False)
_CONVERTER.register_structure_hook(int, _integer)
_CONVERTER.register_structure_hook(bool, _exactly)
_CONVERTER.register_structure_hook(str, _exactly)
_CONVERTER.register_structure_hook(Fraction, _rational)
_CONVERTER.register_structure_hook(Index, _within(0, _EXACT - 1))
_CONVERTER.register_structure_hook(Sign, _within(-1, 1))
_CONVERTER.register_structure_hook(Terms, _terms)
_CONVERTER.register_structure_hook_factory(lambda kind: get_origin(kind) in _ARRAYS, _array)

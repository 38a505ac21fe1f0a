"""What spec/certificate.md demands of a certificate's form, and soundness does not use.

`examine` reads its own copy of the JSON. It checks all the values of one field together, which keeps the loops
out of Python, and looks for the place of a fault only once there is one.
"""

import json
import re
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import chain, filterfalse
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from attrs import frozen

from ..reading import decode
from ..records import Certificate, Index, Sign, Terms
from .diagnosis import shorten
from .errors import Malformed, Rejected
from .limits import Limits, recursion_limit

_Check = Callable[[list[Any], Limits], None]  # raises a _Fault unless all the values are of one kind
_EXACT = 2**53  # every JSON reader keeps the integers below this
_RANGES: dict[Any, tuple[int, int]] = {Index: (0, _EXACT - 1), Sign: (-1, 1)}
_HEXADECIMAL = re.compile("-?0x(?:[2-9a-f][0-9a-f]{13}|[1-9a-f][0-9a-f]{14,})")  # from 2^53 on
_POWER = re.compile(r"x(0|[1-9][0-9]{0,3999})(?:\^(?:[2-9]|[1-9][0-9]{1,3999}))?")
_JSON_NAMES = {dict: "an object", list: "an array", str: "a string", bool: "a Boolean", int: "an integer"}
_JSON_NAMES |= {float: "a number that is no integer", type(None): "null"}


class _Fault(Exception):
    """Some value is not of its kind."""


@frozen
class Objection:
    """The first rule of form that a well-formed certificate breaks, if any."""

    rejection: Rejected | None

    def raise_if_any(self) -> None:
        if self.rejection:
            raise self.rejection


def examine(certificate: str | bytes, problem: str | bytes | None, limits: Limits) -> Objection:
    """Refuse a certificate that is malformed or too large, and a problem that is undecodable or too large."""
    limits.check("input", (len(certificate) + 39) // 40)
    tree = _parse(_decode(certificate))
    if type(tree) is dict and tree.get("version", 1) != 1:
        raise Malformed("$.version: unknown format version; this checker reads version 1")
    if _fault(_CHECK_CERTIFICATE, tree, limits):
        raise _locate(tree, Certificate, limits, "$")
    if problem is not None:
        limits.check("input", len(_decode(problem)))
    return Objection(next(_rejections(tree), None))


def _decode(data: str | bytes) -> str:
    try:
        return decode(data)
    except UnicodeDecodeError as error:
        raise Malformed(f"the file is not valid {error.encoding} at byte {error.start}") from None


def _parse(text: str) -> Any:
    try:
        with recursion_limit(min(sys.getrecursionlimit(), 2000)):  # `json` recurses on the machine stack
            return json.loads(text, object_pairs_hook=_object)
    except ValueError as error:
        raise Malformed(f"the certificate is not valid JSON: {error}") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(result := dict(pairs)) < len(pairs):
        raise ValueError("a key occurs twice in one object")
    return result


def _rejections(tree: Any) -> Iterator[Rejected]:
    for i, answer in enumerate(tree["answers"]):
        lists = (answer[key] for key in ("polynomials", "factorisations", "lemmas", "uses", "charts"))
        if answer["answer"] == "unknown" and any(lists):
            yield Rejected("answer-kind", "an unknown answer has evidence", f"$.answers[{i}]")
        for key in "charts", "lemmas":
            for j, owner in enumerate(answer[key]):
                for k, system in enumerate(owner["systems"]):
                    for rejection in _system_rejections(system):
                        yield rejection.inside(f"answers[{i}].{key}[{j}].systems[{k}]")


def _system_rejections(system: Any) -> Iterator[Rejected]:
    seen = set()
    for i, query in enumerate(system["queries"]):
        if query["factors"] != sorted(query["factors"]):
            yield Rejected("query", "the factors are not in rising order", f"$.queries[{i}]")
        if tuple(query["factors"]) in seen:
            yield Rejected("query", "an earlier query has the same factors", f"$.queries[{i}]")
        seen.add(tuple(query["factors"]))
    for i, step in enumerate(system["steps"]):
        if step["counts"] and step["kind"] != "reduce":
            yield Rejected(step["kind"], f"a {step['kind']} step has no counts", f"$.steps[{i}]")


def _locate(value: Any, kind: Any, limits: Limits, path: str) -> Malformed:
    """Descend to the first value that is not of its kind, and name its path."""
    kind, parts = _without_null(kind), list[tuple[str, Any, Any]]()
    if _is_record(kind) and type(value) is dict and value.keys() == set(kind._fields):
        parts = [(f".{name}", value[name], field) for name, field in kind.__annotations__.items()]
    elif get_origin(kind) in (list, tuple) and type(value) is list:
        parts = [(f"[{i}]", item, get_args(kind)[0]) for i, item in enumerate(value)]
    for step, part, part_kind in parts:
        if _fault(_checker(part_kind), part, limits):
            return _locate(part, part_kind, limits, path + step)
    return Malformed(f"{path}: {shorten(_fault(_checker(kind), value, limits))}")


def _fault(check: _Check, value: Any, limits: Limits) -> str:
    try:
        check([value], limits)
    except _Fault as fault:
        return str(fault)
    return ""


def _is_record(kind: Any) -> bool:
    return hasattr(kind, "_fields")


def _without_null(kind: Any) -> Any:
    return get_args(kind)[0] if get_origin(kind) in (Union, UnionType) else kind


def _checker(kind: Any) -> _Check:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return partial(_check_nullable, _checker(arguments[0]))
    if origin is Literal:
        return partial(_check_words, arguments)
    if origin in (list, tuple):
        return partial(_check_arrays, _checker(arguments[0]), origin is tuple)
    if _is_record(kind):
        return partial(_check_records, {name: _checker(field) for name, field in kind.__annotations__.items()})
    if kind in _RANGES:
        return partial(_check_range, *_RANGES[kind])
    others: dict[Any, _Check] = {int: _check_integers, Fraction: _check_rationals, Terms: _check_polynomials}
    return others.get(kind, lambda values, _: _check_type(values, kind))


def _check_type(values: list[Any], kind: type) -> None:
    if others := set(map(type, values)) - {kind}:
        raise _Fault(f"expected {_JSON_NAMES[kind]}, found {_JSON_NAMES[others.pop()]}")


def _check_nullable(check: _Check, values: list[Any], limits: Limits) -> None:
    if given := [value for value in values if value is not None]:
        check(given, limits)


def _check_words(words: tuple[str, ...], values: list[Any], _: Limits) -> None:
    if not all(map(words.__contains__, values)):
        raise _Fault("expected " + " or ".join(f'"{word}"' for word in words))


def _check_arrays(check: _Check, are_pairs: bool, arrays: list[Any], limits: Limits) -> None:
    _check_type(arrays, list)
    if are_pairs and set(map(len, arrays)) != {2}:
        raise _Fault("expected an array of two values")
    if items := list(chain.from_iterable(arrays)):
        check(items, limits)


def _check_records(fields: dict[str, _Check], records: list[Any], limits: Limits) -> None:
    _check_type(records, dict)
    for keys in set(map(tuple, records)) - {tuple(fields)}:
        faults = [f"the key '{name}' is missing" for name in fields if name not in keys]
        faults += [f"the key '{name}' is not allowed" for name in keys if name not in fields]
        if faults:
            raise _Fault(faults[0])
    for name, check in fields.items():
        check([record[name] for record in records], limits)


def _check_range(least: int, most: int, values: list[Any], _: Limits) -> None:
    if set(map(type, values)) != {int} or min(values) < least or max(values) > most:
        raise _Fault(f"expected a JSON integer from {least} to {most}")


def _check_rationals(values: list[Any], limits: Limits) -> None:
    _check_arrays(_check_integers, True, values, limits)
    if any(d[0] == "-" if type(d) is str else d <= 0 for _, d in values):
        raise _Fault("the denominator is not positive")


def _check_integers(values: list[Any], limits: Limits) -> None:
    small, large = [v for v in values if type(v) is int], [v for v in values if type(v) is str]
    in_range = not small or min(small) > -_EXACT and max(small) < _EXACT
    if len(small) + len(large) < len(values) or not in_range or not all(map(_HEXADECIMAL.fullmatch, large)):
        raise _Fault("expected a JSON integer below 2^53, or a hexadecimal string from 2^53 on")
    if large:
        limits.for_proof().check("digits", max(map(len, large)))


def _check_polynomials(polynomials: list[Any], limits: Limits) -> None:
    _check_type(polynomials, dict)
    monomials = set(chain.from_iterable(polynomials)) - {"1"}
    for monomial in filterfalse(_POWER.fullmatch, monomials):  # a single power needs no more
        powers = [_POWER.fullmatch(part) for part in monomial.split("*")]
        variables = [int(power[1]) for power in powers if power]
        if not all(powers) or variables != sorted(set(variables)):
            raise _Fault(f"'{monomial}' is not a monomial")
    coefficients = list(chain.from_iterable(map(dict.values, polynomials)))
    _check_integers(coefficients, limits)
    if not all(coefficients):
        raise _Fault("a coefficient is zero")


_CHECK_CERTIFICATE = _checker(Certificate)

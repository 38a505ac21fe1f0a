"""Where and why an input that is already refused went wrong."""

import re
from collections.abc import Iterator
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

from attrs import fields, has
from cattrs import Converter

from ..errors import Malformed

_LONGEST_CAUSE = 300
_JSON_NAMES = {"dict": "an object", "list": "an array", "str": "a string", "bool": "a Boolean"}
_JSON_NAMES |= {"int": "an integer", "float": "a number that is no integer", "NoneType": "null"}


def in_text(error: Malformed, source: str, text: str, offset: int) -> Malformed:
    """The error with its line and column, which count from 1."""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    cause = _shorten(str(error).replace("'the end of the text'", "the end of the text"))
    if offset and re.match("[0-9],[0-9]", text[offset - 1 : offset + 2]):
        cause += "; a decimal comma is not supported, so write a point"
    if text.startswith("\ufffd", offset):
        cause += "; the file has a byte here that is not UTF-8"
    return Malformed(f"{source}, line {line}, column {column}: {cause}")


def in_records(value: Any, kind: Any, converter: Converter, path: str = "$") -> Malformed:
    """Descend to the first value that does not load, and name its path."""
    if get_origin(kind) in (Union, UnionType):
        kind = get_args(kind)[0]
    if has(kind):
        if type(value) is not dict:
            return Malformed(f"{path}: expected an object")
        names = [field.name for field in fields(kind)]
        faults = [f"the key '{name}' is missing" for name in names if name not in value]
        faults += [f"the key '{name}' is not allowed" for name in value if name not in names]
        if faults:
            return Malformed(f"{path}: {_shorten(faults[0])}")
    for step, part, part_kind in _parts(value, kind):
        if _fault(part, part_kind, converter):
            return in_records(part, part_kind, converter, path + step)
    return Malformed(f"{path}: {_shorten(_fault(value, kind, converter) or 'it is malformed')}")


def _parts(value: Any, kind: Any) -> Iterator[tuple[str, Any, Any]]:
    if has(kind):
        yield from ((f".{field.name}", value[field.name], field.type) for field in fields(kind))
    elif get_origin(kind) in (list, tuple) and type(value) is list:
        yield from ((f"[{i}]", item, get_args(kind)[0]) for i, item in enumerate(value))


def _fault(value: Any, kind: Any, converter: Converter) -> str | None:
    try:
        converter.structure(value, kind)
    except Exception as error:
        if get_origin(kind) is Literal:
            return "expected " + " or ".join(f'"{word}"' for word in get_args(kind))
        if "values to unpack" in str(error):
            return "expected an array of two values"
        if found := re.fullmatch(r"expected (\w+), found (\w+)", str(error)):
            return f"expected {_JSON_NAMES[found[1]]}, found {_JSON_NAMES[found[2]]}"
        return str(error) or type(error).__name__
    return None


def _shorten(cause: str) -> str:
    half = _LONGEST_CAUSE // 2
    return cause if len(cause) <= _LONGEST_CAUSE else f"{cause[:half]} ... {cause[-half:]}"

"""Reads the names of the unknowns to solve for, as the command and Python take them."""

from typing import Any

from ..errors import InputError
from ..reading.places import excerpt


def names_of(unknowns: Any) -> tuple[str, ...]:
    """The distinct names in a text such as `x, y`, a SymPy symbol, or a collection of names and symbols."""
    if isinstance(unknowns, str):
        unknowns = unknowns.replace(",", " ").split()
    elif isinstance(unknowns, set | frozenset):
        unknowns = sorted(unknowns, key=str)
    names = tuple(map(_name, unknowns if isinstance(unknowns, list | tuple) else [unknowns]))
    if not names:
        raise InputError("name at least one unknown to solve for, as in x or x,y")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"the unknown {excerpt(name)} is named twice")
    return names


def _name(unknown: Any) -> str:
    """The name of one unknown, given as a string or a SymPy symbol."""
    if isinstance(unknown, str):
        return unknown
    if getattr(unknown, "is_Symbol", False):
        return str(unknown.name)
    raise InputError(f"an unknown to solve for is a name or a SymPy symbol, not {excerpt(str(unknown))}")

"""Replacing one of the producer's functions, under whatever names other modules hold it."""

import inspect
import pkgutil
from types import FunctionType


def function_at(target):
    """The function that `module:Class.method` names in the producer."""
    found = pkgutil.resolve_name(f"bkr_producer.{target}")
    return inspect.unwrap(getattr(found, "func", None) or getattr(found, "fget", found))


def copy_of(function):
    copy = FunctionType(function.__code__, function.__globals__, argdefs=function.__defaults__)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _forward(*arguments, stand_in, **keywords):
    return stand_in(*arguments, **keywords)


def replace(target, stand_in):
    """For the rest of this process."""
    function = function_at(target)
    function.__code__, function.__kwdefaults__ = _forward.__code__, {"stand_in": stand_in}


def watch(target, seen):
    """Add the target to the set once it is called."""
    original = copy_of(function_at(target))

    def note_and_call(*arguments, **keywords):
        seen.add(target)
        return original(*arguments, **keywords)

    replace(target, note_and_call)

"""Equality and display by fields. attrs would compile these methods for each class, whenever a run starts."""

from typing import Any

from attrs import fields, frozen


@frozen(eq=False, repr=False)
class Data:
    """The base of a class under `@frozen(eq=False, repr=False)`, which then behaves as under `@frozen`."""

    def _key(self) -> tuple[Any, ...]:
        """The values of the fields that count for equality."""
        return tuple(getattr(self, field.name) for field in fields(type(self)) if field.eq)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Data) or type(other) is not type(self):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        entries = (f"{field.name}={getattr(self, field.name)!r}" for field in fields(type(self)) if field.repr)
        return f"{type(self).__name__}({', '.join(entries)})"

"""A call as bytes, for another interpreter. Plain pickling knows few of FLINT's types, and fails on deep formulas."""

import pickle
from collections.abc import Callable, Iterable
from functools import partial
from io import BytesIO
from typing import Any

import attrs
import flint


def pack(work: Callable[[], Any]) -> bytes:
    """A pickled list that ends with the call. The records that it holds come first, so that nothing nests deeply."""
    stream = BytesIO()
    _Pickler(stream).dump([*_records_from_below(work), work])
    return stream.getvalue()


def _records_from_below(whole: object) -> list[object]:
    """The instances of attrs classes in an object, each after those that it holds."""
    records, seen = [], set()
    pending = [(whole, False)]
    while pending:
        thing, is_finished = pending.pop()
        if is_finished:
            records.append(thing)
        elif id(thing) not in seen:
            seen.add(id(thing))
            if attrs.has(type(thing)):
                pending.append((thing, True))
            pending += [(part, False) for part in _parts(thing)]
    return records


def _parts(thing: Any) -> Iterable[object]:
    """What a call, a record or a sequence holds."""
    if isinstance(thing, partial):
        return thing.args
    if attrs.has(type(thing)):
        return [getattr(thing, field.name) for field in attrs.fields(type(thing))]
    return thing if isinstance(thing, list | tuple) else ()


class _Pickler(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        """How to make one of FLINT's polynomials or matrices again."""
        match thing:
            case flint.fmpz_poly() | flint.fmpq_poly():
                return type(thing), (thing.coeffs(),)
            case flint.fmpz_mpoly() | flint.fmpq_mpoly():
                return type(thing), (thing.to_dict(), thing.context())
            case flint.fmpz_mpoly_ctx() | flint.fmpq_mpoly_ctx():
                return _context, (type(thing), thing.names(), thing.ordering().value)
            case flint.fmpz_mat() | flint.fmpq_mat():
                return type(thing), (thing.nrows(), thing.ncols(), thing.entries())
        return NotImplemented


def _context(kind: Any, names: tuple[str, ...], ordering: str) -> Any:
    """FLINT's context for these variables, as unpickling makes it again."""
    return kind.get(names, ordering)

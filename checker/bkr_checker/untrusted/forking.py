"""A `map` over forked processes. They inherit the items, so only positions and results travel."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from io import BytesIO
from multiprocessing.connection import Connection, wait
from typing import Any

from .processes import attempt, forked, receive, send

_Outcome = tuple[Any, Exception | None]
_Inherited = dict[int, Any]  # objects by their addresses, which a fork keeps


def forked_map(jobs: int, function: Callable[[Any], Any], items: Sequence[Any], inherited: list[Any]) -> Iterator[Any]:
    """Yield and raise just as `map` would. A result's references to `inherited` objects come back uncopied."""
    known = {id(each): each for each in inherited}
    with ExitStack() as stack:
        children = [stack.enter_context(forked(partial(serve, function, items, known))) for _ in range(jobs)]
        outcomes = _gather(children, len(items), known)
    for result, error in outcomes:
        if error is not None:
            raise error
        yield result


def _gather(idle: list[Connection], needed: int, known: _Inherited) -> list[_Outcome]:
    """The outcomes in order, up to the first error."""
    outcomes: dict[int, _Outcome] = {}
    busy: dict[Any, int] = {}
    started = 0
    while started < needed or any(position < needed for position in busy.values()):
        while idle and started < needed:
            send(child := idle.pop(), started)
            busy[child], started = started, started + 1
        ready: Any = wait(busy)[0]
        position = busy.pop(ready)
        outcomes[position] = _Unpickler(receive(ready), known).load()
        if outcomes[position][1] is not None:
            needed = min(needed, position + 1)
        idle.append(ready)
    return [outcomes[position] for position in range(needed)]


def serve(function: Callable[[Any], Any], items: Sequence[Any], known: _Inherited, parent: Connection) -> None:
    while True:
        _Pickler(data := BytesIO(), known).dump(attempt(function, items[parent.recv()]))
        parent.send_bytes(data.getvalue())


class _Pickler(pickle.Pickler):
    def __init__(self, file: BytesIO, known: _Inherited) -> None:
        super().__init__(file)
        self.known = known

    def persistent_id(self, value: Any) -> int | None:
        return id(value) if id(value) in self.known else None


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, known: _Inherited) -> None:
        super().__init__(BytesIO(data))
        self.known = known

    def persistent_load(self, address: int) -> Any:
        return self.known[address]

"""The names that a script declares and defines, and how long each stays in scope (spec/smtlib.md, "Commands")."""

from typing import Generic, NamedTuple, TypeVar

from ...kernel.formula import Formula, Term
from ..text import Refusal, quoted
from ..variables import Sort
from .syntax import Tree, is_symbol, name_of, new_name, written

Expression = Term | Formula
Meaning = TypeVar("Meaning")

_SORTS: dict[str, Sort] = {"Real": "term", "Bool": "formula"}


class Foreign:
    """The meaning of a name that is in scope, and that nothing which is read may use."""


class Function(NamedTuple):
    """A definition with parameters."""

    parameters: dict[str, Sort]
    sort: Sort
    body: Tree
    defined_at: int  # the body sees the names that were made before this offset
    results: dict[tuple[Expression, ...], Expression]  # of the applications that can be reused


class _Entry(NamedTuple, Generic[Meaning]):
    """A name's meaning, with the level and the offset at which it was made."""

    meaning: Meaning
    level: int
    offset: int


class Table(Generic[Meaning]):
    """The names of terms, or those of sorts. The newest is the last."""

    def __init__(self, is_of_sorts: bool) -> None:
        self._is_of_sorts = is_of_sorts
        self._entries: dict[str, _Entry[Meaning]] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def add(self, symbol: Tree, meaning: Meaning, level: int) -> None:
        """Give a meaning to a name that is not in scope."""
        name = new_name(symbol, self._is_of_sorts)
        if name in self._entries:
            raise Refusal(f"{quoted(name)} is already in scope", symbol.offset)
        self._entries[name] = _Entry(meaning, level, symbol.offset)

    def get(self, name: str, before: int | None = None) -> Meaning | None:
        """What the name means. With `before`, only a name counts that was made before that offset."""
        entry = self._entries.get(name)
        if entry is None or (before is not None and entry.offset >= before):
            return None
        return entry.meaning

    def forget_above(self, level: int) -> None:
        """Remove the names of the deeper levels, which are the newest."""
        while self._entries and next(reversed(self._entries.values())).level > level:
            self._entries.popitem()


class Names:
    """Both tables, and the level at which new names are made.

    The newest names always leave first. So while a function is in scope, so is every name that its body can see.
    """

    def __init__(self) -> None:
        self.level = 0
        self.terms: Table[Expression | Function | Foreign] = Table(is_of_sorts=False)
        self.sorts: Table[Sort | Foreign] = Table(is_of_sorts=True)

    def sort(self, tree: Tree, before: int | None = None) -> Sort | Foreign:
        """The sort that a tree means. All but Real and Bool are foreign, declared or not."""
        if not is_symbol(tree):
            return Foreign()
        name = name_of(tree)
        if name in _SORTS:
            return _SORTS[name]
        defined = self.sorts.get(name, before)
        return Foreign() if defined is None else defined

    def own_sort(self, tree: Tree, before: int | None = None) -> Sort:
        """The sort that a tree means, which must not be foreign."""
        sort = self.sort(tree, before)
        if isinstance(sort, Foreign):
            raise Refusal(f"the sort {quoted(written(tree))} is not supported: only Real and Bool are", tree.offset)
        return sort

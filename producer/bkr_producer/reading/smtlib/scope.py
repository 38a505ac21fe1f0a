"""The names, variables and assertions of an SMT-LIB script, as push, pop and reset change them."""

from bisect import bisect_right
from typing import Any, Generic, TypeVar

from attrs import define

from ...syntax import Formula, Term, Variable
from .sexpr import SExpr

Meaning = TypeVar("Meaning")

_SORTS = ("Real", "Bool")


@define(eq=False, repr=False)
class Function:
    """A definition with parameters. A sort is given by whether it is Bool."""

    parameters: dict[str, bool]
    boolean: bool
    body: SExpr
    defined_at: int


@define(eq=False, repr=False)
class Foreign:
    """The meaning of a term's or sort's name that may be declared, but not used."""

    cause: str


@define(eq=False, repr=False)
class _Entry(Generic[Meaning]):
    """One meaning of a name, with the times of the scope between which it holds."""

    meaning: Meaning
    made_at: int
    level: int
    variable: Variable | None
    removed_at: int | None = None


@define
class Names(Generic[Meaning]):
    """Every meaning that each name has had, so that a function's body can see its own time without a copy."""

    history: dict[str, list[_Entry[Meaning]]]

    def find(self, name: str, time: int) -> Meaning | None:
        """What the name meant at that time, if anything."""
        entries = self.history.get(name)
        if entries is None or entries[0].made_at > time:
            return None
        entry = entries[-1]
        if entry.made_at > time:
            entry = entries[bisect_right(entries, time, key=lambda entry: entry.made_at) - 1]
        return entry.meaning if entry.removed_at is None or time < entry.removed_at else None


@define(eq=False, repr=False)
class StandingObjective:
    """The term of a `minimize` or `maximize`, which holds for every question until its level is closed."""

    term: Term
    is_maximum: bool
    text: str
    level: int


class Scope:
    """What a script has declared and asserted so far, each with the level that it belongs to."""

    def __init__(self) -> None:
        self.terms: Names[Term | Formula | Function | Foreign] = Names({})
        self.sorts: Names[bool | Foreign] = Names({name: [_Entry(name == "Bool", 0, 0, None)] for name in _SORTS})
        self.time = 0  # advances whenever a name comes or goes
        self.level = 0
        self.global_declarations = False
        self.variables: dict[Variable, None] = {}  # those whose names are in scope
        self.assertions: list[Formula] = []
        self.labels: list[str | None] = []  # of the assertions
        self.objective: StandingObjective | None = None
        self.has_global_names = False
        self._assertion_levels: list[int] = []
        self._local_entries: list[_Entry[Any]] = []

    def add(self, names: Names[Meaning], name: str, meaning: Meaning, variable: Variable | None = None) -> None:
        """Give the name a meaning from now on: until this level is closed, unless declarations are global."""
        self.time += 1
        entry = _Entry(meaning, self.time, self.level, variable)
        names.history.setdefault(name, []).append(entry)
        if variable is not None:
            self.variables[variable] = None
        if not self.global_declarations:
            self._local_entries.append(entry)
        else:
            self.has_global_names = True

    def add_nameless(self, variable: Variable) -> None:
        """Bring a root's variable into scope, under a name that no script can write."""
        self.add(self.terms, f"\n{variable.number}", Foreign("no name holds a line end"), variable)

    def has_names(self) -> bool:
        """Whether anything that was declared or defined is still in scope."""
        return self.has_global_names or bool(self._local_entries)

    def add_assertion(self, formula: Formula, label: str | None) -> None:
        self.assertions.append(formula)
        self.labels.append(label)
        self._assertion_levels.append(self.level)

    def pop(self, levels: int) -> None:
        self.level -= levels
        self._remove_above(self.level)

    def reset_assertions(self) -> None:
        """Close all levels, and empty the outermost too. Global declarations stay."""
        self.level = 0
        self._remove_above(-1)

    def _remove_above(self, level: int) -> None:
        """Drop the assertions, the objective and the local names of all levels above this one."""
        self.time += 1
        kept = bisect_right(self._assertion_levels, level)
        del self.assertions[kept:], self.labels[kept:], self._assertion_levels[kept:]
        if self.objective and self.objective.level > level:
            self.objective = None
        while self._local_entries and self._local_entries[-1].level > level:
            entry = self._local_entries.pop()
            entry.removed_at = self.time
            if entry.variable is not None:
                del self.variables[entry.variable]

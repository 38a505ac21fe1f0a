"""The Dutertre-de Moura simplex in exact rationals: it decides bounds that are asserted and retracted in turn.

A *form* is a linear combination of variables. The tableau has a *row* for each basic variable, which gives it as a form
in the others. If the bounds cannot be met, the answer is the combination of them that Farkas' lemma promises.
"""

from attrs import define
from flint import fmpq

from ...algebra.budget import Budget

Form = dict[int, fmpq]
ZERO, ONE = fmpq(0), fmpq(1)
# After so many pivots in one check, Bland's rule takes over, which cannot cycle.
GREEDY_PIVOTS = 200


@define(eq=False)
class Bound:
    """A variable is at most `constant` if `is_upper`, and else at least that."""

    variable: int
    is_upper: bool
    constant: fmpq
    is_strict: bool
    source: int  # the caller's name for it
    limit: fmpq = ZERO  # the constant, moved inwards by the margin if the bound is strict


# Multiples of (variable - constant) that each are at least 0, and whose sum cannot be.
Farkas = list[tuple[fmpq, Bound]]


class Simplex:
    """A tableau, the bounds in force, and a value for each variable.

    A strict bound is met with a *margin*. Unlike Dutertre and de Moura's delta, that is a number, not an infinitesimal,
    and shrinks when it is to blame. A variable that stands for a form gets a row only once it has a bound, and may lose
    it again when it has none.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget, self.margin = budget, ONE
        self.forms: list[Form | None] = []
        self.values: list[fmpq] = []
        self.lower: list[Bound | None] = []
        self.upper: list[Bound | None] = []
        self.rows: dict[int, Form] = {}
        self.columns: dict[int, set[int]] = {}  # for each variable that is not basic, the rows that have it
        self.suspects: set[int] = set()
        self.replaced: list[tuple[Bound, Bound | None]] = []

    def new_variable(self, form: Form | None = None) -> int:
        """A new variable without bounds. With a form, it is a slack variable, which always equals that form."""
        variable = len(self.forms)
        self.forms.append(form)
        self.values.append(ZERO)
        self.lower.append(None)
        self.upper.append(None)
        if form is None:
            self.columns[variable] = set()
        return variable

    def value(self, variable: int) -> fmpq:
        """The variable's current value, which is worked out from its form if it is not in the tableau."""
        form, values = self.forms[variable], self.values
        if form is None or variable in self.rows or variable in self.columns:
            return values[variable]
        return sum([coefficient * values[other] for other, coefficient in form.items()], ZERO)

    def impose(self, bound: Bound) -> Farkas | None:
        """Assert a bound, unless it clashes with the variable's opposite bound: then return the clash."""
        variable = bound.variable
        side, opposite = (self.upper, self.lower) if bound.is_upper else (self.lower, self.upper)
        old, other = side[variable], opposite[variable]
        if old and not _is_tighter(bound, old):
            return None
        self._set_limit(bound)
        if other:
            lower, upper = (other, bound) if bound.is_upper else (bound, other)
            if lower.limit > upper.limit and self._is_proof(clash := [(ONE, lower), (-ONE, upper)], bound):
                return clash
        side[variable] = bound
        self.replaced.append((bound, old))
        self.suspects.add(variable)
        return None

    def undo(self, count: int) -> None:
        """Retract bounds until `replaced` has this length. The values stay as they are."""
        while len(self.replaced) > count:
            bound, old = self.replaced.pop()
            (self.upper if bound.is_upper else self.lower)[bound.variable] = old

    def check(self) -> Farkas | None:
        """Pivot until the values meet all the bounds, or else return a Farkas combination that shows that none do."""
        for variable in sorted(self.suspects):
            self._enter(variable)
        pivots = 0
        while self.suspects:
            basic = min(self.suspects)
            broken = self._broken(basic)
            if not broken:
                self.suspects.discard(basic)
                continue
            entering = self._entering(basic, broken.is_upper, pivots < GREEDY_PIVOTS)
            if entering is not None:
                pivots += 1
                self._pivot(basic, entering, broken.limit)
            elif self._is_proof(farkas := self._farkas(basic, broken)):
                return farkas
        return None

    def _set_limit(self, bound: Bound) -> None:
        """Set the value that the variable may just reach, by the current margin."""
        bound.limit = bound.constant
        if bound.is_strict:
            bound.limit += -self.margin if bound.is_upper else self.margin

    def _is_proof(self, farkas: Farkas, *pending: Bound) -> bool:
        """Whether the bounds clash without their margins too. If not, the margin shrinks until they do not."""
        excess = sum([multiple * bound.constant for multiple, bound in farkas], ZERO)
        weight = sum([abs(multiple) for multiple, bound in farkas if bound.is_strict], ZERO)
        if excess > 0 or (excess == 0 and weight):
            return True
        while self.margin * weight * 2 > -excess:
            self.margin /= 4
        for bound in [*pending, *(bound for bound, _ in self.replaced)]:
            self._set_limit(bound)
        return False

    def _broken(self, variable: int) -> Bound | None:
        """The bound that the variable's value violates, if there is one."""
        value, lower, upper = self.values[variable], self.lower[variable], self.upper[variable]
        if lower and value < lower.limit:
            return lower
        return upper if upper and value > upper.limit else None

    def _enter(self, variable: int) -> None:
        """Take account of a variable's new bound. Afterwards only basic variables break their bounds."""
        if variable in self.columns:
            self.suspects.discard(variable)
            if broken := self._broken(variable):
                self._move(variable, broken.limit - self.values[variable])
        elif variable not in self.rows and (self.lower[variable] or self.upper[variable]):
            self.values[variable] = self.value(variable)
            row = self.rows[variable] = {}
            for other, coefficient in (self.forms[variable] or {}).items():
                self._add(variable, row, coefficient, self.rows.get(other) or {other: ONE})

    def _move(self, variable: int, step: fmpq) -> None:
        """Add a step to a variable that is not basic, and update the basic ones that depend on it.

        A slack variable without bounds loses its row instead.
        """
        values, rows = self.values, self.rows
        values[variable] += step
        for basic in list(self.columns[variable]):
            if self.lower[basic] or self.upper[basic]:
                self.suspects.add(basic)
            elif self.forms[basic] is not None:
                for other in rows.pop(basic):
                    self.columns[other].discard(basic)
                continue
            values[basic] += rows[basic][variable] * step
        self.budget.charge(len(self.columns[variable]))

    def _entering(self, basic: int, falling: bool, is_greedy: bool) -> int | None:
        """A variable of the row that has room to move the basic one, or None if all are at their bounds.

        The greedy choice is the one in the fewest rows. Otherwise it is the first, by Bland's rule.
        """
        best, best_cost = None, (0, 0)
        for variable, coefficient in self.rows[basic].items():
            bound = (self.lower if (coefficient > ZERO) == falling else self.upper)[variable]
            if not bound or bound.limit != self.values[variable]:
                cost = (len(self.columns[variable]) if is_greedy else 0, variable)
                if best is None or cost < best_cost:
                    best, best_cost = variable, cost
        self.budget.spend(5 + len(self.rows[basic]))
        return best

    def _farkas(self, basic: int, broken: Bound) -> Farkas:
        """The combination that a stuck row gives: its broken bound, and those that hold its other variables back."""
        side = -ONE if broken.is_upper else ONE
        farkas = [(side, broken)]
        for variable, coefficient in self.rows[basic].items():
            multiple = -side * coefficient
            if bound := (self.lower if multiple > ZERO else self.upper)[variable]:
                farkas.append((multiple, bound))
        return farkas

    def _pivot(self, basic: int, entering: int, target: fmpq) -> None:
        """Bring the basic variable to the target by moving the entering one, and exchange their roles."""
        row = self.rows[basic]
        self._move(entering, (target - self.values[basic]) / row[entering])
        del self.rows[basic]
        for variable in row:
            self.columns[variable].discard(basic)
        scale = -1 / row.pop(entering)
        solved = {variable: coefficient * scale for variable, coefficient in row.items()}
        solved[basic] = -scale
        self.columns[basic] = set()
        for other in self.columns.pop(entering):
            self._add(other, self.rows[other], self.rows[other].pop(entering), solved)
        self.rows[entering] = solved
        for variable in solved:
            self.columns[variable].add(entering)
        self.suspects.discard(basic)
        self.suspects.add(entering)

    def _add(self, basic: int, row: Form, multiple: fmpq, form: Form) -> None:
        """Add a multiple of a form to the basic variable's row, and keep `columns` in step."""
        columns = self.columns
        for variable, coefficient in form.items():
            if variable not in row:
                row[variable] = multiple * coefficient
                columns[variable].add(basic)
            elif total := row[variable] + multiple * coefficient:
                row[variable] = total
            else:
                del row[variable]
                columns[variable].discard(basic)
        self.budget.charge(len(form) * (0.7 + multiple.height_bits() / 100))


def _is_tighter(new: Bound, old: Bound) -> bool:
    """Whether the new bound rules out more than the old one on the same side."""
    if new.constant == old.constant:
        return new.is_strict and not old.is_strict
    return (new.constant < old.constant) == new.is_upper

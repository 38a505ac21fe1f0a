"""Decides a quantifier over one variable as the paper does, by sign determination for all its polynomials at once.

A table is one lemma whose root systems give all the consistent sign assignments of the body's polynomials, by the
algorithm of Ben-Or, Kozen and Reif (BKR) or a variant. The default search proves only the signs that it needs.
"""

import math

from flint import fmpz, fmpz_poly

from ..algebra.basis import coprime_basis
from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..bkr.reasons import Lemma, Reason
from ..bkr.systems import SAMPLING_METHODS, Method, RootSystem
from ..errors import InputError, LimitError
from ..formulas.expansion import Expander
from ..formulas.nodes import Block, Node, atoms
from ..projection.lemmas import LemmaBuilder
from ..ways.solver import Solver
from .charts import Chart, chart_of
from .sweep import merged, sweep


class TableSolver(Solver):
    """The solver for `--full` and the methods `paper` and `naive`. With `charted` it keeps a chart for each table."""

    def __init__(self, expander: Expander, method: Method, charted: bool) -> None:
        super().__init__(expander, method, shortcuts=False)
        self.charted = charted
        self.charts: list[Chart] = []
        self.tables = Reason()

    def builder(self, variable: int, point: Point) -> LemmaBuilder:
        """A lemma builder. The paper has no witnesses, so its methods leave them to `bkr`, with its small matrices."""
        return LemmaBuilder(variable, point, "bkr" if self.method in SAMPLING_METHODS else self.method, self.queries)

    def tabulates(self, block: Block) -> bool:
        """Whether the block gets a table: its body has just one variable, which it binds.

        Other blocks are left to the search, which the methods `paper` and `naive` refuse if there is any variable.
        """
        variables = block.body.variables
        if variables.bit_count() == 1 and variables & block.mask:
            return True
        if variables and self.method in SAMPLING_METHODS:
            raise InputError(f"--method {self.method} decides one variable only; use bkr or renegar for several")
        return False

    def decide(self, block: Block, point: Point) -> Lemma:
        """A lemma that gives the quantifier's value at the point: its table, if it gets one."""
        if self.tabulates(block) and not block.lemmas:
            block.lemmas.append(self._table(block, block.body.variables.bit_length() - 1))
            if not block.lemmas[0].reason.pole:
                self.tables.use(block.lemmas[0])
        return super().decide(block, point)

    def _table(self, block: Block, variable: int) -> Lemma:
        """The lemma that decides the block from the signs of a coprime basis of its polynomials all along the line."""
        cover, truths = sweep(block.body, variable, self)
        reason = merged(cover)
        holds = any(truths[piece.reason] for piece in cover.pieces)
        columns = columns_of(block.body, variable, reason)
        sampling = self.method in SAMPLING_METHODS
        members, factorisations = coprime_basis([*columns, *reason.literals], math.inf if sampling else 0)
        reason = Reason(lemmas=reason.lemmas, factorisations=factorisations, pole=None if holds else reason.pole)
        lemma = Lemma(block.number, holds, reason, variable, members, self.full_systems(members, variable))
        if sampling and members:
            lemma.bound, sample = sample_polynomial([member.univariate for member in members])
            lemma.systems.append(self._system(self.ring.of_dense(sample, variable), members, variable))
        if self.charted and not reason.pole:
            self.charts.append(chart_of(members, variable, self))
            self.charts[-1].tabulate(list(columns.values()))
        return lemma

    def full_systems(self, members: list[Polynomial], variable: int) -> list[RootSystem]:
        """For each member, a root system for the signs of all the other members at its roots.

        `bkr` and `renegar` add the member's derivative, which gives the member's own sign just right of a root.
        """
        if self.method == "naive" and 2 * 4 ** len(members) > self.expander.limits.expansion:
            size = f"2^{len(members)}"
            cause = f"the naive method needs a matrix of {size} by {size} entries; use another --method"
            raise LimitError("expansion", cause)
        systems = []
        for p in members:
            listed = [q for q in members if q is not p]
            derivative = None if self.method in SAMPLING_METHODS else p.derivative(variable)
            if derivative and derivative not in listed:
                listed.append(derivative)
            systems.append(self._system(p, listed, variable))
        return systems

    def _system(self, p: Polynomial, listed: list[Polynomial], variable: int) -> RootSystem:
        return RootSystem(p, listed, variable, self.origin, self.method, self.queries)


def columns_of(formula: Node, variable: int, reason: Reason) -> dict[Polynomial, fmpz_poly]:
    """The formula's polynomials in that variable as it writes them, then those that its branches lead to."""
    columns: dict[Polynomial, fmpz_poly] = {}
    for atom in atoms(formula):
        if atom.variables == 1 << variable:
            columns.setdefault(atom.polynomial, atom.polynomial.univariate * atom.scale)
    for polynomial in reason.factorisations:
        columns.setdefault(polynomial, polynomial.univariate)
    return columns


def sample_polynomial(factors: list[fmpz_poly]) -> tuple[fmpz, fmpz_poly]:
    """Cauchy's bound B on the roots of the factors' product q, and (x - B)(x + B)q'."""
    product = math.prod(factors, start=fmpz_poly([1]))
    *rest, lead = map(abs, product.coeffs())
    bound = 1 - (-max(rest) // lead)
    return bound, fmpz_poly([-bound * bound, 0, 1]) * product.derivative()

"""A quadratic penalty for the literals that a point fails, in floating point, and its minimisation by L-BFGS."""

import numpy as np
from flint import fmpq
from numpy.typing import NDArray
from scipy.optimize import minimize
from threadpoolctl import ThreadpoolController

from ..bkr.conditions import Literals
from ..signs import NEGATIVE, NONZERO, ZERO

Floats = NDArray[np.float64]

MARGIN = 2e-4
LARGEST_VALUE = 1e9
STOPPING = {"maxiter": 400, "ftol": 1e-13, "gtol": 1e-10}
# On such short vectors, BLAS threads only wait for each other, and on a busy machine for very long.
BLAS = ThreadpoolController()


class Penalty:
    """The sum of the squares of the amounts by which a case's literals fail, with its gradient."""

    def __init__(self, case: Literals, variables: list[int]) -> None:
        self.variables, self.budget = variables, next(iter(case)).ring.budget
        places = {variable: place for place, variable in enumerate(variables)}
        literals = [(f, signs) for f, signs in case.items() if signs != NONZERO]
        width = max(f.degree for f in case)
        rows, coefficients, factors = [], [], []
        for row, (f, signs) in enumerate(literals):
            scale = max(map(abs, f.terms.values())) * (-1 if signs & NEGATIVE else 1)
            for monomial, coefficient in f.terms.items():
                rows.append(row)
                coefficients.append(float(fmpq(coefficient, scale)))
                used = [places[variable] for variable, exponent in monomial for _ in range(exponent)]
                factors.append(used + [len(variables)] * (width - len(used)))
        self.rows, self.coefficients = np.array(rows, int), np.array(coefficients)
        self.factors = np.array(factors, int).reshape(-1, width).T  # the place past the variables holds 1
        self.is_equation = np.array([signs == ZERO for _, signs in literals], bool)

    def __call__(self, values: Floats) -> tuple[float, Floats]:
        factors = np.append(values, 1.0)[self.factors]
        before, after = np.ones_like(factors), np.ones_like(factors)
        for place in range(1, len(factors)):
            before[place] = before[place - 1] * factors[place - 1]
            after[-place - 1] = after[-place] * factors[-place]
        totals = np.bincount(self.rows, self.coefficients * after[0] * factors[0], len(self.is_equation))
        failures = np.where(self.is_equation, totals, np.minimum(totals - MARGIN, 0))
        slopes = 2 * failures[self.rows] * self.coefficients * before * after
        gradient = np.bincount(self.factors.ravel(), slopes.ravel(), len(values) + 1)[:-1]
        return float(failures @ failures), gradient.astype(float)

    def descend(self, seed: int) -> dict[int, float] | None:
        """From a random start, values that meet the equations nearly and the inequalities with a margin."""
        start = np.random.default_rng(seed).normal(size=len(self.variables)) * (0.5 if seed % 4 else 5)
        with np.errstate(all="ignore"), BLAS.limit(limits=1):
            found = minimize(self, start, jac=True, method="L-BFGS-B", options=STOPPING)
        self.budget.charge(found.nfev * (100 + self.factors.size / 50))
        if found.fun < MARGIN**2 / 4 and np.all(abs(found.x) < LARGEST_VALUE):
            return dict(zip(self.variables, map(float, found.x), strict=True))
        return None

"""Writes a proof as the records of a certificate (spec/certificate.md), without the lemmas that it does not need.

Root systems that the search has left unsolved are solved here, in parallel if there are several jobs.
"""

from collections.abc import Iterable
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpz, fmpz_mpoly, fmpz_poly

from . import certificate as record
from .algebra.polynomials import Factors, Polynomial, Ring
from .answers.values import show_power
from .bkr.queries import Query
from .bkr.reasons import Lemma, Sum
from .bkr.steps import Step
from .bkr.systems import RootSystem
from .claims.charts import Chart
from .claims.proof import Proof
from .signs import SYMBOLS

# JSON readers in other languages round numbers from here on.
EXACT = 2**53
# Starting processes costs some milliseconds, which only this much work repays. See `_work`.
PARALLEL_WORK = 100_000


def _integer(number: fmpz | int) -> record.Integer:
    """The integer as a JSON number, or as a hexadecimal string if a double could not hold it exactly."""
    number = int(number)
    return number if -EXACT < number < EXACT else hex(number)


def rational(number: fmpq) -> record.Rational:
    """The number as a certificate has it: its numerator and its denominator."""
    return _integer(number.p), _integer(number.q)


def needed(roots: Iterable[Lemma]) -> dict[Lemma, int]:
    """The lemmas that these rest on, numbered so that each comes after those it uses."""
    numbers: dict[Lemma, int] = {}
    pending = [(lemma, False) for lemma in reversed(list(roots))]
    while pending:
        lemma, ready = pending.pop()
        if ready:
            numbers.setdefault(lemma, len(numbers))
        elif lemma not in numbers:
            pending += [(lemma, True), *((used, False) for used in reversed(lemma.premises()))]
    return numbers


def _work(system: RootSystem) -> int:
    """Roughly the microseconds that solving and writing a system take."""
    return (1 + len(system.listed)) * (50 + system.p.degree**3 // 4)


class Writer:
    """Writes one answer. Its records name a polynomial by its place in `table`, which grows as they are written."""

    def __init__(self, ring: Ring, jobs: int) -> None:
        self.ring, self.jobs = ring, jobs
        self.numbers = [variable.number for variable in ring.variables]
        self.places: dict[Polynomial | int, int] = {}
        self.table: list[record.Polynomial] = []
        self.powers: dict[int, list[str]] = {}
        self.monomials: dict[tuple[Ring, tuple[int, ...]], str] = {}
        self.stats = {"queries": 0, "distinct_queries": 0, "systems": 0, "lemmas": 0}

    def answer(self, proof: Proof) -> record.Encoded:
        """The proof as the JSON text of one answer. What it holds is counted in `stats`."""
        lemmas = needed(proof.reason.lemmas)
        factorisations: dict[Polynomial, Factors] = {}
        for reason in [*(lemma.reason for lemma in lemmas), proof.reason]:
            factorisations.update((f, fs) for f, fs in reason.factorisations.items() if fs[0][0] is not f)
        factored = [
            record.Factorisation(polynomial=self._place(f), factors=[(self._place(factor), e) for factor, e in factors])
            for f, factors in self._unlike(factorisations).items()
        ]
        owners: list[Lemma | Chart] = [*lemmas, *proof.charts]
        systems = self._systems([system for owner in owners for system in owner.systems])
        witness = None
        if proof.witness is not None:
            charts = {chart: place for place, chart in enumerate(proof.charts)}
            witness = [
                record.Value(
                    variable=self.numbers[pin.variable],
                    lower=rational(pin.lower),
                    upper=rational(pin.upper),
                    chart=charts[pin.chart] if pin.chart else None,
                )
                for pin in proof.witness
            ]
        solutions = None
        if proof.cells is not None:
            solutions = record.Solutions(cells=proof.cells, multiplicities=proof.multiplicities)
            if proof.undefined_cells is not None:
                solutions["undefined"] = proof.undefined_cells
        self.stats["lemmas"] = len(lemmas)
        answer = record.Answer(
            answer=proof.answer,
            witness=witness,
            solutions=solutions,
            equivalent=proof.equivalent,
            polynomials=self.table,
            factorisations=factored,
            lemmas=[self._lemma(lemma, lemmas, systems) for lemma in lemmas],
            uses=[lemmas[lemma] for lemma in proof.reason.lemmas],
            charts=[self._chart(chart, systems) for chart in proof.charts],
        )
        if proof.undefined is not None:
            answer["undefined"] = proof.undefined
        if proof.points is not None:
            answer["points"] = proof.points
        if proof.core is not None:
            answer["core"] = proof.core
        if proof.supplement:
            answer["elementary"] = proof.supplement.written(self._quotient)
        return record.encode_answer(answer)

    def _unlike(self, factorisations: dict[Polynomial, Factors]) -> dict[Polynomial, Factors]:
        """The factorisations, with only one for polynomials of different rings that are the same up to sign."""
        if all(f.ring is self.ring for f in factorisations):
            return factorisations
        alike = {
            frozenset(frozenset(self._sparse(s * f.sparse, f.ring).items()) for s in (1, -1)): f for f in factorisations
        }
        return {f: factorisations[f] for f in alike.values()}

    def _quotient(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly, ring: Ring) -> tuple[int, int]:
        """Add a numerator and a denominator to the table, and return their places.

        Their ratio must be kept, so they get entries of their own, which are scaled alike.
        """
        scale = reduce(fmpz.lcm, [coefficient.q for coefficient in numerator.coeffs() + denominator.coeffs()])
        self.table += [self._sparse(ring.cleared(scale * raw), ring) for raw in (numerator, denominator)]
        return len(self.table) - 2, len(self.table) - 1

    def _lemma(
        self, lemma: Lemma, numbers: dict[Lemma, int], systems: dict[RootSystem, record.Encoded]
    ) -> record.Lemma:
        """The lemma's record. It cites other lemmas by their `numbers`, and its root systems are already written."""
        assumptions = [*lemma.reason.literals.items(), *lemma.given.items()]
        variables = (lemma.ring or self.ring).variables
        written = record.Lemma(
            quantifier=lemma.quantifier,
            holds=lemma.holds,
            assumptions=[record.Assumption(polynomial=self._place(f), relation=SYMBOLS[s]) for f, s in assumptions],
            uses=[numbers[used] for used in lemma.reason.lemmas],
            variable=None if lemma.variable is None else variables[lemma.variable].number,
            members=[self._place(member) for member in lemma.members],
            bound=None if lemma.bound is None else _integer(lemma.bound),
            systems=[systems[system] for system in lemma.systems],
        )
        if lemma.sums:
            written["sums"] = [self._sum(entry) for entry in lemma.sums]
        if lemma.branches:
            written["branches"] = [
                record.Branch(lemma=numbers[side], assumption=list(side.reason.literals).index(f))
                for side, f in lemma.branches
            ]
        if lemma.values:
            written["values"] = [(self.numbers[variable], rational(value)) for variable, value in lemma.values]
        return written

    def _sum(self, entry: Sum) -> record.Sum:
        """The record of a sum, a Positivstellensatz step."""
        terms = [
            record.Term(coefficient=_integer(c), factors=[(self._place(f), e) for f, e in factors])
            for c, factors in entry.terms
        ]
        return record.Sum(polynomial=self._place(entry.total), terms=terms)

    def _chart(self, chart: Chart, systems: dict[RootSystem, record.Encoded]) -> record.Chart:
        """The chart's record, with its isolating intervals and any table of signs."""
        first = len(self.table)
        # Columns keep the statement's own signs and scale, so they have entries of their own.
        self.table += [self._dense(column, self.numbers[chart.variable]) for column in chart.columns]
        return record.Chart(
            variable=self.numbers[chart.variable],
            points=[(rational(root.lower), rational(root.upper)) for root in chart.roots],
            columns=list(range(first, len(self.table))),
            rows=chart.rows,
            systems=[systems[system] for system in chart.systems],
        )

    def _systems(self, systems: list[RootSystem]) -> dict[RootSystem, record.Encoded]:
        """Solve and write all the root systems, in several processes if that repays starting them."""
        # With every index fixed beforehand, the systems can be written in any order and in any process.
        for system in systems:
            for polynomial in (system.p, *system.listed):
                self._place(polynomial)
        if self.jobs > 1 and len(systems) > 1 and sum(map(_work, systems)) > PARALLEL_WORK:
            from .parallel import parallel_map

            written = parallel_map(self._system, systems, self.jobs, _work)
        else:
            written = list(map(self._system, systems))
        self.stats["systems"] = len(systems)
        self.stats["queries"] = sum(asked for _, asked, _ in written)
        self.stats["distinct_queries"] = sum(distinct for _, _, distinct in written)
        return {system: text for system, (text, _, _) in zip(systems, written, strict=True)}

    def _system(self, system: RootSystem) -> tuple[record.Encoded, int, int]:
        """Solve one root system. Return its text, and its number of Tarski queries with and without repeats."""
        system.solve()
        places = self.places
        queries = [
            record.Query(
                factors=sorted([places[q] for q in factors]), sequence=self._sequence(query, system), value=query.value
            )
            for factors, query in system.queries.items()
        ]
        numbers = {step: number for number, step in enumerate(system.steps)}
        steps = [self._step(step, numbers) for step in system.steps]
        text = record.encode_system(record.System(p=places[system.p], queries=queries, steps=steps))
        return text, system.asked, len(queries)

    def _step(self, step: Step, numbers: dict[Step, int]) -> record.Step:
        """The record of one step of BKR, with its matrix equation and the matrix's inverse."""
        # Entries of an inverse are minors of a matrix of signs. For so few rows, Hadamard's bound keeps them exact.
        small = len(step.inverse) < 20
        inverse = (
            step.inverse if small else [r if max(map(abs, r)) < EXACT else list(map(_integer, r)) for r in step.inverse]
        )
        return record.Step(
            kind=step.kind,
            of=[numbers[child] for child in step.children],
            polynomials=[self.places[q] for q in step.polynomials],
            subsets=step.subsets,
            signs=step.signs,
            matrix=step.matrix,
            inverse=inverse,
            denominator=step.denominator if small else _integer(step.denominator),
            counts=step.counts,
        )

    def _sequence(self, query: Query, system: RootSystem) -> list[record.Division] | None:
        """The divisions of the query's remainder sequence, or None if it has no sequence of its own."""
        if query.sequence is None:
            return None
        sequence, ring = [], system.p.ring
        variable = ring.variables[system.variable].number
        for a, quotient, b in query.sequence:
            if isinstance(a, fmpz) and isinstance(quotient, fmpz_poly) and isinstance(b, fmpz):
                parts: list[record.Polynomial] = [
                    {"1": _integer(a)},
                    self._dense(quotient, variable),
                    {"1": _integer(b)},
                ]
            else:
                parts = [self._sparse(f, ring) for f in (a, quotient, b) if isinstance(f, fmpz_mpoly)]
            sequence.append(record.Division(a=parts[0], quotient=parts[1], b=parts[2]))
        return sequence

    def _place(self, polynomial: Polynomial | int) -> int:
        """The place in the table of a polynomial or a constant, which is added if it is new."""
        place = self.places.get(polynomial)
        if place is None:
            place = self.places[polynomial] = len(self.table)
            if isinstance(polynomial, int):
                self.table.append({"1": polynomial} if polynomial else {})
            elif polynomial.dense is None:
                self.table.append(self._sparse(polynomial.sparse, polynomial.ring))
            else:
                variable = polynomial.ring.variables[polynomial.variables.bit_length() - 1]
                self.table.append(self._dense(polynomial.dense, variable.number))
        return place

    def _dense(self, dense: fmpz_poly, number: int) -> record.Polynomial:
        """The record of a univariate polynomial in the variable with this number."""
        if dense.degree() < 1:
            return {"1": _integer(dense[0])} if dense else {}
        coefficients = dense.coeffs()
        powers = self.powers.setdefault(number, ["1"])
        while len(powers) < len(coefficients):
            powers.append(show_power(f"x{number}", len(powers)))
        convert = int if dense.height_bits() < 53 else _integer
        return {powers[k]: convert(coefficients[k]) for k in range(len(coefficients) - 1, -1, -1) if coefficients[k]}

    def _sparse(self, sparse: fmpz_mpoly, ring: Ring) -> record.Polynomial:
        """The record of a multivariate polynomial: its coefficients by the texts of their monomials."""
        return {self._monomial(m, ring): _integer(c) for m, c in zip(sparse.monoms(), sparse.coeffs(), strict=True)}

    def _monomial(self, exponents: tuple[int, ...], ring: Ring) -> str:
        """A text such as `x0*x2^3`, in the statement's numbering of the variables."""
        text = self.monomials.get((ring, exponents))
        if text is None:
            powers = sorted((ring.variables[place].number, int(e)) for place, e in enumerate(exponents) if e)
            text = self.monomials[ring, exponents] = "*".join(show_power(f"x{n}", e) for n, e in powers) or "1"
        return text

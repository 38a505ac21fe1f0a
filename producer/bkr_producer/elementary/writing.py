"""The record `elementary` of an answer's certificate, with just the facts and applications that its lemmas need."""

from collections.abc import Callable, Iterable, Sequence

from attrs import Factory, define
from flint import fmpq, fmpq_mpoly

from .. import certificate as record
from ..algebra.polynomials import Ring
from ..bkr.reasons import Lemma
from ..syntax import Variable
from ..writer import needed, rational
from .facts import Applied, Fact, Made
from .problem import Problem
from .workspace import Citing

Quotient = Callable[[fmpq_mpoly, fmpq_mpoly, Ring], tuple[int, int]]


@define
class Supplement:
    """What an elementary answer has beside its lemmas."""

    facts: list[Fact]
    applications: list[Applied]  # the certificate's own
    ring: Ring
    terms: list[tuple[Variable, fmpq_mpoly, fmpq_mpoly]] = Factory(list)
    regions: tuple[Sequence[fmpq], Sequence[str]] | None = None

    def written(self, quotient: Quotient) -> record.Elementary:
        """The record. `quotient` gives the certificate's indices for a numerator and a denominator."""
        return record.Elementary(
            applications=[
                record.Application(kind=own.kind, argument=_argument(own, quotient)) for own in self.applications
            ],
            facts=[
                record.Fact(schema=f.schema, of=[own.variables[0].number for own in f.of], order=f.order)
                for f in self.facts
            ],
            terms=[(variable.number, quotient(top, bottom, self.ring)) for variable, top, bottom in self.terms],
            regions=self.regions and record.Regions(points=[*map(rational, self.regions[0])], cells=self.regions[1]),
        )


def supplement_of(problem: Problem, lemmas: Iterable[Lemma], first_number: int) -> Supplement:
    """The facts that the lemmas cite, and the applications that the certificate must make for them.

    This also numbers the variables of those applications, from `first_number` on.
    """
    cited = (fact for lemma in needed(lemmas) if isinstance(lemma, Citing) for fact in lemma.facts)
    facts = list(dict.fromkeys([*problem.links, *cited]))
    pending = [own for fact in facts for own in fact.of]
    pending += [own for own in problem.applied.values() if own.variables[0].application]  # as in a witness's term
    made: dict[Applied, None] = {}
    while pending:
        if (own := pending.pop()) not in made and isinstance(own.variables[0], Made):
            made[own] = None
            pending += own.mentioned()
    applications = sorted(made, key=lambda own: own.serial)
    for number, variable in enumerate((v for own in applications for v in own.variables), first_number):
        variable.number = number
    return Supplement(facts, applications, problem.ring)


def _argument(own: Applied, quotient: Quotient) -> int | tuple[int, int]:
    """The argument as the record has it: the number of an application that shares it, or a quotient."""
    if own.source:
        return own.source.number
    return quotient(own.argument, own.argument**0 if own.divisor is None else own.divisor, own.ring)

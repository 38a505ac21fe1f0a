"""Holds an equivalent that is solved for named unknowns, as the texts of its cases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from attrs import frozen

from ..data import Data


@frozen(eq=False, repr=False)
class SolvedCase(Data):
    """A condition on the parameters with the solutions under it, as a formula."""

    text: str
    arbitrary: tuple[str, ...]
    """The unknowns that may have any value."""

    @staticmethod
    def of(conjuncts: Sequence[str], arbitrary: tuple[str, ...]) -> SolvedCase:
        """The case that is the conjunction of these texts."""
        return SolvedCase(" and ".join(conjuncts) or "true", arbitrary)


@frozen(eq=False, repr=False)
class SolvedForm(Data):
    """The cases whose disjunction is equivalent to the question, each solved for the unknowns."""

    unknowns: tuple[str, ...]
    cases: tuple[SolvedCase, ...]
    implicit: tuple[tuple[str, int], ...]
    """The unknown and the degree of the factors that are not solved."""

    @property
    def text(self) -> str:
        """The disjunction of the cases."""
        texts = [case.text for case in self.cases]
        return "true" if "true" in texts else " or ".join(texts) or "false"

    def lines(self) -> Iterator[str]:
        """The lines under the answer: one for each case, and one for each factor that is left unsolved."""
        count, names = len(self.cases), ", ".join(self.unknowns)
        yield f"solved for {names}, in {count} case{'s' * (count != 1)}:" if count else f"no solution for {names}"
        for case in self.cases:
            yield f"  {case.text}" + (f"  # any {', '.join(case.arbitrary)}" if case.arbitrary else "")
        for name, degree in self.implicit:
            yield f"{name} is left implicit in a factor of degree {degree}; degrees 1 and 2 and pure powers are solved"

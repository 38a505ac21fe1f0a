"""Walk a certificate, share out the work and keep count of what is covered."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import Factory, define, frozen

from .charts import compare_points
from .exact import bit_size
from .opinion import Count, Disagreement, Opinion, Status
from .parameters import ALLOWED_SIGNS, Assumption, find_point
from .roots import Bracket
from .systems import compare_system, has_parameters
from .values import Point, Polynomial, Record, item
from .work import DEFAULT_MAX_WORK, OutOfWork, Work

_OUT_OF_WORK = "the cap on work was reached"
_NO_POINT = "no rational point was found that satisfies the assumptions"

_MAX_WORK_PER_SEARCH = 200_000_000
_MAX_PRINTED_BITS = 100

# A root system and its path.
_System = tuple[Record, str]


def consult(certificate: dict[str, Any], max_work: int = DEFAULT_MAX_WORK) -> Opinion:
    """Compare the root systems and chart points of a well-formed certificate, as parsed JSON, with the real roots."""
    consultation = _Consultation(Work(max_work))
    try:
        consultation.compare(certificate)
    except Disagreement as disagreement:
        return consultation.opinion("disagrees", disagreement.path, disagreement.cause)
    if _OUT_OF_WORK in consultation.first_open:
        return consultation.opinion("inconclusive", consultation.first_open[_OUT_OF_WORK], _OUT_OF_WORK)
    if _NO_POINT in consultation.first_open and not consultation.compared.systems:
        return consultation.opinion("inconclusive", consultation.first_open[_NO_POINT], _NO_POINT)
    return consultation.opinion("agrees", None, None)


@frozen
class _Owner:
    """A lemma or chart, with the polynomials of its answer."""

    record: Record
    path: str
    polynomials: Sequence[Polynomial]

    @property
    def variable(self) -> str:
        if self.record["variable"] is None:
            raise Disagreement(f"{self.path}.variable", "there are root systems but no variable")
        return f"x{self.record['variable']}"

    def systems(self) -> list[_System]:
        return [(system, f"{self.path}.systems[{number}]") for number, system in enumerate(self.record["systems"])]

    def assumptions(self) -> list[Assumption]:
        path = f"{self.path}.assumptions"
        return [
            Assumption(item(self.polynomials, each["polynomial"], path), ALLOWED_SIGNS[each["relation"]])
            for each in self.record["assumptions"]
        ]


@define
class _Consultation:
    work: Work
    compared: Count = Count()
    sampled: Count = Count()
    not_covered: dict[str, Count] = Factory(dict)
    first_open: dict[str, str] = Factory(dict)
    """For each reason, the first path that it left open."""

    def compare(self, certificate: Record) -> None:
        for chart in _owners(certificate, "charts"):
            self._compare_chart(chart)
        # Searches may come to nothing, so they go last, and get only half of the work that is left.
        postponed = [(lemma, self._compare_unless_parametric(lemma)) for lemma in _owners(certificate, "lemmas")]
        postponed = [(lemma, systems) for lemma, systems in postponed if systems]
        searches = self.work.share(self.work.left // 2)
        for number, (lemma, systems) in enumerate(postponed):
            # Most searches end early, so each may take several times its even share.
            units = min(8 * searches.left // (len(postponed) - number), self.work.left, _MAX_WORK_PER_SEARCH)
            self._compare_at_point(lemma, systems, find_point(lemma.assumptions(), searches.share(units)))

    def opinion(self, status: Status, path: str | None, cause: str | None) -> Opinion:
        return Opinion(status, path, cause, self.compared, self.sampled, self.not_covered)

    def _compare_chart(self, chart: _Owner) -> None:
        # A chart assumes nothing, so any point will do.
        found = [self._compare_system(chart, system, path, {}) for system, path in chart.systems()]
        roots_by_system = [roots for roots in found if roots is not None]
        if len(roots_by_system) == len(found):
            try:
                compare_points(chart.record, chart.path, roots_by_system, self.work)
            except OutOfWork:
                self.first_open.setdefault(_OUT_OF_WORK, f"{chart.path}.points")

    def _compare_unless_parametric(self, lemma: _Owner) -> list[_System]:
        """Compare the systems that need no point, and return the others."""
        parametric = []
        for system, path in lemma.systems():
            try:
                if has_parameters(system, path, lemma.polynomials, lemma.variable, self.work):
                    parametric.append((system, path))
                else:
                    self._compare_system(lemma, system, path, {})
            except OutOfWork:
                self._leave_open(system, path, _OUT_OF_WORK)
        return parametric

    def _compare_at_point(self, lemma: _Owner, systems: list[_System], point: Point | None) -> None:
        try:
            for system, path in systems:
                if point is None:
                    self._leave_open(system, path, _NO_POINT)
                elif self._compare_system(lemma, system, path, point) is not None:
                    self.sampled += _count(system)
        except Disagreement as disagreement:
            raise Disagreement(disagreement.path, f"{disagreement.cause}, {_where(point or {})}") from None

    def _compare_system(self, owner: _Owner, system: Record, path: str, point: Point) -> list[Bracket] | None:
        """The roots of p, or None if the work ran out."""
        # One system that is too hard must not keep the others from being compared.
        work = self.work.share(self.work.left * 7 // 8)
        try:
            roots = compare_system(system, path, owner.polynomials, owner.variable, point, work)
        except OutOfWork:
            self._leave_open(system, path, _OUT_OF_WORK)
            return None
        self.compared += _count(system)
        return roots

    def _leave_open(self, system: Record, path: str, reason: str) -> None:
        self.not_covered[reason] = self.not_covered.get(reason, Count()) + _count(system)
        self.first_open.setdefault(reason, path)


def _owners(certificate: Record, key: str) -> Iterator[_Owner]:
    for answer_number, answer in enumerate(certificate["answers"]):
        for number, record in enumerate(answer[key]):
            yield _Owner(record, f"$.answers[{answer_number}].{key}[{number}]", answer["polynomials"])


def _count(system: Record) -> Count:
    return Count(1, len(system["queries"]))


def _where(point: Point) -> str:
    if any(bit_size(value) > _MAX_PRINTED_BITS for value in point.values()):
        return "at a point that satisfies the assumptions"
    return "where " + "".join(f"{name} = {value}, " for name, value in point.items()) + "any other parameter = 1"

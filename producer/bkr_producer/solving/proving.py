"""Answers a question with named unknowns: has its solved form found, and proves that text equivalent to it."""

from contextlib import suppress

from attrs import evolve

from .. import syntax
from ..algebra.budget import Exhausted
from ..answers.equivalents import Equivalent
from ..answers.results import Answer, Options, unknown
from ..bkr.reasons import Lemma
from ..bkr.systems import SAMPLING_METHODS
from ..claims.charts import Root
from ..claims.equivalents import WORK_PER_MILLISECOND
from ..claims.points import Listing, list_points
from ..claims.proof import Proof
from ..definedness import Definedness
from ..errors import InputError
from ..formulas.compiler import variables_of
from ..formulas.nodes import Block, Node, equivalence, junction
from ..limits import Limits
from ..prover import Prover
from ..reading.places import excerpt
from ..reading.plain import read_plain
from ..scope import NO_UNKNOWNS
from ..ways.solver import Model
from .search import Found, Search

# What listing may take at most, in the units of `Budget`.
LISTING_WORK = 1_000_000
# A text with no more roots than this is proved in the search's ring, and can cite the lemmas that the search left.
SPARE_ROOTS = 4


def solve_question(question: syntax.Question, options: Options) -> Answer:
    """The question's equivalent, solved for `options.unknowns`, however long it takes."""
    unknowns = _unknowns(question, options)
    if question.is_elementary:
        return unknown(NO_UNKNOWNS)
    with options.limits.deep_recursion():
        prover = _prover(question, SPARE_ROOTS, options)
        return _Claim(prover, unknowns, Search(prover, unknowns).run()).answer()


def _prover(question: syntax.Question, roots: int, options: Options) -> Prover:
    """A prover whose ring has spare variables for so many radicals of a solved form, numbered after the statement's."""
    places = [syntax.Variable(question.variable_count + place, "", hidden=True) for place in range(roots)]
    own = [variable for variable in variables_of(question) if variable.number < question.variable_count]
    return Prover(evolve(question, variables=[*own, *places]), options)


def _unknowns(question: syntax.Question, options: Options) -> list[syntax.Variable]:
    """The free variables that the options name. Raises `InputError` if the question cannot be solved for them."""
    if options.method in SAMPLING_METHODS:
        raise InputError(f"--method {options.method} decides sentences only; use bkr or renegar")
    if question.objective:
        raise InputError("an optimisation question cannot be solved for unknowns; its answer has the best point")
    free = {variable.name: variable for variable in question.free}
    for name in options.unknowns:
        if name not in free:
            is_bound = any(variable.name == name for variable in variables_of(question))
            cause = "a quantifier binds it" if is_bound else "the problem has no such variable"
            choice = f"its free variables are {', '.join(free)}" if free else "it has no free variable"
            raise InputError(f"cannot solve for {excerpt(name)}: {cause}; {choice}")
        if free[name].boolean:
            raise InputError(f"cannot solve for {excerpt(name)}: it is Boolean, and an unknown must be real")
    return [free[name] for name in options.unknowns]


class _Claim:
    """The claim of spec/certificate.md that the solved form is wrong somewhere, and the search for its refutation.

    Each radical in the text is a further variable, which `roots` has by its place in the ring.
    """

    def __init__(self, prover: Prover, unknowns: list[syntax.Variable], found: Found) -> None:
        self.question, self.found, self.limits = prover.question, found, prover.options.limits
        self.equivalent, roots, definitions = _read(found.form.text, self.question)
        self.prover = prover if len(roots) <= SPARE_ROOTS else _prover(self.question, len(roots), prover.options)
        self.solver, self.ring, self.compiled = self.prover.solver, self.prover.ring, self.prover.compiler.formula
        self.roots = dict(enumerate(roots, len(self.ring.variables) - max(len(roots), SPARE_ROOTS)))
        self.ring.index.update((root, place) for place, root in self.roots.items())
        self.definitions = self.compiled(syntax.And(definitions))
        self.free = [self.ring.index[variable] for variable in self.question.free]
        self.unknowns = [self.ring.index[variable] for variable in unknowns]

    def answer(self) -> Answer:
        """The solved form with its certificate, and with the list of its solutions if there is one."""
        found, names = self.found, tuple(variable.name for variable in self.question.free)
        proof, listing = self._with_points() or (self._proof(self.solver.find(self._block(), self.solver.origin)), None)
        points = [dict(zip(names, map(Root.exact, p), strict=True)) for p in listing.points()] if listing else None
        return evolve(
            self.prover.written(proof),
            text=found.form.text,
            kind="equivalent",
            free_variables=names,
            equivalent=Equivalent(found.form.text),
            undefined=Equivalent(found.undefined) if found.undefined else None,
            points=points if found.form.cases else [],
            solved=found.form,
        )

    def _block(self, *other_faults: Node) -> Block:
        """The claim as an `exists`: with each radical as defined, the text is wrong or another of the faults holds."""
        formula = self.question.formula
        agreements: list[syntax.Formula] = [syntax.Iff(formula, self.equivalent)]
        if self.found.undefined:
            translation = Definedness(self.question.quantifiers)
            surely = translation.surely(formula)
            where = syntax.And([translation.possibly(formula), syntax.Not(surely)])
            undefined = _read(self.found.undefined, self.question)[0]
            agreements = [syntax.Iff(surely, self.equivalent), syntax.Iff(where, undefined)]
        faults = junction(True, [*(self.compiled(agreement, False) for agreement in agreements), *other_faults])
        return Block(None, [*self.free, *self.roots], junction(False, [self.definitions, faults]))

    def _with_roots(self, order: list[int]) -> list[int]:
        """The order with each radical put in as early as its radicand allows, but not in the parameters' places."""
        order, early = list(order), sum(variable not in self.unknowns for variable in order)
        for place, root in reversed(self.roots.items()):
            under = syntax.walk(root.radicand or syntax.Sum([]))
            needed = [self.ring.index[n.variable] for n in under if isinstance(n, syntax.Monomial) and n.variable]
            order.insert(max([early, *(order.index(variable) + 1 for variable in needed)]), place)
        return order

    def _with_points(self) -> tuple[Proof, Listing] | None:
        """A proof that also lists the solutions, if there is no parameter and they are few and cheap to find."""
        if len(self.unknowns) < len(self.free) or self.found.form.text in ("true", "false"):
            return None
        work = min(LISTING_WORK, self.limits.listing * WORK_PER_MILLISECOND)
        with suppress(Exhausted), self.ring.budget.limited(work):
            plain = self.compiled(_read(self.found.plain, self.question)[0])
            if listing := list_points(plain, self.free, self.solver):
                claim = self._block(equivalence(self.compiled(self.equivalent), listing.elsewhere()))
                claim.order = self._with_roots(listing.order)
                proof = self._proof(self.solver.cover(claim, self.solver.origin))
                return evolve(proof, charts=listing.charts, points=listing.places), listing
        return None

    def _proof(self, refutation: Model | Lemma) -> Proof:
        """The proof of the solved form. A model or a pole in place of a refutation is a fault of the search."""
        if isinstance(refutation, Model) or refutation.reason.pole:
            raise RuntimeError("the solved form is not equivalent to the formula")
        found = self.found
        return Proof("equivalent", refutation.as_reason(), equivalent=found.form.text, undefined=found.undefined)


def _read(text: str, question: syntax.Question) -> tuple[syntax.Formula, list[syntax.Variable], list[syntax.Formula]]:
    """The text as the checker will read it, in the question's variables: formula, radicals, and their definitions."""
    own = read_plain(text, Limits.unbounded()).formula
    free = {variable.name: variable for variable in question.free}
    for node in syntax.walk(own):
        if isinstance(node, syntax.Monomial) and node.variable and not node.variable.hidden:
            node.variable = free[node.variable.name]
    if not isinstance(own, syntax.Exists) or not isinstance(own.body, syntax.And):
        return own, [], []
    *definitions, formula = own.body.operands
    return formula, own.block, definitions

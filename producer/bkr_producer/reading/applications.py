"""Applications of elementary functions, as variables (spec/elementary.md, "Applications")."""

from collections.abc import Hashable

from flint import fmpq

from ..signs import POSITIVE, ZERO
from ..syntax import Application, Compare, Ite, Kind, Monomial, Quotient, Term, is_polynomial, walk
from .build import ONE, as_number, negative, variable_term
from .roots import Roots

FUNCTIONS = frozenset(("exp", "ln", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"))

_NAMES: dict[Kind, tuple[str, ...]] = {"exp": ("exp",), "ln": ("ln",), "circle": ("cos", "sin"), "atan": ("atan",)}
_ZERO_TERM, _ONE_TERM, _TWO_TERM = Monomial(fmpq(0)), Monomial(ONE), Monomial(fmpq(2))


class Applications:
    """Makes the term of each function. `written` is the text of an argument, which names the variables."""

    def __init__(self, roots: Roots) -> None:
        self.roots, self.builder = roots, roots.builder
        self._made: dict[Hashable, list[Term]] = {}

    def pi(self) -> Term:
        return self._terms("pi", _ZERO_TERM, "")[0]

    def constant(self, exponent: Term) -> fmpq | None:
        """The value of an exponent that is constant. One that holds the increment of a derivative is not."""
        if (number := as_number(exponent)) is not None:
            return number
        number = self.roots.forms.constant(exponent)
        variables = (node.variable for node in walk(exponent) if isinstance(node, Monomial) and node.variable)
        return None if number is None or any(variable.number < 0 for variable in variables) else number

    def power(self, base: Term, exponent: Term, written: tuple[str, str]) -> Term:
        """A power whose exponent is not a rational constant."""
        product = self.builder.product([exponent, self.call("ln", base, written[0])])
        return self.call("exp", product, f"({written[1]})*ln({written[0]})")

    def call(self, function: str, argument: Term, written: str) -> Term:
        """One of `FUNCTIONS`, as the primitives that it is short for."""
        builder = self.builder
        match function:
            case "exp" | "atan":
                return self._terms("exp" if function == "exp" else "atan", argument, written)[0]
            case "ln" | "log":
                return self._terms("ln", argument, written)[0]
            case "cos" | "sin" | "tan":
                cosine, sine = self._terms("circle", argument, written)
                return {"cos": cosine, "sin": sine, "tan": Quotient(sine, cosine)}[function]
            case "asin":
                radicand = builder.sum([_ONE_TERM, negative(builder.power(argument, 2))])
                cosine = self.roots.root(radicand, 2, f"sqrt(1 - ({written})^2)")
                tangent = builder.quotient(argument, builder.sum([_ONE_TERM, cosine]))
                return builder.product([_TWO_TERM, self.call("atan", tangent, f"tan(asin({written})/2)")])
            case "acos":
                right_angle = builder.quotient(self.pi(), _TWO_TERM)
                return builder.sum([right_angle, negative(self.call("asin", argument, written))])
        rising, falling = self.call("exp", argument, written), self.call("exp", negative(argument), f"-({written})")
        sinh = builder.quotient(builder.sum([rising, negative(falling)]), _TWO_TERM)
        cosh = builder.quotient(builder.sum([rising, falling]), _TWO_TERM)
        return {"sinh": sinh, "cosh": cosh, "tanh": Quotient(sinh, cosh)}[function]

    def _terms(self, kind: Kind, argument: Term, written: str) -> list[Term]:
        """The terms for one use of a primitive, each linked to its argument for the sake of derivatives."""
        links = self.roots.links
        return [links.use(term, argument) for term in self._shared_terms(kind, links.settled(argument), written)]

    def _shared_terms(self, kind: Kind, argument: Term, written: str) -> list[Term]:
        """A term for each variable of the application, which is new unless it is the same again."""
        form = self.roots.forms.of(argument)
        key = (kind, object() if form is None else form)
        self.roots.uses += 1
        if key not in self._made:
            self._made[key] = self._new_terms(kind, argument, written)
        return self._made[key]

    def _new_terms(self, kind: Kind, argument: Term, written: str) -> list[Term]:
        """Makes an application and its variables. Each term is undefined wherever the application is."""
        names = ["pi"] if kind == "pi" else [f"{name}({written})" for name in _NAMES[kind]]
        application = Application(kind, argument, [self.builder.variable(name) for name in names])
        self.builder.has_applications = True
        terms = []
        for variable in application.variables:
            variable.application, variable.hidden = application, True
            term: Term = variable_term(variable)
            if kind == "ln":
                term = Ite(Compare(argument, _ZERO_TERM, POSITIVE), term, Quotient(_ONE_TERM, _ZERO_TERM))
            elif not is_polynomial(argument):
                term = Ite(Compare(argument, argument, ZERO), term, term)
            self.roots.forms.add_atom(term, variable)
            self.roots.links.add(term, variable, argument)
            terms.append(term)
        return terms

"""Writes abstracted formulas as an SMT-LIB script over the reals."""

from collections import Counter
from fractions import Fraction

from .terms import BOOL, REAL, Bound, Symbol, Term, subterms

LONGEST_COMMENT = 200


def script(formulas: list[Term]) -> str:
    """The script that asks if the formulas can all hold. A comment says what each application's variable stands for."""
    terms = subterms(formulas, _operands)
    writer = _Writer(terms)
    lines = []
    for term in terms:
        if isinstance(term.head, Symbol):
            comment = f" ; {_description(term, LONGEST_COMMENT)}" if term.arguments else ""
            lines.append(f"(declare-const {writer.name(term)} {_sort(term)}){comment}")
    named: set[Term] = set()
    for term in writer.shared:
        if not term.free:
            lines.append(f"(define-const {writer.name(term)} {_sort(term)} {writer.text(term, named, set())})")
            named.add(term)
    lines += [f"(assert {writer.text(formula, named, set())})" for formula in formulas]
    return "\n".join([*lines, "(check-sat)", ""])


class _Writer:
    """Writes a term that is used twice only once, so that nested definitions do not swell the text."""

    def __init__(self, terms: list[Term]) -> None:
        uses = Counter(operand for term in terms for operand in _operands(term))
        self.shared = [term for term in terms if uses[term] > 1 and any(map(_operands, _operands(term)))]
        self.names: dict[Term, str] = {}

    def name(self, term: Term) -> str:
        """A name that no other term and no operator has."""
        stem = term.head.name.strip("|") if isinstance(term.head, Symbol | Bound) else "term"
        return self.names.setdefault(term, f"{stem}!{len(self.names)}")

    def text(self, term: Term, named: set[Term], scope: set[object]) -> str:
        """The term, where the named terms have been defined and the variables of the scope are bound."""
        if term in named or isinstance(term.head, Symbol | Bound):
            return self.name(term)
        if isinstance(term.head, Fraction):
            return _numeral(term.head)
        if term.head == "forall":
            return self._quantifier(term, named, scope)
        operands = [self.text(operand, named, scope) for operand in term.arguments]
        return f"({term.head} {' '.join(operands)})" if operands else term.head

    def _quantifier(self, term: Term, named: set[Term], scope: set[object]) -> str:
        """The quantifier, with a `let` for each shared term that its variables make available."""
        *variables, body = term.arguments
        own = {variable.head for variable in variables}
        inside = set(subterms([body], _operands))
        named = {part for part in named if part.free.isdisjoint(own)}
        scope = scope | own
        binders = " ".join(f"({self.name(variable)} {_sort(variable)})" for variable in variables)
        openings = [f"(forall ({binders}) "]
        for part in self.shared:
            if part in inside and part not in named and part.free <= scope:
                openings.append(f"(let (({self.name(part)} {self.text(part, named, scope)})) ")
                named.add(part)
        return "".join(openings) + self.text(body, named, scope) + ")" * len(openings)


def _operands(term: Term) -> tuple[Term, ...]:
    """The term's arguments as the script has them. An application that became a variable has none."""
    return () if isinstance(term.head, Symbol) else term.arguments


def _sort(term: Term) -> str:
    """The term's sort in the script, where all but Bool are Real."""
    return BOOL if term.sort == BOOL else REAL


def _numeral(value: Fraction) -> str:
    """The rational in SMT-LIB, which has no literal for a negative number or a fraction."""
    if value < 0:
        return f"(- {_numeral(-value)})"
    return str(value) if value.denominator == 1 else f"(/ {value.numerator} {value.denominator})"


def _description(term: Term, room: int) -> str:
    """The term for a reader, cut short after about so many characters."""
    text = term.head.name if isinstance(term.head, Symbol | Bound) else str(term.head)
    for argument in term.arguments:
        text += " " + (_description(argument, room - len(text)) if len(text) < room else "...")
    return f"({text})" if term.arguments else text

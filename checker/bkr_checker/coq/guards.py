"""A formula with the conditions written out under which its terms are defined. It mirrors spec/coq/Guards.v."""

from .written import Written, all_of, make


def guarded(formula: Written, sure: bool = True) -> Written:
    """The formula is defined and true. Or, if not `sure`, it is true if it is defined."""
    match formula:
        case "Compare", [_, left, right]:
            conditions = _guards(left) + _guards(right)
            if sure or not conditions:
                return all_of([*conditions, formula])
            return make("Implies", all_of(conditions), formula)
        case "Not", [operand]:
            return make("Not", guarded(operand, not sure))
        case "And" | "Or" as connective, [left, right]:
            return make(connective, guarded(left, sure), guarded(right, sure))
        case "Implies", [premise, conclusion]:
            return make("Implies", guarded(premise, not sure), guarded(conclusion, sure))
        case "Iff", [left, right]:
            both = make("And", guarded(left, sure), guarded(right, sure))
            neither = make("And", make("Not", guarded(left, not sure)), make("Not", guarded(right, not sure)))
            return make("Or", both, neither)
        case "WithRoot", [_, body]:
            return guarded(body, sure)
        case "Exists" | "Forall" as kind, [number, block, body]:
            return make(kind, number, block, guarded(body, sure))
    return formula


def _guards(term: Written) -> list[Written]:
    """The conditions under which the term is defined."""
    match term:
        case "Power", [_, 0]:
            return []
        case "Divide", [dividend, divisor]:
            return _guards(dividend) + _guards(divisor) + _sign_guard(divisor, "!=")
        case "Root", [_, _, index, radicand] if index % 2 == 0:
            return _guards(radicand) + _sign_guard(radicand, ">=")
        case "If", [condition, then, otherwise]:
            takes_then = all_of([guarded(condition), *_guards(then)])
            takes_otherwise = all_of([make("Not", guarded(condition, sure=False)), *_guards(otherwise)])
            return [make("Or", takes_then, takes_otherwise)]
    conditions = []
    for argument in term.arguments:
        if isinstance(argument, Written):
            conditions += _guards(argument)
    return conditions


def _sign_guard(term: Written, relation: str) -> list[Written]:
    """The term's relation to 0, unless it is a positive numeral."""
    if term.constructor == "Integer" and term.arguments[0] > 0:
        return []
    return [make("Compare", relation, term, make("Integer", 0))]

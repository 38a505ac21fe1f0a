"""What to tell someone whose text is not in the plain language."""

from ..errors import InputError
from .places import excerpt
from .plain_tokens import Tokens

_SUPPORTED = "terms are built from numbers and variables by + - * /, integer powers, abs, min, max and ite"
_ROOTS = frozenset(("sqrt", "cbrt", "root"))
_TRANSCENDENTAL = frozenset(
    ("sin", "cos", "tan", "cot", "exp", "log", "ln", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arctan")
)


def decimal_comma(tokens: Tokens, index: int) -> InputError:
    return tokens.error(
        "a comma between digits is ambiguous; write a decimal as 1.5, thousands as 1500, "
        "and arguments with a space, as 1, 5",
        index,
    )


def unexpected(tokens: Tokens, index: int, expected: str) -> InputError:
    if tokens.looks_like_decimal_comma(index):
        return decimal_comma(tokens, index)
    hint = _hint(tokens, index)
    return tokens.error(f"expected {expected}, found {tokens.describe(index)}{hint and '; ' + hint}", index)


def _hint(tokens: Tokens, index: int) -> str:
    token, before = tokens.list[index], tokens.written[index - 1] if index else ""
    if tokens.written[index] == "||":
        return "a bar means 'or', so write |x| as abs(x)"
    if before == "=" and token == "<":
        return "write 'at most' as <="
    if token == ",":
        return "join formulas with 'and'"
    if token == "not":
        return "'not' stands before a formula, and 'not equal' is !="
    if token == "^" and before in tokens.superscripts or token in tokens.superscripts and before:
        return "put the base of a power in parentheses"
    if (token == "(" or token in tokens.names) and index and tokens.starts_a_line(index):
        return "a new line neither multiplies nor joins formulas, so write '*' or 'and'"
    return ""


def term_for_formula(tokens: Tokens, start: int, end: int, cause: str) -> InputError:
    """The tokens from `start` up to `end` are a term, in a place that takes a formula."""
    if tokens.looks_like_decimal_comma(end):
        return decimal_comma(tokens, end)
    beside = [tokens.written[end], tokens.written[start - 1] if start else ""]
    if "=>" in beside:
        cause += "; '=>' is implication, and 'at least' is >="
    return tokens.error(cause, start)


def not_a_product(tokens: Tokens, index: int) -> InputError:
    """The name at `index` is followed by another name, or is applied like a function."""
    name, after = tokens.list[index], tokens.list[index + 1]
    if name.lower() in _ROOTS:
        cause = f"{name} is not supported; for sqrt(x), use a new variable r with r >= 0 and r^2 = x"
    elif name.lower() in _TRANSCENDENTAL:
        cause = f"{name} is not supported: {_SUPPORTED}"
    elif after == "(":
        cause = f"{excerpt(name)} is not a known function: {_SUPPORTED}; for a product, write '*' before '('"
    else:
        cause = f"{excerpt(name)} is directly followed by {excerpt(after)}; for a product, write '*' between them"
    return tokens.error(cause, index)


def constant(tokens: Tokens, index: int) -> InputError:
    name = tokens.list[index]
    if name.lower() in ("pi", "π"):
        advice = f"numbers are rational, so bound a variable: forall {name}. 3.14 < {name} < 3.15 -> ..."
    else:
        advice = "every value is a real number, so leave such a bound out, or rename the variable"
    return tokens.error(f"{excerpt(name)} is not supported: {advice}", index)


def run_together(tokens: Tokens, index: int) -> InputError:
    name = tokens.list[index]
    advice = f"write {excerpt('*'.join(name))} for a product, or rename the variable"
    return tokens.error(f"{excerpt(name)} is ambiguous; {advice}", index)

"""What to tell someone whose text is not in the plain language."""

from ...errors import InputError
from ...signs import RELATIONS
from ..applications import FUNCTIONS
from ..places import ELIMINATING, excerpt
from .notations import ANGLE, GROUPING, LIST, LOGARITHM, UNION, function_hint
from .tokens import NAMED_FUNCTIONS, PI, Tokens, folded
from .words import LIKE_MEMBERSHIP, OTHER_QUANTIFIER, REALS, qualifier_kind

_ONLY_REALS = "every variable is real, or Boolean where it is used as a formula"
_RESTRICTING = "restrict a variable as in 'forall x > 0. ...' or 'exists x in [0, 1]. ...'"
_SORTING = "write x ∈ R or x: real, or leave the type out"
_ROUND = "a function takes round brackets, as in sqrt(x); write x[1] as x1"
_DEFINING = "write a definition as let V = ... or let f(x) = ..., on a line before the formula"
_INVERTING = ("^-1(", "^(-1)", "⁻¹")
_QUALIFIER_ADVICE = {
    "sorts": _ONLY_REALS,
    "properties": f"{_RESTRICTING}, or by a condition in the body",
    "domains": f"every variable is real; {_RESTRICTING}",
    "multiplicity": "for exactly one x with P(x), write exists x. P(x) and forall y. P(y) -> y = x",
}


def decimal_comma(tokens: Tokens, index: int) -> InputError:
    """The comma at `index` has digits on both sides, as in `1,5`."""
    return tokens.error(
        "a comma between digits is ambiguous; write a decimal as 1.5, thousands as 1500, "
        "and arguments with a space, as 1, 5",
        index,
    )


def unexpected(tokens: Tokens, index: int, expected: str) -> InputError:
    """The token at `index` is not what the grammar expects. The error has a hint if the mistake is a known one."""
    if tokens.looks_like_decimal_comma(index):
        return decimal_comma(tokens, index)
    hint = _notation_hint(tokens, index) or _hint(tokens, index)
    return tokens.error(f"expected {expected}, found {tokens.describe(index)}{hint and '; ' + hint}", index)


def _notation_hint(tokens: Tokens, index: int) -> str:
    """For what looks like another tool's notation."""
    token, after = tokens.list[index : index + 2]
    before = tokens.list[index - 1] if index else ""
    if token == "[":
        return _bracket_hint(tokens, index)
    if tokens.written[index] == ":" and after == "=":
        return _DEFINING
    if token == "]" and folded(before) in ("in", "∈"):
        return "an open end takes a round bracket, as in x in (0, 1)"
    if token == "U" and after in ("(", "["):
        return UNION
    if tokens.written[index] == ":" and (folded(after) in REALS or qualifier_kind(folded(after))):
        return f"{_ONLY_REALS}, so leave the type out"
    if token.startswith(".") and before.endswith(".") or token == "." and after.startswith("."):
        return "write a range such as 0..1 as x in [0, 1]"
    if token == "." and before in tokens.names and after in tokens.names:
        return "write a function without its module, as in sqrt(x) and abs(x)"
    if token in ("and", "or", "->") and after in ("(", "[") and tokens.written[index].isalpha():
        return f"write it between its operands, as in p {token} q"
    return ""


def _bracket_hint(tokens: Tokens, index: int) -> str:
    """For a `[` that starts no interval: it may be meant for a call, a group, a list or an interval without `in`."""
    before = tokens.written[index - 1] if index and not tokens.starts_a_line(index) else ""
    if before.isidentifier() and tokens.list[index - 1] not in ("and", "or", "not", "->", "<->", "then", "else"):
        return function_hint(before, "[", _unknown_of(tokens, index)) or _ROUND
    inside = [tokens.list[at] for at in tokens.outside_brackets(index + 1) if at < tokens.closers[index]]
    if "," not in inside:
        return GROUPING
    return LIST if any(word in RELATIONS or word == "∈" for word in inside) else "write an interval as x in [0, 1]"


def _unknown_of(tokens: Tokens, opening: int) -> str:
    """The first argument after the first that is one name, as t is in solve(..., t). Else any name will do."""
    end, words = tokens.closers[opening], tokens.list
    commas = [at for at in tokens.outside_brackets(opening + 1) if at < end and words[at] == ","]
    names = [words[at + 1] for at in commas if words[at + 1] in tokens.names and at + 2 in (*commas[:9], end)]
    return excerpt(names[0])[1:-1] if names else "x"


def _hint(tokens: Tokens, index: int) -> str:
    """For a common slip at this token. Empty if none fits."""
    token, before = tokens.list[index], tokens.written[index - 1] if index else ""
    if tokens.written[index] == "||":
        return "a bar means 'or', so write |x| as abs(x)"
    if token in tokens.numbers and folded(before) in FUNCTIONS:
        return f"{before} takes parentheses, as in {before}(2x)"
    if token == "->" and before == "-":
        return "write an arrow as -> or <->"
    if before == "=" and token == "<":
        return "write 'at most' as <="
    if token == ",":
        return "join formulas with 'and'"
    if token == ";" and any(start < index < end for start, end in tokens.closers.items()):
        return "write ',' for ';' inside brackets"
    if token == ";" and not tokens.list[index + 1]:
        return "nothing ends a formula, so leave it out"
    if token == ";":
        return "';' only ends a definition, which starts with 'let'; join formulas with 'and'"
    if token == "∞":
        return "infinity can only be an end of an interval, as in x in (-∞, 0] and y in (0, ∞)"
    if token == "∈":
        return "an interval does not chain with a comparison; join them with 'and'"
    if token == "not" and folded(tokens.written[index + 1]) == "in":
        return "write not x in [0, 1]"
    if token == "not":
        return "'not' stands before a formula, and 'not equal' is !="
    if token == "^" and before in tokens.superscripts or token in tokens.superscripts and before:
        return "put the base of a power in parentheses"
    if token and index and tokens.starts_a_line(index):
        return _new_line_hint(tokens, token)
    return ""


def _new_line_hint(tokens: Tokens, token: str) -> str:
    """For a token that starts a line, where the line before needs an operator to go on."""
    if folded(token) == "let":
        return "definitions stand before the formula"
    hint = "a new line neither multiplies nor joins formulas, so write '*', 'and' or ','"
    return hint + "; a definition starts with 'let'" * (tokens.list[1] in ("=", "("))


def term_for_formula(tokens: Tokens, start: int, end: int, cause: str) -> InputError:
    """The tokens from `start` up to `end` are a term, in a place that takes a formula."""
    if tokens.looks_like_decimal_comma(end):
        return decimal_comma(tokens, end)
    beside = [tokens.written[end], tokens.written[start - 1] if start else ""]
    if "=>" in beside:
        cause += "; '=>' is implication, and 'at least' is >="
    elif hint := _notation_hint(tokens, end):
        cause += f"; {hint}"
    return tokens.error(cause, start)


# Names and functions.


def not_a_product(tokens: Tokens, index: int) -> InputError:
    """The name at `index` is followed by another name."""
    name, after = tokens.list[index : index + 2]
    if folded(name) in (*NAMED_FUNCTIONS, *FUNCTIONS):
        cause = f"{name} takes parentheses, as in {'diff(t, x)' if folded(name) == 'diff' else name + '(x)'}"
    elif folded(after) == "in":
        cause = "'in' takes an interval, as in x in [0, 1] or x in (0, inf); every variable is real"
    elif folded(name) == "let":
        cause = "definitions stand before the formula, each on a line of its own"
    elif name in ("A", "E") and index and tokens.list[index - 1 : index + 3 : 3] == ["(", ")"]:
        cause = f"write the quantifier ({name} x) as {'forall' if name == 'A' else 'exists'} x. ..."
    elif (folded(name), folded(after)) == ("for", "all"):
        cause = "write it as one word, as in forall x. x^2 >= 0"
    elif name in ("theorem", "lemma", "example", "goal", "Theorem", "Lemma"):
        cause = "write just the claim, as in forall x y : ℝ, x > 0 -> ..."
    elif folded(after) in FUNCTIONS:
        cause = f"write '*' before {after}, and its argument in parentheses, as in x*{after}(x)"
    elif known := next((word for word in (name, after) if function_hint(word, "")), None):
        cause = f"{known} is not supported: {function_hint(known, '')}"
    else:
        cause = f"{excerpt(name)} is directly followed by {excerpt(after)}; for a product, write '*' between them"
        if len(name) > 1 or len(after) > 1:
            cause += "; a function must be defined and takes parentheses, and an operator is a symbol"
    return tokens.error(cause, index)


def unknown_function(tokens: Tokens, index: int) -> InputError:
    """The name at `index` is followed by `(`, but is neither built in nor defined."""
    name = tokens.list[index]
    if tokens.list[: index + 1] == ["(", "eliminate", "-", "quantifiers"]:  # too unusual a start to pass for SMT-LIB
        return tokens.error(f"the command 'eliminate-quantifiers' is not supported: {ELIMINATING}", 1)
    if hint := function_hint(name, "(", _unknown_of(tokens, index + 1)):
        return tokens.error(f"{name} is not supported: {hint}", index)
    closer = tokens.closers.get(index + 1, index)
    if tokens.written[closer + 1 : closer + 3] == [":", "="]:
        advice = _DEFINING
    elif folded(name) in PI:
        advice = "it is a constant; for a product, write '*' before '('"
    elif name.endswith("'"):
        advice = f"write a derivative as diff({excerpt(name.rstrip(chr(39)))[1:-1]}(x), x)"
    else:
        advice = "define it on a line before the formula, as in let f(x) = x^2; for a product, write '*' before '('"
    return tokens.error(f"{excerpt(name)} is not a known function: {advice}", index)


def power_of_function(tokens: Tokens, index: int) -> InputError:
    """A function's name has an exponent before its argument, as in `sin^2(x)`."""
    name = tokens.list[index]
    if folded(name) in ("sin", "cos", "tan") and "".join(tokens.list[index + 1 : index + 6]).startswith(_INVERTING):
        advice = f"write its inverse as a{folded(name)}(x), and its reciprocal as 1/{name}(x)"
    elif folded(name) in (*NAMED_FUNCTIONS, *FUNCTIONS):
        advice = f"write the exponent last, as in {name}(x)^2"
    else:
        advice = f"{function_hint(name, '')}; if {name} is a variable, write '*' after the power"
    return tokens.error(f"this looks like a power of the function {name}: {advice}", index)


def constant(tokens: Tokens, index: int) -> InputError:
    """The name at `index`, such as `inf` or `nan`, would be a variable but is meant as a constant."""
    name = tokens.list[index]
    if name == "Π":
        advice = "write the constant as pi or π, and write a product out"
    else:
        advice = "every value is a real number, so leave such a bound out, or write an interval as in x in (-inf, 0]"
    return tokens.error(f"{excerpt(name)} is not supported: {advice}", index)


def run_together(tokens: Tokens, index: int) -> InputError:
    """Each letter of the name at `index` is a name too, so `xy` may mean `x*y`."""
    name = tokens.list[index]
    advice = f"write {excerpt('*'.join(name))} for a product, or rename the variable"
    return tokens.error(f"{excerpt(name)} is ambiguous; {advice}", index)


def argument_count(tokens: Tokens, index: int, wanted: str, given: int) -> InputError:
    """The built-in function at `index` has the wrong number of arguments."""
    name = folded(tokens.list[index])
    hint = {"log": LOGARITHM, "ln": LOGARITHM, "atan": ANGLE}.get(name) if given == 2 else None
    return tokens.error(f"{name} takes {wanted}, not {given}{f'; {hint}' if hint else ''}", index)


def bad_diff(tokens: Tokens, index: int) -> InputError:
    """The arguments of the `diff` at `index` are not a term and a variable."""
    cause = "diff takes a term and a variable, as in diff(x^3, x); for a second derivative, write diff(diff(t, x), x)"
    return tokens.error(cause, index)


def not_differentiable(tokens: Tokens, index: int, name: str) -> InputError:
    """The variable of the `diff` at `index` occurs in a condition, or under `abs`, `min` or `max`."""
    cause = f"diff takes a term without kinks or jumps in {excerpt(name)}"
    return tokens.error(f"{cause}, so it cannot stand under abs, min or max, or in a condition", index)


def misused_definition(tokens: Tokens, index: int, count: int) -> InputError:
    """The definition has `count` parameters."""
    name = excerpt(tokens.list[index])
    if not count:
        return tokens.error(f"{name} is defined without parameters; for a product, write '*' before '('", index)
    return tokens.error(f"{name} takes {count} argument{'s' * (count > 1)} in parentheses", index)


def let_in(tokens: Tokens, index: int) -> InputError:
    """The word `in` follows a definition, as in `let a = 1 in ...`."""
    cause = "'in' would only be a variable here; end a definition with its line or with ';', and leave 'in' out"
    return tokens.error(cause, index)


def endless_definition(tokens: Tokens, index: int, start: int) -> InputError:
    """The definition at `index`, whose body starts at token `start`, runs to the end of the text."""
    for at in tokens.outside_brackets(start):
        if tokens.list[at] == "[" and tokens.list[at - 1] != "∈":
            return unexpected(tokens, at, "a term or a formula")
        if at in tokens.closers and not tokens.list[tokens.closers[at]]:
            return tokens.error("this bracket is never closed", at)
    cause = f"no formula follows the definition of {excerpt(tokens.list[index])}; start it on a new line, or after ';'"
    return tokens.error(cause, index)


def swallowed_line(tokens: Tokens, index: int, name: str) -> InputError:
    """The line at `index` looks like a comparison of its own, but would go on with an unused definition."""
    cause = f"this line would go on with the definition of {excerpt(name)}, which is never used"
    return tokens.error(f"{cause}; end the definition with ';'", index)


# Lists and chains.


def chain_of_equivalences(tokens: Tokens, index: int) -> InputError:
    """The `<->` at `index` is the second in `a <-> b <-> c`."""
    cause = "a chain of <-> is ambiguous; write (a <-> b) and (b <-> c) to say that all are equivalent"
    return tokens.error(cause, index)


def chain_across_lines(tokens: Tokens, index: int) -> InputError:
    """A line starts with a sign between two relations, so it may be a new comparison or more of a chain."""
    cause = "this line may start a new comparison, or go on with a chain"
    advice = f"end the line before with ',' or 'and', or else move the {tokens.describe(index)} to its end"
    return tokens.error(f"{cause}; {advice}", index)


def mixed_list(tokens: Tokens, index: int) -> InputError:
    """A list's comma and a connective looser than `and` stand side by side, as in `p, q or r`."""
    if tokens.looks_like_decimal_comma(index):
        return decimal_comma(tokens, index)
    cause = "a comma beside 'or', -> or <-> is ambiguous; write 'and', or put parentheses around what belongs together"
    return tokens.error(cause, index)


def bare_member(tokens: Tokens, index: int) -> InputError:
    """A member of a list is just a name, as `x` is in `x, y > 0`."""
    word = folded(tokens.list[index])
    if qualifier_kind(word) and index and tokens.list[index - 1] == ".":
        return qualifier(tokens, index)
    cause = "a variable alone is no member of a list; write x > 0, y > 0 for x, y > 0, and join Booleans with 'and'"
    return tokens.error(cause, index)


def shared_bounds(tokens: Tokens, index: int) -> InputError:
    """The comma at `index` is that of `0 < x, y < 1`."""
    cause = "this may bound both variables on both sides; give each its own bounds, or write 'and' for the comma"
    return tokens.error(cause, index)


def not_an_interval(tokens: Tokens, index: int) -> InputError:
    """The token after `∈` opens no interval."""
    if tokens.list[index] in tokens.names:
        return tokens.error(f"{tokens.describe(index)} is no interval: every variable is real; {_RESTRICTING}", index)
    return unexpected(tokens, index, "an interval, such as [0, 1] or (0, inf)")


# Quantifiers.


def qualifier(tokens: Tokens, index: int) -> InputError:
    """The word at `index` would be a quantified variable, but is meant to qualify one, as `integer` is."""
    word, after = tokens.list[index : index + 2]
    meaning = "in" if word in LIKE_MEMBERSHIP else folded(word)
    if meaning == "in" and folded(after) in REALS:
        return tokens.error(f"{excerpt(word)} would only be a variable here; {_SORTING}", index)
    if meaning == "in" and after in tokens.names:
        return tokens.error(f"{excerpt(after)} is no interval: {_QUALIFIER_ADVICE['domains']}", index)
    if any(meaning in words for words in OTHER_QUANTIFIER.values()):
        advice = "write each quantifier as one word, as in exists M. forall x. ..."
    else:
        advice = _QUALIFIER_ADVICE[qualifier_kind(meaning) or "domains"]
    return tokens.error(f"{excerpt(word)} is not supported here, and would only be a variable: {advice}", index)


def reaching_restriction(tokens: Tokens, index: int) -> InputError:
    """The word at `index` seems to end a list of variables, but a later restriction would reach across it."""
    cause = f"{tokens.describe(index)} would only be a variable, so the restriction would hold for the names before it"
    return tokens.error(f"{cause} too; {_SORTING}", index)


def not_a_variable(tokens: Tokens, index: int) -> InputError:
    """The token at `index` stands where a quantifier needs a name."""
    token = tokens.list[index]
    if tokens.written[index] == "!":
        hint = _QUALIFIER_ADVICE["multiplicity"]
    elif token in ("(", "["):
        hint = "write the variables without brackets, as in forall x, y. ... or ∀ x y : ℝ, ..."
    elif token in tokens.numbers or token == "-":
        hint = _RESTRICTING
    else:
        return unexpected(tokens, index, "the name of a variable")
    return tokens.error(f"expected the name of a variable, found {tokens.describe(index)}; {hint}", index)


def unended_groups(tokens: Tokens, index: int, kind: str) -> InputError:
    """The token at `index` neither ends a quantifier's variables nor goes on with them."""
    if tokens.list[index] in ("and", *RELATIONS):
        cause = f"expected '.', found {tokens.describe(index)}; a variable takes one restriction here"
        return tokens.error(f"{cause}, as in '{kind} x in (0, 1), y > 0. ...'", index)
    return unexpected(tokens, index, f"'.' after the variables, as in '{kind} x, y. x > 0 -> ...'")


def after_body(tokens: Tokens, start: int, index: int) -> InputError:
    """A `,` or `.` follows the body of a quantifier, which starts at token `start`."""
    if index == start + 1 and tokens.list[start] in tokens.names and tokens.written[start - 1] == ":":
        return tokens.error(f"the type {tokens.describe(start)} is not supported: {_ONLY_REALS}", start)
    if tokens.list[index] == "." or tokens.looks_like_decimal_comma(index):
        return unexpected(tokens, index, "an operator or the end of the formula")
    cause = "it is not clear what a comma after this quantifier means; write 'and' or '->', or use parentheses"
    return tokens.error(cause, index)


def groups_or_constraints(tokens: Tokens, index: int) -> InputError:
    """Among an optimum's constraints, the quantifier at `index` has several groups and no `.` to end them."""
    cause = "it is not clear where this quantifier's variables end and the next constraint starts"
    return tokens.error(f"{cause}; end the variables with '.', and put the quantified formula in parentheses", index)


def twice_in_group(tokens: Tokens, index: int) -> InputError:
    """The name at `index` is already in this list of variables."""
    if folded(tokens.list[index]) == "in":
        return qualifier(tokens, index)
    if folded(tokens.list[index]) in REALS - {"r"}:
        return tokens.error(f"{tokens.describe(index)} would only be a variable here; {_SORTING}", index)
    if index >= 2 and [folded(word) for word in tokens.list[index - 2 : index]] == ["such", "that"]:
        return qualifier(tokens, index - 2)
    cause = f"{tokens.describe(index)} stands twice in this list of variables"
    return tokens.error(f"{cause}; a '.' ends the list, as in 'exists x. x > 0'", index)


def bound_again(tokens: Tokens, index: int) -> InputError:
    """A later group of a quantifier has a name that is in scope already, so it may be meant as a condition."""
    if folded(tokens.list[index]) == "in":
        return qualifier(tokens, index)
    cause = f"{tokens.describe(index)} already has a meaning, so this cannot restrict it"
    return tokens.error(f"{cause}; end the variables with '.', and join conditions with 'and'", index)


def bound_by_itself(tokens: Tokens, index: int, name: str) -> InputError:
    """The restriction at `index` mentions one of the variables that it restricts."""
    cause = f"this restriction holds for all the variables before it, so it cannot mention {excerpt(name)}"
    return tokens.error(f"{cause}; end it with '.', as in forall x. forall y > x. ...", index)

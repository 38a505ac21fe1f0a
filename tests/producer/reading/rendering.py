"""Core syntax as text with every bracket, so that a test can state what it expects to be read."""

from bkr_producer import syntax
from bkr_producer.limits import Limits
from bkr_producer.reading.plain import read_plain
from bkr_producer.reading.smtlib import read_script
from bkr_producer.signs import SYMBOLS


def render(node, numbered=False):
    def name(variable):
        return f"{variable.name}#{variable.number}" if numbered else variable.name

    def join(separator, parts):
        return "(" + separator.join(render(part, numbered) for part in parts) + ")"

    match node:
        case syntax.Monomial(coefficient, None):
            return str(coefficient)
        case syntax.Monomial(coefficient, variable, exponent):
            return f"{coefficient}*" * (coefficient != 1) + name(variable) + f"^{exponent}" * (exponent != 1)
        case syntax.Sum(terms):
            return join(" + ", terms)
        case syntax.Product(factors):
            return join(" * ", factors)
        case syntax.Quotient(numerator, denominator):
            return join(" / ", [numerator, denominator])
        case syntax.Power(base, exponent):
            return f"{render(base, numbered)}^{exponent}"
        case syntax.Ite(condition, then, otherwise):
            return "ite" + join(", ", [condition, then, otherwise])
        case syntax.Compare(syntax.Monomial(_, syntax.Variable(boolean=True) as variable)):
            return name(variable)
        case syntax.Compare(left, right, relation):
            return join(f" {SYMBOLS[relation]} ", [left, right])
        case syntax.Not(operand):
            return "not " + render(operand, numbered)
        case syntax.And(operands):
            return join(" and ", operands) if operands else "true"
        case syntax.Or(operands):
            return join(" or ", operands) if operands else "false"
        case syntax.Iff(left, right):
            return join(" iff ", [left, right])
        case syntax.Exists(number, block, body):
            return f"E{number}[{' '.join(map(name, block))}]{render(body, numbered)}"
    raise TypeError(node)


def plain(text, numbered=False):
    return render(read_plain(text, Limits()).formula, numbered)


def commands(script, **limits):
    return list(read_script([script], Limits(**limits)))


def questions(script, numbered=False):
    return [render(command.question.formula, numbered) for command in commands(script) if command.question]


def marked(text):
    """The text without its one `@`, and the line and column where that stood."""
    before, after = text.split("@")
    lines = before.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return before + after, (len(lines), len(lines[-1]) + 1)

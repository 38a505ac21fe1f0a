"""The reader of SMT-LIB, spec/smtlib.md. `untrusted.syntax` refuses ill-formed scripts that have a plain meaning."""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from .formula import FORMULA, SPACE, TERM, Node, Statement, Variable, connect
from .untrusted.errors import Malformed

_RUN = rf'[^{SPACE}()";|]++'
TOKEN = re.compile(rf';[^\n]*|"(?:[^"]|"")*+"|\|[^|]*\||{_RUN}(?:[\u200b\ufeff\x1a]++{_RUN})*+|[()"|]')
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]*)?")
_IGNORED = ("set-logic", "set-info", "set-option", "declare-sort", "echo", "eval", "simplify", "display", "help")


class Entry(NamedTuple):
    meaning: Any  # a Node, a function or a sort; a sort's name is kept behind a bar, which no symbol holds
    level: int
    position: int  # names leave in the reverse order of their coming, so this never changes
    variable: Variable | None


class SmtlibReader:
    """A tree is a token or a tuple of trees. A symbol's name is the token without its bars."""

    def __init__(self, statement: Statement) -> None:
        self.statement, self.level, self.is_global = statement, 0, False
        self.names, self.local, self.assertions = dict[str, Entry](), dict[str, Node | None](), list[tuple[int, Node]]()
        self.horizon: int | None = None  # in a function's body, the number of names at its definition

    def read(self, tokens: Iterable[str]) -> None:
        groups: list[list[Any]] = []
        for token in (token for token in tokens if token[0] != ";"):
            if token == "(":
                groups.append([])
            elif not groups or token in ('"', "|"):
                raise Malformed(f"unexpected or unclosed '{token}'")
            elif token != ")":
                groups[-1].append(token)
            elif len(groups) > 1:
                groups[-2].append(tuple(groups.pop()))
            elif groups[0] == ["exit"]:
                return
            else:
                self.run(tuple(groups.pop()))
        if groups:
            raise Malformed("this '(' is never closed")

    def run(self, command: tuple[Any, ...]) -> None:
        match command:
            case ["declare-const", name, sort] | ["declare-fun", name, [], sort]:
                variable = self.statement.variable(name.strip("|"))
                self.define(name, self.statement.expect(self.sort(sort), variable), variable)
            case ["define-const", name, sort, body] | ["define-fun", name, [], sort, body]:
                self.define(name, self.statement.expect(self.sort(sort), self.term(body)))
            case ["define-fun", name, [*parameters], sort, body]:
                self.define(name, self.function(parameters, self.sort(sort), body))
            case ["define-sort", name, [], sort] if name.strip("|") not in ("Real", "Bool"):
                self.define(name, self.sort(sort), prefix="|")
            case ["assert", body]:
                self.assertions.append((self.level, self.statement.expect(FORMULA, self.term(body))))
            case ["push" | "pop" as verb]:
                self.run((verb, "1"))
            case ["push" | "pop" as verb, str(count)] if re.fullmatch("[0-9]{1,99}", count):
                self.level += int(count) if verb == "push" else -int(count)
                if self.level < 0:
                    raise Malformed("more levels are closed than are open")
                self.forget_above(self.level)
            case ["reset" | "reset-assertions" as verb]:
                self.level, self.is_global = 0, self.is_global and verb != "reset"
                self.forget_above(-1)
            case ["set-option", ":global-declarations", *value]:
                if value not in (["true"], ["false"]) or self.names and self.is_global != (value == ["true"]):
                    raise Malformed(":global-declarations is true or false, and cannot change with a name in scope")
                self.is_global = value == ["true"]
            case ["check-sat"] | ["check-sat-using", *_]:
                self.run(("check-sat-assuming", ()))
            case ["check-sat-assuming", [*assumed]]:
                body = self.statement.apply("and", [f for _, f in self.assertions] + [self.term(a) for a in assumed])
                block = [entry.variable for entry in self.names.values() if entry.variable]
                self.statement.questions.append(self.statement.quantify("exists", block, body))
            case [str(verb), *_] if verb in _IGNORED or verb.startswith("get-"):
                pass
            case _:
                raise Malformed("this command is malformed or not supported, as are uninterpreted functions")

    def forget_above(self, level: int) -> None:
        self.names = {name: entry for name, entry in self.names.items() if self.is_global or entry.level <= level}
        self.assertions = [(made, formula) for made, formula in self.assertions if made <= level]

    def define(self, symbol: str, meaning: Any, variable: Variable | None = None, prefix: str = "") -> None:
        if self.lookup(name := prefix + symbol.strip("|")):
            raise Malformed(f"'{symbol}' is already in scope")
        self.names[name] = Entry(meaning, self.level, len(self.names), variable)

    def lookup(self, name: str) -> Any:
        entry = self.names.get(name)
        is_visible = entry and (self.horizon is None or entry.position < self.horizon)
        return self.local.get(name) or (entry.meaning if entry and is_visible else None)

    def sort(self, symbol: str) -> str:
        if sort := {"Real": TERM, "Bool": FORMULA}.get(name := symbol.strip("|")) or self.lookup("|" + name):
            return sort
        raise Malformed(f"the sort '{name}' is not supported: only Real and Bool are")

    def function(self, parameters: list[Any], sort: str, body: Any) -> Callable[[list[Node]], Node]:
        sorts = {name.strip("|"): self.sort(tree) for name, tree in parameters}
        horizon, results = len(self.names), dict[tuple[Node, ...], Node]()

        def apply(arguments: list[Node]) -> Node:
            if [argument.sort for argument in arguments] != list(sorts.values()):
                raise Malformed("the arguments do not fit the function's parameters")
            if tuple(arguments) in results:
                return results[tuple(arguments)]
            outer, quantifiers = (self.horizon, self.local), len(self.statement.quantifiers)
            self.horizon, self.local = horizon, dict(zip(sorts, arguments, strict=True))
            result = self.statement.expect(sort, self.term(body))
            self.horizon, self.local = outer
            if len(self.statement.quantifiers) == quantifiers:
                results[tuple(arguments)] = result
            return result

        return apply

    def term_with(self, values: dict[str, Node], body: Any) -> Node:
        hidden = {name: self.local.get(name) for name in values}
        self.local |= values
        result = self.term(body)
        self.local |= hidden
        return result

    def term(self, tree: Any) -> Node:
        match tree:
            case str() if _NUMBER.fullmatch(tree) and not (tree[0] == "-" and self.lookup(tree)):
                return self.statement.number(tree)
            case ["let", [*pairs], body]:
                return self.term_with({name.strip("|"): self.term(t) for name, t in pairs}, body)
            case ["forall" | "exists" as kind, [*pairs], body]:
                block = {self.statement.variable(name.strip("|")): self.sort(sort) for name, sort in pairs}
                value = self.term_with({v.name: self.statement.expect(sort, v) for v, sort in block.items()}, body)
                return self.statement.quantify(kind, block, self.statement.expect(FORMULA, value))
            case ["!", body, *attributes]:
                value = self.term(body)
                for name in [attributes[i + 1] for i, keyword in enumerate(attributes) if keyword == ":named"]:
                    self.define(name, value)
                return value
            case [head, *rest]:
                meaning, arguments = self.lookup(name := head.strip("|")), [self.term(argument) for argument in rest]
                return meaning(arguments) if meaning else self.statement.apply(name, arguments)
        if (name := tree.strip("|")) in ("true", "false") and not self.lookup(name):
            return connect("and" if name == "true" else "or")
        if isinstance(meaning := self.lookup(name), Node) and name not in ("true", "false"):
            return meaning
        raise Malformed(f"'{name}' is not a declared constant")

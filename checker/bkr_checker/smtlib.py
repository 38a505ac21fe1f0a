"""The reader of SMT-LIB scripts, spec/smtlib.md."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from .errors import Malformed
from .formula import FORMULA, TERM, Node, Statement, Variable, connect
from .text import SPACE

_TOKEN = re.compile(rf';[^\n]*|"(?:[^"]|"")*+"|\|[^|]*\||[^{SPACE}()";|]+|[()"|]')
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]*)?")
_RESERVED = ("let", "forall", "exists", "match", "par", "as", "!", "_")
_STANDARD = (
    "not",
    "and",
    "or",
    "=>",
    "xor",
    "=",
    "<",
    "<=",
    ">=",
    ">",
    "distinct",
    "ite",
    "+",
    "*",
    "-",
    "/",
)
_EXTENSIONS = ("abs", "to_real", "min", "max", "^")
_IGNORED = ("set-logic", "set-info", "set-option", "echo", "eval", "simplify", "display", "help")
_GLOBAL = -1  # the level of the names that only `reset` removes


class Atom(str):
    offset: int


class Group(list[Any]):
    offset: int


class Entry(NamedTuple):
    meaning: Any  # a Node, a function or a sort; a sort's name is kept behind a bar, which no symbol holds
    level: int
    time: int
    variable: Variable | None


class SmtlibReader:
    def __init__(self, text: str, statement: Statement) -> None:
        self.text, self.statement, self.offset = text, statement, 0
        self.level, self.is_global, self.assertions = 0, False, list[tuple[int, Node]]()
        # A function keeps this dictionary and the time of its definition, so removals make a new dictionary.
        self.names, self.time = dict[str, Entry](), 0
        self.horizon: int | None = None  # in a function's body, the time of its definition
        self.local, self.open_quantifiers = dict[str, Node | None](), 0

    def commands(self) -> Iterator[Group]:
        groups: list[Group] = []
        for token in _TOKEN.finditer(self.text):
            self.offset = token.start()
            if token[0] == "(":
                groups.append(Group())
                groups[-1].offset = self.offset
                self.statement.limits.check("nesting", len(groups))
            elif token[0] in ('"', "|") or not groups and token[0][0] != ";":
                raise Malformed(f"unexpected or unclosed '{token[0]}'")
            elif token[0] == ")" and len(groups) == 1:
                yield groups.pop()
            elif token[0] == ")":
                groups[-2].append(groups.pop())
            elif token[0][0] != ";":
                groups[-1].append(Atom(token[0]))
                groups[-1][-1].offset = self.offset
        if groups:
            self.offset = groups[-1].offset
            raise Malformed("this '(' is never closed")

    def read(self) -> None:
        for command in self.commands():
            if command == ["exit"]:
                return
            self.offset = command.offset
            self.run(command)

    def run(self, command: Any) -> None:
        match command:
            case ["declare-const", name, sort] | ["declare-fun", name, [], sort]:
                variable = self.statement.variable(self.new_name(name))
                self.define(variable.name, self.statement.expect(self.sort(sort), variable), variable)
            case ["define-const", name, sort, body] | ["define-fun", name, [], sort, body]:
                value = self.statement.expect(self.sort(sort), self.term(body))
                self.define(self.new_name(name), value)
            case ["define-fun", name, [*parameters], sort, body]:
                self.define(self.new_name(name), self.function(parameters, self.sort(sort), body))
            case ["define-sort", name, [], sort] if self.symbol(name) not in ("Real", "Bool"):
                self.define("|" + self.symbol(name), self.sort(sort))
            case ["assert", body]:
                self.assertions.append((self.level, self.statement.expect(FORMULA, self.term(body))))
            case ["push" | "pop" as verb]:
                self.run([verb, "1"])
            case ["push" | "pop" as verb, str(count)] if re.fullmatch("[0-9]{1,99}", count):
                self.level += int(count) if verb == "push" else -int(count)
                if self.level < 0:
                    raise Malformed("more levels are closed than are open")
                self.forget_above(self.level)
            case ["reset" | "reset-assertions" as verb]:
                self.level, self.is_global = 0, self.is_global and verb != "reset"
                self.forget_above(_GLOBAL - 1 if verb == "reset" else _GLOBAL)
            case ["set-option", ":global-declarations", *value]:
                if value not in (["true"], ["false"]):
                    raise Malformed(":global-declarations must be true or false")
                if self.names and self.is_global != (value == ["true"]):
                    raise Malformed(":global-declarations cannot change while a name is in scope")
                self.is_global = value == ["true"]
            case ["check-sat"] | ["check-sat-assuming", [*_]]:
                self.ask(command[1] if command[1:] else [])
            case [str(verb), *_] if verb in _IGNORED or verb.startswith("get-"):
                pass
            case _:
                raise Malformed("this command is malformed or not supported, as are uninterpreted functions")

    def ask(self, assumptions: list[Any]) -> None:
        body = self.statement.apply("and", [f for _, f in self.assertions] + [self.term(a) for a in assumptions])
        block = [entry.variable for entry in self.names.values() if entry.variable]
        self.statement.questions.append(self.statement.quantify("exists", block, body))

    def forget_above(self, level: int) -> None:
        self.names = {name: entry for name, entry in self.names.items() if entry.level <= level}
        self.assertions = [(made, formula) for made, formula in self.assertions if made <= level]

    def symbol(self, tree: Any) -> str:
        self.offset = tree.offset
        if not isinstance(tree, Atom) or tree[0] in '0123456789#:"' or tree in _RESERVED:
            raise Malformed("this construct is malformed or not supported")
        return tree.strip("|")

    def new_name(self, tree: Any) -> str:
        if (name := self.symbol(tree)) in (*_STANDARD, "true", "false") or "\ufffd" in name:
            raise Malformed(f"'{name}' cannot be declared or bound")
        return name

    def define(self, name: str, meaning: Any, variable: Variable | None = None) -> None:
        if self.lookup(name):
            raise Malformed(f"'{name.lstrip('|')}' is already in scope")
        self.time += 1
        self.names[name] = Entry(meaning, _GLOBAL if self.is_global else self.level, self.time, variable)

    def lookup(self, name: str) -> Any:
        entry = self.names.get(name)
        is_visible = entry and (self.horizon is None or entry.time <= self.horizon)
        return self.local.get(name) or (entry.meaning if entry and is_visible else None)

    def sort(self, tree: Any) -> str:
        name = self.symbol(tree)
        if sort := {"Real": TERM, "Bool": FORMULA}.get(name) or self.lookup("|" + name):
            return sort
        raise Malformed(f"the sort '{name}' is not supported: only Real and Bool are")

    def bindings(self, pairs: list[Any]) -> dict[str, Any]:
        bound = {self.new_name(pair[0]): pair[1] for pair in pairs if isinstance(pair, Group) and len(pair) == 2}
        if not pairs or len(bound) < len(pairs):
            raise Malformed("expected one or more pairs, with distinct names")
        return bound

    def function(self, parameters: list[Any], sort: str, body: Any) -> Callable[[list[Node]], Node]:
        sorts = {name: self.sort(tree) for name, tree in self.bindings(parameters).items()}
        names, time, results = self.names, self.time, dict[tuple[Node, ...], Node]()

        def apply(arguments: list[Node]) -> Node:
            if [argument.sort for argument in arguments] != list(sorts.values()):
                raise Malformed("the arguments do not fit the function's parameters")
            if tuple(arguments) in results:
                return results[tuple(arguments)]
            outer, quantifiers = (self.names, self.horizon, self.local), len(self.statement.quantifiers)
            self.names, self.horizon, self.local = names, time, dict(zip(sorts, arguments, strict=True))
            result = self.statement.expect(sort, self.term(body))
            self.names, self.horizon, self.local = outer
            if len(self.statement.quantifiers) == quantifiers:
                results[tuple(arguments)] = result
            return result

        return apply

    def term_with(self, values: dict[str, Node], body: Any) -> Node:
        hidden = {name: self.local.get(name) for name in values}
        self.local.update(values)
        result = self.term(body)
        self.local.update(hidden)
        return result

    def term(self, tree: Any) -> Node:
        self.offset = tree.offset
        if self.horizon is not None:
            self.statement.spend(10)
        match tree:
            case Atom() if _NUMBER.fullmatch(tree) and not (tree[0] == "-" and self.lookup(tree)):
                return self.statement.number(tree)
            case ["let", [*pairs], body]:
                return self.term_with({name: self.term(t) for name, t in self.bindings(pairs).items()}, body)
            case ["forall" | "exists" as kind, [*pairs], body]:
                block = {self.statement.variable(name): self.sort(s) for name, s in self.bindings(pairs).items()}
                self.open_quantifiers += 1
                value = self.term_with({v.name: self.statement.expect(s, v) for v, s in block.items()}, body)
                self.open_quantifiers -= 1
                return self.statement.quantify(kind, block, self.statement.expect(FORMULA, value))
            case ["!", body, *attributes] if attributes:
                return self.annotate(self.term(body), attributes)
            case [head, *rest]:
                meaning = self.lookup(name := self.symbol(head))
                if not (callable(meaning) if meaning else name in _STANDARD + _EXTENSIONS):
                    raise Malformed(f"'{name}' is not a supported operator or a defined function")
                arguments = [self.term(argument) for argument in rest]
                self.offset = tree.offset
                return meaning(arguments) if meaning else self.statement.apply(name, arguments)
        if (name := self.symbol(tree)) in ("true", "false"):
            return connect("and" if name == "true" else "or")
        if isinstance(meaning := self.lookup(name), Node):
            return meaning
        raise Malformed(f"'{name}' is not a declared constant")

    def annotate(self, value: Node, attributes: list[Any]) -> Node:
        # In `shape`, a colon stands for a keyword and a v for a value.
        shape = "".join(":" if isinstance(a, Atom) and a[0] == ":" else "v" for a in attributes)
        if not re.fullmatch("(:v?)+", shape) or attributes[-1] == ":named":
            raise Malformed("an attribute is a keyword and at most one value, which :named needs")
        for i, attribute in enumerate(attributes):
            if attribute == ":named":
                if self.open_quantifiers or self.horizon is not None:
                    raise Malformed(":named cannot stand inside a quantifier or a function with parameters")
                self.define(self.new_name(attributes[i + 1]), value)
        return value

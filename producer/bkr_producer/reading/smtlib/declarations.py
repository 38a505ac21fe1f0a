"""The commands of SMT-LIB that declare or define names (spec/smtlib.md)."""

from ...errors import InputError
from .scope import Foreign, Function
from .sexpr import Atom, Group, SExpr, describe, find_atom
from .terms import TermReader, variable_node

_DATATYPE = Foreign("datatypes are not supported")


class Declarations:
    """Each public method carries out the command of its name, on the reader's scope."""

    def __init__(self, reader: TermReader) -> None:
        self.reader, self.scope = reader, reader.scope

    def _error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.reader.error(cause, sexpr)

    def _add_foreign(self, symbol: SExpr, meaning: Foreign) -> None:
        """Declare a name that is refused only where it is used."""
        self.scope.add(self.scope.terms, self.reader.new_name(symbol), meaning)

    def _add_sort(self, symbol: SExpr, meaning: bool | Foreign) -> None:
        """Declare a sort, by whether it is Bool or why it cannot be used. Refuses a name that a sort has already."""
        name = self.reader.symbol(symbol)
        if self.scope.sorts.find(name, self.scope.time) is not None:
            raise self._error(f"the sort {describe(symbol)} is already defined", symbol)
        self.scope.add(self.scope.sorts, name, meaning)

    def declare_const(self, symbol: SExpr, written_sort: SExpr) -> None:
        """A new variable, or a name that cannot be used if the sort is neither Real nor Bool."""
        sort = self.reader.sort(written_sort)
        if isinstance(sort, Foreign):
            self._add_foreign(symbol, sort)
        else:
            variable = self.reader.builder.variable(self.reader.new_name(symbol), sort)
            self.scope.add(self.scope.terms, variable.name, variable_node(variable), variable)

    def declare_fun(self, symbol: SExpr, arguments: SExpr, sort: SExpr) -> None:
        """Without arguments it is a constant. With any, the name cannot be used."""
        if self.reader.items(arguments, "sorts"):
            self._add_foreign(symbol, Foreign("uninterpreted functions are not supported; use define-fun"))
        else:
            self.declare_const(symbol, sort)

    def define_const(self, symbol: SExpr, sort: SExpr, body: SExpr) -> None:
        self.define_fun(symbol, Group([], symbol.offset), sort, body)

    def define_fun(self, symbol: SExpr, written_parameters: SExpr, sort: SExpr, body: SExpr) -> None:
        """A body without parameters is read now, one with them at each use, and one with a foreign sort never."""
        reader = self.reader
        name, parameters = reader.new_name(symbol), reader.sorted_names(written_parameters)
        for meaning in map(reader.sort, [*parameters.values(), sort]):
            if isinstance(meaning, Foreign):
                if named := find_atom(body, ":named"):
                    raise self._error(f":named is not allowed in a definition that is not read: {meaning.cause}", named)
                self._add_foreign(symbol, meaning)
                return
        if parameters:
            sorts = {parameter: reader.is_boolean(written) for parameter, written in parameters.items()}
            self.scope.add(self.scope.terms, name, Function(sorts, reader.is_boolean(sort), body, self.scope.time))
            return
        node = reader.read(body)
        reader.require_sort(node, reader.is_boolean(sort), body)
        self.scope.add(self.scope.terms, reader.new_name(symbol), node)  # :named may have taken it since

    def declare_sort(self, symbol: SExpr) -> None:
        self._add_sort(symbol, Foreign("uninterpreted sorts are not supported"))

    def define_sort(self, symbol: SExpr, parameters: SExpr, sort: SExpr) -> None:
        """Another name for a sort. With parameters, it cannot be used."""
        if self.reader.items(parameters, "parameters"):
            self._add_sort(symbol, Foreign("sorts with parameters are not supported"))
        else:
            self._add_sort(symbol, self.reader.sort(sort))

    def declare_datatype(self, symbol: SExpr, datatype: SExpr) -> None:
        """Takes the names of the sort, its constructors and their selectors. None of them can be used."""
        self._add_sort(symbol, _DATATYPE)
        match datatype:
            case Group([Atom("par"), Group(), Group(constructors)]):
                self._add_constructors(constructors)
            case _:
                self._add_constructors(self.reader.items(datatype, "constructors"))

    def declare_datatypes(self, written_sorts: SExpr, written_datatypes: SExpr) -> None:
        """Several datatypes, in the syntax of SMT-LIB 2.6 or in the older one."""
        sorts, datatypes = self.reader.items(written_sorts, "sorts"), self.reader.items(written_datatypes, "datatypes")
        if all(isinstance(sort, Atom) for sort in sorts):  # before SMT-LIB 2.6, each datatype began with its name
            for datatype in datatypes:
                symbol, *constructors = self._filled(datatype, "(name constructor ...)")
                self._add_sort(symbol, _DATATYPE)
                self._add_constructors(constructors)
        elif len(sorts) != len(datatypes):
            raise self._error("expected one datatype for each sort", written_datatypes)
        else:
            for sort, datatype in zip(sorts, datatypes, strict=True):
                self.declare_datatype(self._name_of_pair(sort, "(name arity)"), datatype)

    def _add_constructors(self, constructors: list[SExpr]) -> None:
        """Take the names of the constructors and of their selectors."""
        for constructor in constructors:
            shape = "(constructor (selector sort) ...)"
            symbol, *selectors = [constructor] if isinstance(constructor, Atom) else self._filled(constructor, shape)
            self._add_foreign(symbol, _DATATYPE)
            for selector in selectors:
                self._add_foreign(self._name_of_pair(selector, "(selector sort)"), _DATATYPE)

    def _filled(self, sexpr: SExpr, shape: str) -> list[SExpr]:
        """The items of a group that is not empty. `shape` says in the refusal what was expected."""
        if not isinstance(sexpr, Group) or not sexpr.items:
            raise self._error(f"expected {shape}, found {describe(sexpr)}", sexpr)
        return sexpr.items

    def _name_of_pair(self, sexpr: SExpr, shape: str) -> SExpr:
        """The first item of a group of two. `shape` says in the refusal what was expected."""
        if not isinstance(sexpr, Group) or len(sexpr.items) != 2:
            raise self._error(f"expected {shape}, found {describe(sexpr)}", sexpr)
        return sexpr.items[0]

"""What a solver says to each command of an SMT-LIB script."""

import math
import re

from attrs import evolve

from .. import syntax
from ..answers.results import Answer, Options
from ..errors import InputError, LimitError
from ..questions import answer_core, answer_question
from ..reading.smtlib import Command, show
from .console import printable
from .models import Model, model_lines, show_optimum, show_value, value_in
from .report import charts

INFO = {":name": '"bkr-cert"', ":authors": '"the bkr-cert authors"', ":error-behavior": "continued-execution"}
# Options that set-option changes, with the values that they start from. Models and cores are given in any case.
OPTIONS = {
    ":print-success": "false",
    ":produce-models": "true",
    ":produce-unsat-cores": "false",
    ":produce-unsat-assumptions": "false",
    ":global-declarations": "false",
    ":random-seed": "0",
    ":verbosity": "0",
    ":timeout": "0",
}
FIXED_OPTIONS = {":regular-output-channel": '"stdout"', ":diagnostic-output-channel": '"stderr"'}
# Commands after which the last answer still stands.
QUERIES = ("get-", "echo", "set-info", "set-option", "eval", "simplify", "display", "help")
UNSUPPORTED = ("get-", "eval", "simplify", "display", "help")
REASONS = {"limit 'time'": "timeout", "limit 'memory'": "memout"}


def _string(text: str) -> str:
    """An SMT-LIB string literal, on one line."""
    return '"' + printable(text).replace('"', '""') + '"'


def error_response(cause: str) -> str:
    return f"(error {_string(cause)})"


class Responder:
    """The state of one script's dialogue: its options, its answers so far, and the check-sat that queries refer to."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.answers: list[Answer] = []
        self.first_refusal: InputError | None = None
        self._settings = dict(OPTIONS)
        self._promised_to_continue = False
        self._asked: Command | None = None  # the check-sat whose answer stands

    def refuse(self, error: InputError) -> list[str]:
        """The response to a command that cannot be read. No later question is answered, since it may lack a part.

        So the run goes on only for a client that has been told that it does.
        """
        if not self._promised_to_continue:
            raise error
        self.first_refusal = self.first_refusal or error
        return [error_response(str(error))]

    def respond(self, command: Command) -> list[str]:
        """The lines to print."""
        is_query = command.name.startswith(QUERIES)
        if not is_query:
            self._asked = None
        try:
            if command.question:
                return self._check_sat(command, command.question)
            lines = self._query(command) if is_query else []
        except _CannotError as error:
            return [error_response(str(error))]
        if command.name == "reset":  # a client that counts on `success` would wait for it forever
            self._settings = OPTIONS | {":print-success": self._settings[":print-success"]}
        return lines or ["success"] * (self._settings[":print-success"] == "true")

    def _check_sat(self, command: Command, question: syntax.Question) -> list[str]:
        """Answer the question, with any sign charts as comments. After a refusal the answer is `unknown`."""
        if self.first_refusal:
            return ["unknown"]
        answer = answer_question(question, True, self.options)
        self.answers.append(answer)
        self._asked = command
        return [answer.text, *(f"; {printable(line)}" for line in charts(answer))]

    def _query(self, command: Command) -> list[str]:
        """The response to a command that leaves the last answer standing. It has no lines if it only succeeds."""
        match command.name, [show(argument) for argument in command.arguments]:
            case "get-model", _:
                return model_lines(self._model())
            case "get-objectives", _:
                return ["(objectives", *self._objectives(), ")"]
            case "get-value", _:
                return [self._values(command)]
            case "get-unsat-core" | "get-unsat-assumptions", _:
                return [self._core(command.name == "get-unsat-assumptions")]
            case "echo", [text] if text.startswith('"'):
                return ["\t".join(map(printable, line.split("\t"))) for line in re.split("\r\n?|\n", text)]
            case "echo", _:
                raise _CannotError("echo takes one string")
            case "get-info", [key]:
                return [self._info(key)]
            case "get-option", [key]:
                return [(self._settings | FIXED_OPTIONS).get(key, "unsupported")]
            case "set-option", [key, *values] if key in OPTIONS:
                self._set(key, " ".join(values))
        return ["unsupported"] if command.name.startswith(UNSUPPORTED) else []

    def _set(self, key: str, value: str) -> None:
        """Keep an option's value, if it is of the same kind as the option's default."""
        if OPTIONS[key].isdigit():
            if not re.fullmatch("[0-9]{1,99}", value):
                raise _CannotError(f"{key} takes a whole number")
        elif value not in ("true", "false"):
            raise _CannotError(f"{key} takes true or false")
        self._settings[key] = value

    def _info(self, key: str) -> str:
        """The response to get-info. A client that asks for the error behaviour is promised that the run goes on."""
        if key == ":version":
            from .version import version

            return f"(:version {_string(version())})"
        if key == ":error-behavior":
            self._promised_to_continue = True
        if key != ":reason-unknown":
            return f"({key} {INFO[key]})" if key in INFO else "unsupported"
        if self.first_refusal:
            return f"(:reason-unknown {_string(f'a command could not be read: {self.first_refusal}')})"
        if not self.answers or not (reason := self.answers[-1].reason):
            raise _CannotError("no check-sat has just given unknown")
        word = next((word for start, word in REASONS.items() if reason.startswith(start)), "incomplete")
        return f"(:reason-unknown {word})"

    def _last(self, answer: str, wanted: str) -> tuple[Command, syntax.Question]:
        """The standing check-sat and its question, provided that it gave this answer."""
        if self._asked is None or self._asked.question is None or self.answers[-1].text != answer:
            raise _CannotError(f"there is no {wanted}: the last command was not a check-sat that gave {answer}")
        return self._asked, self._asked.question

    def _model(self) -> Model:
        """The declared constants' values in the standing `sat`."""
        formula, witness = self._last("sat", "model")[1].formula, self.answers[-1].witness
        assert isinstance(formula, syntax.Exists) and witness is not None
        return dict(zip([variable for variable in formula.block if not variable.hidden], witness.values(), strict=True))

    def _objectives(self) -> list[str]:
        """The line with the standing check-sat's optimum, or none if it had no objective."""
        if self._asked is None:
            raise _CannotError("there is no optimum: the last command was not a check-sat")
        if self._asked.objective is None:
            return []
        if (optimum := self.answers[-1].optimum) is None:
            raise _CannotError("there is no optimum: the last check-sat gave unknown")
        return [f" ({printable(self._asked.objective)} {show_optimum(optimum)})"]

    def _values(self, command: Command) -> str:
        """The response to get-value: each term with its exact value in the model."""
        model, options = self._model(), self.options
        if command.error:
            raise _CannotError(str(command.error))
        if command.timeout:
            options = evolve(options, timeout=min(options.timeout or math.inf, command.timeout))
        pairs = []
        for text, term in command.terms:
            try:
                value = value_in(model, term, command.roots, options)
            except LimitError as error:  # the term is no part of the statement, so the answers stand
                raise _CannotError(f"the value of {text} is unknown: {error}") from None
            if value is None:
                raise _CannotError(f"the value of {text} is unknown")
            pairs.append(f"({printable(text)} {show_value(value)})")
        return f"({' '.join(pairs)})"

    def _core(self, only_assumptions: bool) -> str:
        """From now on the certificate proves the last answer by its core, unless that answer is elementary."""
        asked, question = self._last("unsat", "core")
        labels = {place: label for place, label in enumerate(question.labels) if label is not None}
        if labels and not (question.objective or question.is_elementary) and self.answers[-1].core is None:
            answer = answer_core(question, self.options, labels.keys())
            if answer.reason is None:
                self.answers[-1] = answer
        core = self.answers[-1].core
        places = labels.keys() if core is None else labels.keys() & core  # all of them are a core too
        if only_assumptions:
            places = {place for place in places if place in asked.assumptions}
        return f"({printable(' '.join(labels[place] for place in sorted(places)))})"


class _CannotError(Exception):
    """A command without effect on the questions cannot be carried out."""

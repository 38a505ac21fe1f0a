"""Running an SMT-LIB script, command by command."""

from collections.abc import Callable, Iterable, Iterator

from ..answers.results import Options, Result
from ..errors import InputError, LimitError
from ..failures import as_failure
from ..output.console import complain, say
from ..output.responses import Responder, error_response
from ..reading.smtlib import HINTS, Command, read_commands, read_script, require_question


def converse(source: str | Iterator[str], options: Options, save: Callable[[Result], None]) -> Result:
    """Respond to a script. One that is all there is read first, so that an error comes before any answer."""
    responder = Responder(options)
    if isinstance(source, str):
        commands = _read_whole(source, options)
        require_question(commands)
        farewell, text = _respond(commands, responder), source
    else:
        farewell, text = _listen(source, responder)
    if responder.first_refusal:
        say(farewell)
        raise responder.first_refusal
    result = Result(text, None, tuple(responder.answers))
    # A client may end this process as soon as it has the response to exit.
    save(result)
    say(farewell)
    return result


def _read_whole(text: str, options: Options) -> list[Command]:
    """All the commands. If time or memory runs out first, that is the one answer."""
    try:
        return list(read_script([text], options.limits, options.timeout))
    except LimitError as error:
        if error.limit in ("time", "memory"):
            say(["unknown"])
        raise


def _listen(chunks: Iterator[str], responder: Responder) -> tuple[list[str], str]:
    """Respond to commands as they arrive. Gives the response to exit, and the text."""
    heard = []

    def remembered() -> Iterator[str]:
        """The chunks, each kept for the certificate's statement."""
        for chunk in chunks:
            heard.append(chunk)
            yield chunk

    try:
        commands = read_commands(remembered(), responder.options.limits, responder.options.timeout)
        return _respond(commands, responder), "".join(heard)
    except OSError:
        raise
    except Exception as error:
        say([error_response(str(as_failure(error)))])
        raise


def _respond(commands: Iterable[Command | InputError], responder: Responder) -> list[str]:
    """Says all but the response to exit, which it gives."""
    for command in commands:
        if isinstance(command, InputError):
            say(responder.refuse(command))
        elif command.name == "exit":
            return responder.respond(command)
        else:
            say(responder.respond(command))
            if command.name in HINTS:
                complain(f"{command.name} is not supported: {HINTS[command.name]}")
    return []

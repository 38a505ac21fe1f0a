"""cvc5_command.py [--incremental] FILE: cvc5 as a command, since its Python package has none.

It imports nothing of ours, so that cvc5 is charged for no more than starting Python.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from cvc5 import InputLanguage, InputParser, Solver, TermManager


def new_solver(incremental: bool) -> Callable[[str], Iterator[str]]:
    """It gives the response to each command of one script."""
    solver = Solver(TermManager())
    solver.setOption("incremental", str(incremental).lower())
    parser = InputParser(solver)
    symbols = parser.getSymbolManager()

    def responses(script: str) -> Iterator[str]:
        parser.setStringInput(InputLanguage.SMT_LIB_2_6, script, "problem")
        while not (command := parser.nextCommand()).isNull():
            yield command.invoke(solver, symbols)

    return responses


def main(words: list[str]) -> None:
    try:
        for response in new_solver("--incremental" in words)(Path(words[-1]).read_text(encoding="utf-8")):
            print(response, end="", flush=True)
    except RuntimeError as error:
        print(f'(error "{error}")')
        sys.exit(1)


if __name__ == "__main__":
    main(sys.argv[1:])

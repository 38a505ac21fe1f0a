"""`produce` on one problem, as a user meets it."""

import json
import os
import re
import resource
import shlex
import signal
import subprocess
import threading
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from bkr_producer import decide
from producer.running import (
    PATIENCE,
    PRODUCE,
    Faults,
    environment,
    has_ended,
    on_terminal,
    problem,
    produce,
    started,
    wait_for,
)

UNKNOWN = "forall x. x / x = 1"
SCRIPT = "(declare-const x Real)(assert (> (* x x) 2))(check-sat)(assert (= x 1))(check-sat)"
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def faults(tmp_path):
    return Faults(tmp_path)


@pytest.fixture
def earlier():
    """A certificate that the test must leave as it is, with nothing beside it."""
    Path("out").mkdir()
    path = Path("out/earlier.json")
    path.write_text("earlier")
    yield path
    assert os.listdir("out") == [path.name] and path.read_text() == "earlier"


@pytest.mark.parametrize(
    ("text", "answers"), [(problem(), ["true"]), ("forall x. x > 0", ["false"]), (SCRIPT, ["sat", "unsat"])]
)
@pytest.mark.parametrize("source", [["goal"], ["-"], ["-e"]], ids=["file", "stdin", "text"])
def test_an_answer_and_its_certificate(text, answers, source):
    Path("goal").write_text(text)
    run = produce(*source, *[text] * (source == ["-e"]), "-o", "goal.json", input=text)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.splitlines()[: len(answers)] == answers
    assert Path("goal.json").read_text() == decide(text).to_json()


def test_a_formula_may_start_with_a_minus_sign():
    assert produce("-e", "-1<0").stdout == "true\n"


@pytest.mark.parametrize("text", [problem(), SCRIPT])
def test_a_certificate_can_go_to_standard_output(text):
    run = produce("-e", text, "-o", "-")
    assert (run.returncode, run.stdout, os.listdir()) == (0, decide(text).to_json(), [])
    assert run.stderr.startswith(decide(text).answer)


@pytest.mark.parametrize(
    ("words", "kind", "free", "line"),
    [
        (["-e", "κ^2 + y^2 < 0"], "equivalent", ["κ", "y"], "this is an equivalent, not a proved claim.*: κ, y"),
        (["-e", "κ^2 < 1"], "solutions", ["κ"], "this is a solution set, not a proved claim.*: κ"),
        (["--range", "x^2"], "range", ["value"], "this is a range: .*"),
    ],
)
def test_an_answer_that_is_no_truth_value_says_so(words, kind, free, line):
    assert re.fullmatch(line, produce(*words).stdout.splitlines()[1])
    report = json.loads(produce(*words, "--json").stdout)
    assert (report["kind"], report["free_variables"]) == (kind, free)


def test_json_has_undefined_places_points_and_radicals():
    [pole] = json.loads(produce("-e", "1/(x - 2) > 0", "--json").stdout)["solutions"]["undefined"]
    assert (pole["lower"], pole["upper"]) == ("2", "2")
    report = json.loads(produce("-e", "2/x = x and y = 1 and x >= 0", "--json").stdout)
    [point] = report["points"]
    assert (point["x"]["radical"], point["y"]) == ("√2", "1")
    assert decide(f"forall x, y. ({report['undefined']}) <-> x = 0 and y = 1").answer == "true"


def test_address_space_that_is_only_reserved_does_not_count(faults):
    run = produce("-e", problem("roomy"), "--limit", "memory=40", env=faults.env)
    assert (run.returncode, run.stderr) == (0, "")


def test_a_search_that_is_killed_is_unknown(faults):
    run = produce("-e", problem("abort"), env=faults.env)
    assert (run.returncode, run.stdout) == (3, "unknown\n") and "want of memory" in run.stderr


def test_a_long_run_shows_on_a_terminal_that_it_is_alive(faults):
    screen, terminal = on_terminal()
    shown = b""
    with started("-e", problem("gate"), stderr=terminal, env=faults.env | {"TERM": "xterm"}) as process:
        os.close(terminal)
        while not re.search(rb"searching for \d+ s: \d+ MiB, \d+ \w+", shown):
            shown += os.read(screen, 4096)
        faults.open_gate()
        while not shown.endswith(b"\r\x1b[K"):
            shown += os.read(screen, 4096)
        assert process.communicate(timeout=PATIENCE)[0].startswith("true\n")
    os.close(screen)


def test_the_examples_in_the_help_work():
    examples = re.findall(r"^  produce (-.*?)(?:  |$)", produce("--help").stdout, re.MULTILINE)
    assert len(examples) >= 5
    assert all(produce(*shlex.split(example)).returncode == 0 for example in examples)


def test_json_is_one_object():
    report = json.loads(produce("-e", "exists x. 2*x = 1", "--json").stdout)
    assert (report["answer"], report["witness"]) == ("true", {"x": "1/2"})
    assert isinstance(report["stats"]["queries"], int)
    assert json.loads(produce("-", "--json", input=SCRIPT).stdout)["answer"] == "sat\nunsat"


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [("forall x.\n  x > $", 2, 7, "$"), ("(check-sat)\n(assert (> y 0))\n(check-sat)", 2, 12, "y")],
)
def test_bad_input_is_located(earlier, text, line, column, cause):
    Path("goal").write_text(text)
    run = produce("goal", "-o", earlier)
    [message] = run.stderr.splitlines()
    assert (run.returncode, run.stdout) == (2, "")
    assert message.startswith(f"produce: goal:{line}:{column}: ") and cause in message
    error = json.loads(produce("-", "--json", input=text).stdout)["error"]
    assert (error["file"], error["line"], error["column"]) == ("<stdin>", line, column)
    assert cause in error["cause"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "give a problem"),
        (["missing"], "missing: cannot read the file"),
        (["x^2 > 1"], "put -e before it"),
        (["goal", "-e", "true"], "not both"),
        (["goal", "--timeout", "nan"], "seconds"),
        (["goal", "--limit", "colour=1"], "NAME=NUMBER"),
        (["goal", "-o", "goal"], "overwrite the problem"),
        (["goal", "-o", ""], "empty"),
        (["goal", "-o", "-", "--json"], "only one of"),
        (["goal", "--plot", "chart.docx"], "cannot write .docx"),
        (["goal", "-o", "a", "--plot", "./a"], "overwritten"),
        (["goal", "-o", "nowhere/a"], "cannot write nowhere/a"),
        (["goal", "-o", "nowhere/"], "names a folder"),
        (["-e", ""], "<text>"),
        (["-e", "(assert true)"], "no (check-sat)"),
    ],
)
def test_misuse_is_bad_input(words, cause):
    Path("goal").write_text(problem())
    run = produce(*words)
    assert (run.returncode, run.stdout) == (2, "") and cause in run.stderr
    assert os.listdir() == ["goal"] and Path("goal").read_text() == problem()


@pytest.mark.parametrize(
    ("words", "output", "cause"),
    [
        ([UNKNOWN], "unknown\n", "division by zero"),
        ([problem(), "--limit", "degree=1"], "", "limit 'degree'"),
        ([problem("stuck"), "--timeout", 0.3], "unknown\n", "limit 'time'"),
        (["(declare-const stuck Real)(check-sat)", "--timeout", 0.3], "unknown\n", "limit 'time'"),
        ([problem("greedy"), "--limit", "memory=40"], "unknown\n", "limit 'memory' reached: more than 40 MiB"),
        ([problem("greedy"), "--limit", "memory=40", "--timeout", 0], "unknown\n", "limit 'memory'"),
        ([problem("bug")], "", "internal error: ValueError: first"),
        ([problem("bug"), "--timeout", 0], "", "internal error: ValueError: first"),
    ],
)
def test_no_answer_is_status_3(earlier, faults, words, output, cause):
    run = produce("-e", *words, "-o", earlier, env=faults.env)
    [message] = run.stderr.splitlines()
    assert (run.returncode, run.stdout) == (3, output) and cause in message


def test_an_internal_error_still_gives_one_json_object(faults):
    run = produce("-e", problem("bug"), "--json", env=faults.env)
    assert (run.returncode, json.loads(run.stdout)["answer"]) == (3, "unknown")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("timeout", [0, 300])
def test_an_interrupt_stops_even_flint(earlier, faults, number, timeout):
    with started("-e", problem("stuck"), "-o", earlier, "--timeout", timeout, env=faults.env) as process:
        solver = faults.await_process("stuck")
        os.killpg(process.pid, number)
        assert process.communicate(timeout=PATIENCE) == ("", "produce: interrupted\n")
    assert process.returncode == 130
    wait_for(lambda: has_ended(solver))


@pytest.mark.parametrize("words", [["-e", problem()], ["-e", SCRIPT], ["--help"]])
def test_a_closed_pipe_ends_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as pipe:
        run = produce(*words, stdout=pipe)
    assert (run.returncode, run.stderr) == (141, "")


def test_a_full_disk_leaves_no_partial_certificate(earlier):
    run = produce(
        "-e", problem(), "-o", earlier, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64))
    )
    assert (run.returncode, run.stdout) == (2, "") and f"cannot write {earlier}" in run.stderr


@needs_full_device
def test_a_full_stream_keeps_the_exit_status_meaningful():
    with open("/dev/full", "w") as full:
        run = produce("-e", problem(), stdout=full)
        assert (run.returncode, run.stderr) == (2, "produce: No space left on device\n")
        assert produce("-e", UNKNOWN, stderr=full).returncode == 3
        assert produce("--nonsense", stderr=full).returncode == 2


def test_messages_never_stray_into_standard_output():
    run = produce("-e", UNKNOWN, preexec_fn=lambda: os.close(2))
    assert (run.returncode, run.stdout) == (3, "unknown\n")


def test_the_version_is_printed():
    run = produce("--version")
    assert run.returncode == 0 and run.stdout.startswith("bkr-cert ")


def test_one_problem_imports_nothing_for_batches():
    imports = produce("-e", problem(), env=environment(PYTHONPROFILEIMPORTTIME="1")).stderr
    modules = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "bkr_producer.cli" in modules
    assert not modules & {"bkr_producer.batch", "distributed", "tqdm", "multiprocessing", "matplotlib"}


def test_a_hostile_symbol_stays_text_in_a_plot():
    pytest.importorskip("matplotlib")
    name = "</text><script>$a$&\x01"
    script = f"(declare-const |{name}| Real)(assert (> (* |{name}| |{name}|) 2))(check-sat)"
    assert produce("-e", script, "--plot", "chart.svg").returncode == 0
    picture = ElementTree.parse("chart.svg").getroot()
    assert picture.tag == "{http://www.w3.org/2000/svg}svg"
    assert not any(element.tag.endswith("script") for element in picture.iter())
    assert name[:-1] in "".join(picture.itertext())


def converse(process, exchanges):
    """Each response must come before the next command is sent."""
    watchdog = threading.Timer(PATIENCE, process.kill)
    watchdog.start()
    try:
        for command, *response in exchanges:
            print(command, file=process.stdin, flush=True)
            assert [process.stdout.readline().strip() for _ in response] == response
    finally:
        watchdog.cancel()


def test_smtlib_over_a_pipe():
    root = "(root-obj (+ (* 1 (^ x 2)) (- 2)) 2)"
    exchanges = [
        ("(set-option :print-success true)", "success"),
        ("(declare-const x Real)", "success"),
        ("(declare-const y Real)", "success"),
        ("(declare-const b Bool)", "success"),
        ("(assert (and b (= (* x x) 2)\n (> x 0) (= (* 3 y) (- 1))))", "success"),
        ("(check-sat)", "sat"),
        (
            "(get-model)",
            "(",
            f"(define-fun x () Real {root})",
            "(define-fun y () Real (- (/ 1.0 3.0)))",
            "(define-fun b () Bool true)",
            ")",
        ),
        ("(get-value (y b))", "((y (- (/ 1.0 3.0))) (b true))"),
        ("(get-value (x))", f"((x {root}))"),
        ("(get-value ((* x x) (< x y)))", "(((* x x) 2.0) ((< x y) false))"),
        ("(get-value ((ite b x y)))", f"(((ite b x y) {root}))"),
        ("(get-proof)", "unsupported"),
        ("(push 1)", "success"),
        ("(assert (< x y))", "success"),
        ("(check-sat)", "unsat"),
        ("(exit)", "success"),
    ]
    with started("-", "-o", "talk.json", stdin=subprocess.PIPE) as process:
        converse(process, exchanges)
        assert len(json.loads(Path("talk.json").read_text())["answers"]) == 2
        assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize(("command", "status"), [("(assert (> z 0))", 2), ("(declare-const bug Real)(check-sat)", 3)])
def test_an_error_over_a_pipe_is_the_last_response(earlier, faults, command, status):
    run = produce("-", "-o", earlier, input=f"(check-sat){command}(check-sat)", env=faults.env)
    answer, error = run.stdout.splitlines()
    assert (run.returncode, answer) == (status, "sat") and error.startswith('(error "')


def test_pysmt_drives_it_as_a_generic_solver():
    pytest.importorskip("pysmt")
    from pysmt.environment import Environment
    from pysmt.logics import QF_NRA
    from pysmt.typing import REAL

    with Environment() as env:
        env.factory.add_generic_solver("bkr", [*PRODUCE, "-"], [QF_NRA])
        make = env.formula_manager
        x, flag = make.Symbol("x", REAL), make.Symbol("flag")
        with env.factory.Solver(name="bkr", logic=QF_NRA) as solver:
            solver.add_assertion(make.Equals(make.Times(x, x), make.Real(Fraction(9, 4))))
            solver.add_assertion(make.And(flag, make.LT(x, make.Real(0))))
            assert solver.solve()
            solver.push()
            solver.add_assertion(make.GT(x, make.Real(-1)))
            assert not solver.solve()
            solver.pop()
            assert solver.solve()
            # These come last: pySMT leaves a value's line end unread, and takes it for the next response.
            assert (solver.get_py_value(x), solver.get_py_value(flag)) == (Fraction(-3, 2), True)


def test_a_stray_zero_byte_is_named(tmp_path):
    (tmp_path / "damaged.txt").write_bytes(b"forall x. x^2 \0>= 0\n")
    run = produce("damaged.txt")
    assert run.returncode == 2 and "byte 14 is a zero byte" in run.stderr

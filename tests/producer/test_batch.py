"""Batches on this machine."""

import json
import os
import resource
import shutil
import signal
from contextlib import suppress
from pathlib import Path

import pytest

import bkr_producer
from bkr_producer.answers.results import Options
from bkr_producer.batch import reporting
from bkr_producer.batch.engines import LocalEngine, usable_cores
from bkr_producer.batch.problems import find_problems, refuse_overwrites
from bkr_producer.batch.tasks import Task
from producer.running import (
    PATIENCE,
    Faults,
    certificates,
    column,
    environment,
    has_ended,
    on_terminal,
    problem,
    produce,
    records,
    started,
    wait_for,
    write_problems,
)

SCRIPT = "(declare-const x Real)(assert (> (* x x) 2))(check-sat)(assert (= x 1))(check-sat)"
HALF_DECIDED = "(declare-const x Real)(check-sat)(assert (= (/ 1 x) 1))(assert (= x 0))(check-sat)"
UNKNOWN = "forall x. x / x = 1"


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def faults(tmp_path):
    return Faults(tmp_path)


def given(*texts):
    write_problems(Path("in"), {f"{place:02}.txt": text for place, text in enumerate(texts)})


def test_folders_are_walked_in_order():
    wanted = ["a/b.smt2", "a/c/d.SMT", "b.TXT", "z.txt"]
    write_problems(Path("in"), dict.fromkeys([*reversed(wanted), ".h.txt", ".git/a.txt", "n.md"], ""))
    Path("in/a/loop").symlink_to("..")
    found = find_problems(["other/.named.md", "in"])
    assert [p.path for p in found] == ["other/.named.md", *(f"in/{name}" for name in wanted)]
    assert [p.certificate_name for p in found] == [".named.md.json", *(f"{name}.json" for name in wanted)]


@pytest.mark.parametrize("options", [[], ["--full", "--method", "renegar"]])
def test_certificates_equal_those_of_single_runs(options):
    texts = {"a/b.smt2": SCRIPT, "c.txt": "\ufeffx^3 > 2*x\r\n", "d.smt": HALF_DECIDED}
    write_problems(Path("in"), texts)
    run = produce("in", "-o", "out", "--jobs", 1, *options)
    assert column(run.stdout, "status") == ["decided", "decided", "unknown"]
    for name, record in zip(texts, records(run.stdout), strict=True):
        single = json.loads(produce(f"in/{name}", "-o", "single", "--json", *options).stdout)
        assert (record["file"], record["certificate"]) == (f"in/{name}", f"out/{name}.json")
        assert all(record[key] == single[key] for key in ("answer", "stats", "reason"))
        assert Path(record["certificate"]).read_bytes() == Path("single").read_bytes()
    assert certificates(Path("out")).keys() == {f"{name}.json" for name in texts}
    assert sorted(os.listdir("out")) == [".produce", "a", "c.txt.json", "d.smt.json"]


def test_one_file_as_a_batch_writes_nothing_without_an_output_folder():
    Path("goal").write_text(problem())
    run = produce("goal", "--batch")
    [record] = records(run.stdout)
    assert (run.returncode, record["answer"], record["certificate"], record["reused"]) == (0, "true", None, False)
    assert run.stderr.startswith("produce: 1 problem in ") and run.stderr.endswith(": 1 decided; 0 reused\n")
    assert os.listdir() == ["goal"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["empty", "-o", "out"], "found no problems"),
        (["a", "b", "-o", "out"], "a/p.txt and b/p.txt would both be certified at out/p.txt.json"),
        (["a", "-o", "b/p.txt"], "cannot make the folder b/p.txt"),
        (["a", "-"], "not -e or standard input"),
        (["a", "-o", "-"], "not to standard output"),
        (["a", "--plot", "out"], "take one problem"),
    ],
)
def test_a_bad_batch_is_refused_before_any_work(words, cause):
    write_problems(Path(), {"a/p.txt": problem(), "b/p.txt": problem(), "empty/notes.md": ""})
    run = produce(*words)
    assert (run.returncode, run.stdout) == (2, "")
    assert cause in run.stderr and not Path("out").exists()


@pytest.mark.parametrize(
    ("paths", "cause"),
    [(["a/p.txt", "b/p.txt"], "both"), (["in"], "both"), (["p.txt", "out/p.txt.json"], "would overwrite")],
)
def test_nothing_is_overwritten(paths, cause):
    write_problems(Path("in"), {"p.txt": "", "p.txt.json/q.txt": ""})
    with pytest.raises(bkr_producer.InputError, match=cause):
        refuse_overwrites(find_problems(paths), "out")


def test_bad_input_costs_only_itself():
    given("forall x.\n  x >", UNKNOWN, "exists x. x^20 = 2", problem())
    os.mkfifo("in/pipe.txt")
    run = produce("in", "missing", "-o", "out", "--limit", "degree=10")
    assert run.returncode == 2
    assert column(run.stdout, "status") == ["error", "unknown", "limit", "decided", "error", "error"]
    assert column(run.stdout, "certificate") == [None, None, None, "out/03.txt.json", None, None]
    bad, unknown, limited, *_ = records(run.stdout)
    assert bad["error"]["line"] == 2 and "division by zero" in unknown["reason"]
    assert limited["error"]["limit"] == "degree"


def test_a_stuck_or_dying_worker_costs_only_its_problem(faults):
    given(*map(problem, ["x", "stuck", "x", "abort", "x", "bug", "x"]))
    run = produce("in", "-o", "out", "--jobs", 1, "--timeout", 1, env=faults.env)
    statuses, reasons = column(run.stdout, "status"), column(run.stdout, "reason")
    assert (run.returncode, statuses[::2], statuses[1::2]) == (3, ["decided"] * 4, ["limit", "crashed", "crashed"])
    assert "'time'" in reasons[1] and "signal 9" in reasons[3] and reasons[5].startswith("internal error")
    assert len(set(faults.processes("x"))) == 3


def test_a_problem_that_takes_too_much_memory_costs_only_itself(faults):
    given(*map(problem, ["x", "greedy", "x"]))
    run = produce("in", "--jobs", 1, "--limit", "memory=40", env=faults.env)
    assert (run.returncode, column(run.stdout, "answer")) == (3, ["true", "unknown", "true"])
    assert column(run.stdout, "reason")[1].startswith("limit 'memory' reached: more than 40 MiB")


def test_a_line_says_when_its_answer_is_no_truth_value():
    given("x > y", problem())
    for _ in "first", "reused":
        formula, sentence = records(produce("in", "-o", "out").stdout)
        assert (formula["kind"], formula["free_variables"], "kind" in sentence) == ("equivalent", ["x", "y"], False)
    assert formula["reused"]


def test_the_time_limit_includes_reading():
    given("exists x. " + "x + " * 1_000_000 + "?")
    assert records(produce("in", "--timeout", 0.001).stdout)[0]["error"]["limit"] == "time"


def test_a_slow_problem_holds_up_lines_but_not_work(faults):
    given(problem("gate"), *[problem()] * 30)
    with started("in", "-o", "out", "--jobs", 2, env=faults.env) as batch:
        wait_for(Path("out/30.txt.json").exists)
        faults.open_gate()
        output, _ = batch.communicate(timeout=PATIENCE)
    assert column(output, "file") == [f"in/{place:02}.txt" for place in range(31)]
    assert len({*faults.processes("x"), *faults.processes("gate")}) == 2


def test_every_core_works_by_default(faults):
    given(*[problem("gate")] * min(usable_cores(), 3))
    with started("in", env=faults.env):
        wait_for(lambda: len(set(faults.processes("gate"))) == len(os.listdir("in")))


def test_a_worker_that_dies_while_idle_costs_nothing():
    engine, task = LocalEngine(1), Task(problem().encode(), Options())
    try:
        engine.submit(task).result()
        [worker] = engine.workers.idle
        worker.process.kill()
        worker.process.wait()
        assert engine.submit(task).result().status == "decided"
    finally:
        engine.close()


def test_waiting_lines_overflow_to_a_file(monkeypatch):
    monkeypatch.setattr(reporting, "BACKLOG_IN_MEMORY", 10)
    backlog, taken = reporting.Backlog(100), []
    with backlog.spool:
        for place in [*range(49, -1, -1), 51, 50, *range(52, 100)]:
            backlog.add(place, f"line {place}")
            taken += iter(backlog.take, None)
    assert taken == [f"line {place}" for place in range(100)]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_workers_end_with_the_batch_and_a_rerun_resumes(faults, number):
    given(problem(), problem("stuck"), problem())
    with started("in", "-o", "out", "--jobs", 1, "--timeout", 0, env=faults.env) as batch:
        worker = faults.await_process("stuck")
        assert json.loads(batch.stdout.readline())["status"] == "decided"
        os.killpg(batch.pid, number)
        output, errors = batch.communicate(timeout=PATIENCE)
    wait_for(lambda: has_ended(worker))
    if number == signal.SIGINT:
        assert (batch.returncode, output, errors) == (130, "", "produce: interrupted\n")
    run = produce("in", "-o", "out")
    assert (run.returncode, column(run.stdout, "reused")) == (0, [True, False, False])


def test_a_rerun_redoes_only_what_is_missing_or_changed():
    given(*[problem()] * 4)
    first = records(produce("in", "-o", "out").stdout)
    before = certificates(Path("out"))
    Path("in/00.txt").write_text(problem(number=-2))
    Path("out/01.txt.json").unlink()
    Path("out/02.txt.json").write_bytes(before["02.txt.json"].replace(b"true", b"fake"))
    os.utime("in/03.txt", (0, 0))
    run = produce("in", "-o", "out", "--jobs", 1, "--timeout", 99)
    assert column(run.stdout, "reused") == [False, False, False, True]
    assert column(run.stdout, "answer") == ["false", "true", "true", "true"]
    assert records(run.stdout)[3] == first[3] | {"reused": True}
    assert [name for name, data in certificates(Path("out")).items() if data != before[name]] == ["00.txt.json"]


def test_damaged_receipts_only_cause_work():
    damages = [b"", b"\xff", b"null", b"[]", b'{"source": 1}']
    given(*[problem()] * len(damages))
    produce("in", "-o", "out")
    for receipt, damage in zip(list(Path("out/.produce").iterdir()), damages, strict=True):
        receipt.write_bytes(damage)
    run = produce("in", "-o", "out")
    assert run.returncode == 0 and not any(column(run.stdout, "reused"))


def test_other_options_or_another_program_redo_the_work():
    given(problem())
    options = []
    for more in ([], ["--full"], ["--method", "renegar"], ["--limit", "degree=99"]):
        options += more
        assert column(produce("in", "-o", "out", *options).stdout, "reused") == [False]
    copy = shutil.copytree(Path(bkr_producer.__file__).parent, Path("newer/bkr_producer").absolute())
    (copy / "novelty.py").touch()
    assert column(produce("in", "-o", "out", *options, env=environment(copy.parent)).stdout, "reused") == [False]


def test_a_stale_certificate_goes_but_no_other_file():
    given(problem(), problem(), problem())
    produce("in", "-o", "out")
    given(UNKNOWN, "nonsense (")
    Path("out/01.txt.json").write_text("the user's own")
    run = produce("in", "-o", "out", "--limit", "degree=1")
    assert column(run.stdout, "certificate") == [None, None, None]
    assert certificates(Path("out")).keys() == {"01.txt.json", "02.txt.json"}


def test_a_certificate_that_cannot_be_written_is_an_error():
    given(problem() + " " * 20_000, problem())
    run = produce("in", "-o", "out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)))
    assert (run.returncode, column(run.stdout, "status")) == (2, ["error", "decided"])
    assert column(run.stdout, "certificate") == [None, "out/01.txt.json"]
    assert sorted(os.listdir("out")) == [".produce", "01.txt.json"]


def test_a_closed_pipe_ends_the_batch():
    given(*[problem()] * 5)
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as pipe:
        run = produce("in", stdout=pipe)
    assert (run.returncode, run.stderr) == (141, "")


def test_a_terminal_gets_a_progress_bar():
    given(problem(), problem())
    screen, terminal = on_terminal()
    run = produce("in", stderr=terminal)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as stream, suppress(OSError):
        while chunk := stream.read(4096):
            shown += chunk
    assert b"0/2" in shown and b"2 decided" in shown and len(records(run.stdout)) == 2

"""The benchmark asks what it claims to ask. Nothing here depends on how long a run takes."""

import math
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from benchmarks import commands, engines, families, interval, lists, qepcad, run, scip
from benchmarks.attempts import Attempt, is_enclosed, judged, smt_attempt
from benchmarks.commands import locate, require_peers, run_command
from benchmarks.measuring import Run, interleaved, require_agreement
from benchmarks.oracles import are_positive_together, has_root_between
from benchmarks.problems import BenchmarkFailure, Problem, read_folder, read_rows
from benchmarks.sections.table1 import count_factors
from benchmarks.selection import selected_suites
from benchmarks.translation import to_script
from benchmarks.workers import Worker
from bkr_producer import decide

X = families.X
SHARED = Path(__file__).parents[2] / "shared" / "problems"
SMALL_SCALE = 0.07
GENERATED = [*families.hard_problems(seed=1, scale=SMALL_SCALE), *families.small_problems(seed=1, count=10)]


def answers_of_z3(text):
    z3 = pytest.importorskip("z3")
    script, context = to_script(text), z3.Context()
    return script.answers(tuple(z3.Z3_eval_smtlib2_string(context.ref(), script.text).split()))


@pytest.mark.parametrize("problem", GENERATED, ids=lambda problem: problem.name)
def test_generated_problems_have_the_answers_that_they_claim(problem):
    assert (decide(problem.text).answer,) == problem.expected
    assert answers_of_z3(problem.text) == problem.expected


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("exists x. x^7 = -128 and x != -2", "false"),
        ("not exists x. (x - 1/3)^6 < 0", "true"),
        ("forall x. x^2 <= 0.25 <-> abs(x) <= 1/2", "true"),
        ("forall x. min(x, -x, 1) < max(x, 0)", "false"),
        ("forall x. x > 0 -> x + 1/x >= 2", "true"),
        ("forall x. forall y. x^2 + y^2 >= 2*x*y", "true"),
        ("forall x. x^2 >= 0 and exists y. y^2 = x^2 + 1", "true"),
        ("exists x. x^2 > 1 and forall x. x^2 > 1", "false"),
        ("forall x. x/x = x/x", "false"),
        ("exists x. x = 0 and 1/x = 5", "false"),
        ("exists x. x = 0 and not 1/x = 5", "false"),
        ("forall x. sqrt(x)^2 = x", "false"),
        ("forall x. sqrt(x) >= 0 or x < 0", "true"),
        ("exists x. sqrt(x) < 0", "false"),
        ("exists x. x < 0 and sqrt(x) = 1", "false"),
        ("forall x > 0. sqrt(1/x)*sqrt(x) = 1", "true"),
        ("forall x. cbrt(x)^3 = x", "true"),
        ("1.41 < √2 < 1.42", "true"),
        ("true and not false and 1 < 2", "true"),
    ],
)
def test_translation_keeps_the_meaning(text, answer):
    assert answers_of_z3(text) == (answer,)


def test_translation_builds_each_power_once_by_squaring():
    script = to_script("forall x. x^1024 + x^512 > x^1024 - 1").text
    assert script.startswith("(set-logic QF_NRA)")
    assert script.count("(* ") == 10


def test_oracles_look_between_close_roots():
    dips = (1000 * X - 300) * (1000 * X - 301)
    assert has_root_between(dips, 0, 1)
    assert not has_root_between(dips + 1, 0, 1)
    assert not has_root_between(X * (X - 1), 0, 1)
    assert are_positive_together([-dips, X])
    assert not are_positive_together([-dips, dips])


def test_generated_folder_reads_back_and_follows_the_seed(tmp_path):
    assert run.main(["--generate", str(tmp_path), "--scale", str(SMALL_SCALE), "--seed", "1"]) == 0
    assert read_folder(tmp_path) == list(families.hard_problems(1, SMALL_SCALE))
    assert read_folder(tmp_path) != list(families.hard_problems(2, SMALL_SCALE))


def test_factors_are_counted_once_each():
    assert count_factors("forall x. x^4 > 0 or (1 - x)^2*x < 0 or x^2/2 = 1/2") == 3
    assert count_factors("forall x y. x*y > 0") is None


def test_only_a_contradiction_is_a_disagreement():
    require_agreement("p", {"a": ("sat", "unsat"), "b": ("sat", "unknown"), "c": ()})
    with pytest.raises(BenchmarkFailure, match="disagree"):
        require_agreement("p", {"a": ("sat", "unsat"), "b": ("sat", "sat")})


def test_median_repeats_quick_runs_but_not_one_that_is_cut_off():
    quick, slow = iter([Run(0.3), Run(0.1), Run(0.2)]), iter([Run(5, cut_off=True)])
    medians = interleaved({"quick": quick.__next__, "slow": slow.__next__}, 3)
    assert medians == {"quick": Run(0.2), "slow": Run(5, cut_off=True)}


def test_a_command_is_stopped_at_its_limit():
    assert run_command(0.05, "sleep", 600) == Run(0.05, cut_off=True)


def test_a_worker_is_stopped_at_its_limit_and_replaced():
    with Worker(engines.produce) as worker:
        assert worker.run(1e-4, families.member(families.cover, 0, 1000).text).cut_off
        assert worker.run(600, "exists x. x^2 = 2").answers == ("true",)


@pytest.mark.parametrize(
    ("output", "expected", "solved"),
    [
        ("sat\n", None, True),
        ("unknown\n", None, False),
        ("", ("sat",), False),
        ("sat\n", ("sat", "unsat"), False),
        ('unsat\n(error "no model")\n', None, True),
        ('(error "no such option")\nunsat\n', ("unsat",), True),
        ('(error "no such function")\nsat\n', ("unsat",), None),
        ('(error "no such logic")\n', ("unsat",), None),
    ],
)
def test_a_peer_solves_a_script_or_fails_or_cannot_read_it(output, expected, solved):
    peer = Run(1, output)
    attempt = judged(Problem("p.smt2", b"", expected), peer, peer.answers)
    assert (attempt and attempt.solved) is solved


def test_qepcads_formula_is_respelled():
    formula = qepcad.in_plain_language("\n4 a^2 b /= 0 /\\ [ a < 0 \\/\nb = 0 ]\n")
    assert formula == "4*a^2*b != 0 and ( a < 0 or b = 0 )"


@pytest.mark.parametrize(
    ("text", "same", "other"),
    [("x^3 > 3", "x^3 > 3 and x > 1.4", "x^3 > 2"), ("exists x. x^2 = a*b", "not a*b < 0", "a*b > 0")],
)
def test_a_formula_that_differs_from_our_answer_is_a_failure(text, same, other, tmp_path):
    problem, made = Problem("p.txt", text.encode()), run_command(600, "produce", "-e", text)
    ours = Attempt(made, (made.output.splitlines()[0],), solved=True)
    assert qepcad.confirms(problem, ours, same, 600, tmp_path)
    with pytest.raises(BenchmarkFailure, match="disagree"):
        qepcad.confirms(problem, ours, other, 600, tmp_path)


def need(peer):
    try:
        require_peers([peer])
        if peer == "interval":
            interval.loading_seconds()
    except BenchmarkFailure as failure:
        pytest.skip(str(failure))


def solved_section(folder, rows, *words, peer="z3"):
    need(peer)
    folder.mkdir()
    for name, text, _ in rows:
        (folder / name).write_text(text)
    listing = ["file\tanswer\toptions", *(f"{name}\t{columns}" for name, _, columns in rows)]
    (folder / "expected.tsv").write_text("\n".join(listing))
    return run.main([str(folder), "--only", "solved", "--peers", peer, "--seconds", "600", *words])


def test_what_a_peer_cannot_be_given_is_not_held_against_it(tmp_path, capsys):
    rows = [
        ("root.txt", "forall x > 0. sqrt(x) > 0", "any"),
        ("set.txt", "x^2 < 1", "(-1, 1)"),
        ("range.txt", "0 < x < 1", "any\t--range 2*x"),
    ]
    assert solved_section(tmp_path / "few", rows, "--at-once", "2", "--keep", str(tmp_path / "kept")) == 0
    printed = capsys.readouterr().out
    assert "| few | 3 | 600 | 3 (100.0%) | 1 of 1 | 1 of 1 |" in printed
    assert "| few | 0 | 0 | 2 |" in printed
    assert {path.name for path in (tmp_path / "kept" / "few").iterdir()} == {"root.json", "set.json", "range.json"}


def test_a_wrong_answer_fails_the_run(tmp_path, capsys):
    assert solved_section(tmp_path / "few", [("p.txt", "exists x. x^2 = 2", "false")]) == 1
    assert "the answers to p disagree" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("(set-info :status unsat)(check-sat)", ("unsat",)),
        ("(set-info :status unknown)(check-sat)", None),
        ("(check-sat)(set-info :status sat)", None),
        ("(set-info :status sat)(check-sat)(check-sat)(exit)(check-sat)", ("sat", "unknown")),
        ("(set-info :status sat)(check-sat)( set-info\n:status unsat )(check-sat-assuming (p))", ("sat", "unsat")),
        ('; (set-info :status sat)\n(echo "(set-info :status sat)")(check-sat)', None),
        ("(set-info :source |a; (check-sat)|)(set-info :status sat)(check-sat)", ("sat",)),
    ],
)
def test_a_plain_folder_expects_the_declared_status(script, expected, tmp_path):
    (tmp_path / "p.smt2").write_text(script)
    [problem] = read_folder(tmp_path)
    assert (problem.expected, problem.unknown_allowed) == (expected, False)


@pytest.mark.parametrize(
    ("listing", "message"),
    [
        (None, "holds no .txt or .smt2 file"),
        ("file\na.txt\n", "needs the columns"),
        ("file\tanswer\na.txt\ttrue\nb.txt\ttrue\n", "lacks 2 of its 2 files: a.txt, b.txt"),
    ],
)
def test_an_unusable_folder_is_explained(listing, message, tmp_path):
    if listing:
        (tmp_path / "expected.tsv").write_text(listing)
    with pytest.raises(BenchmarkFailure, match=message):
        read_folder(tmp_path)


def test_an_unreadable_file_counts_as_unsolved(tmp_path, capsys):
    need("z3")
    (tmp_path / "p.txt").write_bytes(b"\xff\xfe\xfd")
    assert run.main([str(tmp_path), "--only", "solved", "--peers", "z3", "--seconds", "600"]) == 0
    assert "| 1 | 600 | 0 (0.0%) | n/a |" in capsys.readouterr().out


SCRIPT = b"(declare-const x Real)(assert (< (* x x) 0))(check-sat)\n"


@pytest.fixture
def clones(tmp_path, monkeypatch):
    """The list `few` names four files, of which only `same` is there as listed."""
    monkeypatch.setattr(lists, "LISTS", tmp_path)
    places = {"same": "a/b", "changed": "a/b", "gone": "a/b", "elsewhere": "c/d"}
    rows = [f"{place}\tin/{name}.smt2\t{lists.blob_id(SCRIPT)}\tunsat\t{name}\n" for name, place in places.items()]
    (tmp_path / "few.tsv").write_text("".join(["repository\tpath\tblob\tanswer\tname\n", *rows]))
    (tmp_path / "a/b/in").mkdir(parents=True)
    (tmp_path / "a/b/in/same.smt2").write_bytes(SCRIPT)
    (tmp_path / "a/b/in/changed.smt2").write_bytes(SCRIPT.replace(b"<", b">"))
    return tmp_path


def test_absent_files_are_named_and_count_as_unsolved(clones, capsys):
    need("z3")
    assert run.main(["--list", "few", str(clones), "--peers", "z3", "--seconds", "600"]) == 1
    printed, complaint = capsys.readouterr()
    assert "| few | 4 | 600 | 1 (25.0%) | 1 of 1 | 1 of 1 |" in printed
    assert "| a/b/in/changed.smt2 | differs |\n| a/b/in/gone.smt2 | missing |" in printed
    assert "| c/d/in/elsewhere.smt2 | not cloned |" in printed
    assert "few: 3 of 4 files are missing or differ" in complaint


def test_a_list_with_no_file_present_has_a_share_of_zero(clones, capsys):
    assert run.main(["--list", "few", str(clones), "--match", "gone"]) == 1
    assert "| few | 1 | 10 | 0 (0.0%) |" in capsys.readouterr().out


def test_other_sections_refuse_an_incomplete_list(clones):
    with pytest.raises(BenchmarkFailure, match="(?s)3 of 4 files.*gone.smt2: missing"):
        selected_suites(run.parse(["--list", "few", str(clones), "--only", "peers"]))


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_file_that_has_changed_or_moved_comes_from_the_clones_history(clones):
    for words in ["init"], ["add", "in/same.smt2"]:
        subprocess.run(["git", "-C", clones / "a/b", *words], check=True, capture_output=True)
    *found, elsewhere = lists.read_list("few", clones)
    assert found == [Problem(f"{name}.smt2", SCRIPT, ("unsat",)) for name in ("same", "changed", "gone")]
    assert elsewhere.reason == "not cloned"


def test_a_restated_list_is_refused(tmp_path):
    with pytest.raises(BenchmarkFailure, match="restated"):
        lists.read_list("paper", tmp_path)


@pytest.mark.skipif(not SHARED.is_dir(), reason="there is no ../shared/problems")
@pytest.mark.parametrize("name", lists.list_names())
def test_the_lists_agree_with_the_shared_sets(name):
    folder = SHARED / name if (SHARED / name).is_dir() else SHARED / "smtlib" / name
    listed = read_rows(lists.LISTS / f"{name}.tsv")
    shared = {Path(row["file"]).stem: row for row in read_rows(folder / "expected.tsv")}
    assert sorted(row["name"] for row in listed) == sorted(shared)
    for row in listed:
        original = shared[row["name"]]
        assert all(row[column] == original[column] for column in row.keys() & original.keys() - {"source"})
        if "repository" in original:
            assert row["blob"] == lists.blob_id((folder / original["file"]).read_bytes())


def test_a_peer_is_found_where_its_package_put_it(tmp_path, monkeypatch):
    record = tmp_path / "lib" / "some_solver-1.dist-info" / "RECORD"
    program = tmp_path / "bin" / "some-peer"
    for path, text in (record, "../bin/some-peer,,\n"), (program, ""):
        path.parent.mkdir(parents=True)
        path.write_text(text)
    program.chmod(0o755)
    monkeypatch.syspath_prepend(tmp_path / "lib")
    monkeypatch.setitem(commands._DISTRIBUTIONS, "some-peer", "some-solver")
    assert Path(locate("some-peer")).resolve() == program.resolve()


def test_an_enclosure_must_hold_the_optimum_and_be_narrow():
    problem = Problem("p.txt", b"", optimum=-200)
    assert is_enclosed(problem, {"lower": "-200.0001", "upper": "-400/2"})
    assert not is_enclosed(problem, {"lower": "-200.001", "upper": "-200"})
    assert not is_enclosed(problem, {"lower": "-inf", "upper": "0"})
    with pytest.raises(BenchmarkFailure, match="not in"):
        is_enclosed(problem, {"lower": "-199.9999", "upper": "-199.9999"})
    unbounded = Problem("p.txt", b"", optimum=-math.inf)
    assert is_enclosed(unbounded, {"lower": "-inf", "upper": "-inf"})
    assert not is_enclosed(unbounded, {"lower": "-inf", "upper": "3"})


def test_scip_must_close_its_gap_near_the_optimum():
    assert scip.is_solved("gaplimit", 2.000003, 2)
    assert not scip.is_solved("optimal", 2.01, 2)
    assert not scip.is_solved("memlimit", 2, 2)


def test_optima_run_beside_scip(tmp_path, capsys):
    rows = [
        ("box.txt", "maximize sqrt(x) - abs(y + 0.5) + min(x, 3)/2 subject to 0 < x <= 4, y^2 = 1", "optimum 3"),
        ("cases.txt", "minimize x^2 subject to x >= 1 or x <= -2", "optimum 1"),
    ]
    assert solved_section(tmp_path / "few", rows, peer="scip") == 0
    assert "| few | 2 | 600 | 2 (100.0%) | 1 of 1 | 1 of 1 |" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("forall x in [2, 3]. ln(x) > 0.5 and max(cbrt(x), 1)^3 = x and cosh(x) > -pi", "true"),
        ("forall x. ln(x) = ln(x)", "false"),
        ("exists x. sqrt(x) < 0 and exp(x) > 0", "false"),
    ],
)
def test_cvc5_gets_the_meaning_of_an_elementary_sentence(text, answer, tmp_path):
    need("cvc5")
    problem = Problem("p.txt", text.encode())
    assert smt_attempt("cvc5", problem, 600, tmp_path).answers == (answer,)
    assert smt_attempt("z3", problem, 600, tmp_path) is None


@pytest.mark.skipif("BKR_TEST_INTERVAL" not in os.environ, reason="it starts Coq eight times; set BKR_TEST_INTERVAL")
def test_coq_interval_proves_just_a_true_bound(tmp_path):
    need("interval")
    for bound, is_true in ("0.0084", True), ("0", False):
        problem = Problem("p.txt", f"forall x in [0, 1]. abs(sin(x) - x + x^3/6) < {bound}".encode())
        assert interval.interval_attempt(problem, 600, tmp_path).solved == is_true

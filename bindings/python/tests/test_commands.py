"""Each command reaches the library with the arguments that it was given."""

import json
import shlex
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

import cltlb
import pytest

CLIMB = "x = 0 & G (X x = x + 1) & G (x < 5)"
SMV = """MODULE main
VAR n : 0..3;
ASSIGN init(n) := 0; next(n) := n = 3 ? 0 : n + 1;
INVARSPEC NAME small := n < 3;
LTLSPEC G F n = 0;
"""


def witness_of(answer: cltlb.Answer) -> cltlb.Witness:
    assert answer.witness is not None
    return answer.witness


def test_a_witness_has_exact_values_at_every_instant() -> None:
    text = "real r; enum {on, off} m; x = 0 & r = 1/3 & G (X x = x + 2 & X r = r & m = off & p)"
    witness = witness_of(cltlb.sat(text))
    values = [witness.value(name, 10**12) for name in ["x", "r", "m", "p"]]
    assert values == [2 * 10**12, Fraction(1, 3), "off", True]
    assert [type(value) for value in values] == [int, Fraction, str, bool]
    assert (witness.variables, witness.propositions) == (["m", "r", "x"], ["p"])
    with pytest.raises(KeyError):
        witness.value("y", 0)
    with pytest.raises(IndexError):
        witness.value("p", -1)


def test_numbers_may_have_more_digits_than_python_prints() -> None:
    huge = -(7**6000)
    assert witness_of(cltlb.sat(cltlb.Int("x") == huge)).value("x", 0) == huge


@pytest.mark.parametrize(
    ("text", "options", "verdict", "question"),
    [
        (CLIMB, {}, "UNSAT", "infinite"),
        (CLIMB, {"k": 4}, "SAT", "partial"),
        (CLIMB, {"k": 5}, "UNSAT", "partial"),
        ("x > 0", {"k": 0}, "SAT", "partial"),
        ("F (x < 0 & x > 0)", {"k": 1, "tail": "free"}, "SAT", "partial"),
        ("X X X p & G (p -> X G !p)", {"k": 1, "bounded": True}, "UNSAT", "bounded"),
        ("G X true", {"finite": True}, "UNSAT", "finite"),
        ("0 < x < 1", {"domain": "real"}, "SAT", "infinite"),
        ("NOT {a b} AND {a b}", {"syntax": "black"}, "UNSAT", "infinite"),
    ],
)
def test_keywords_choose_the_question(
    text: str, options: dict[str, Any], verdict: str, question: str
) -> None:
    answer = cltlb.sat(text, **options)
    assert (answer.verdict, answer.question, answer.bound) == (verdict, question, options.get("k"))
    assert str(answer).startswith(f"{verdict}\n{question.title()} question")


def test_one_search_can_be_run_alone() -> None:
    assert cltlb.sat("G (X x = x + 1)", search="unrolling").verdict == "SAT"
    assert cltlb.sat("G (X x = x + 1)", search="order-types").verdict == "UNKNOWN"


def test_a_zot_file_asks_at_its_own_bound(tmp_path: Path) -> None:
    file = tmp_path / "spec.lisp"
    file.write_text("(ae2zot:zot 7 (alwf (-P- a)))")
    assert (cltlb.sat(file).question, cltlb.sat(file).bound) == ("bounded", 7)
    assert cltlb.sat(file, k=2).question == "partial"
    assert cltlb.sat(file, infinite=True).question == "infinite"


def test_a_counterexample_is_evaluated_in_every_form(tmp_path: Path) -> None:
    formula = cltlb.parse("G F p -> F G p")
    answer = cltlb.valid(formula)
    assert answer.verdict == "INVALID"
    file = tmp_path / "trace.json"
    file.write_text(answer.to_json(), encoding="utf-16")
    witness = witness_of(answer)
    assert json.loads(witness.to_json()) == answer.to_dict()["witness"]
    assert cltlb.eval("G F !p", trace=witness).verdict == "TRUE"
    assert cltlb.eval(formula, trace=witness.to_json()).verdict == "FALSE"
    assert cltlb.eval(formula, trace=answer.to_dict()).verdict == "FALSE"
    assert cltlb.eval(formula, trace=file).verdict == "FALSE"


def test_a_proof_is_verified_against_its_own_input_alone(door: Path) -> None:
    assert cltlb.sat(CLIMB).proof is None
    proof = cltlb.sat(CLIMB, prove=True).proof
    assert proof is not None
    assert cltlb.verify(CLIMB, proof=proof).verdict == "VERIFIED"
    rejected = cltlb.verify(CLIMB.replace("x + 1", "x + 0"), proof=proof)
    assert rejected.verdict == "REJECTED"
    assert rejected.fault is not None

    for proof, about in [
        (cltlb.check(door, "G inside >= 0", certify=True).proof, "G inside >= 0"),
        (cltlb.reach(door, "inside < 0", prove=True).proof, "inside < 0"),
    ]:
        assert proof is not None
        assert cltlb.verify(door, about, proof=proof).verdict == "VERIFIED"
    assert "never rises" in str(cltlb.explain("G (X x = x - 1 & x > 0)"))


def test_a_core_names_its_statements() -> None:
    answer = cltlb.core("low: G x < 3;\nlit: F light;\nhigh: F x > 5")
    assert answer.core == [
        {"name": "low", "line": 1, "formula": "G (x < 3)"},
        {"name": "high", "line": 3, "formula": "F (x > 5)"},
    ]
    assert answer.minimal


def test_a_model_is_checked_and_searched(door: Path) -> None:
    model = cltlb.parse_model(door)
    failure = cltlb.check(model, "G (inside <= 2)")
    assert failure.verdict == "FAILS"
    assert cltlb.eval(model, "G (inside <= 2)", trace=witness_of(failure)).verdict == "FALSE"
    assert cltlb.eval(door, trace=witness_of(failure)).verdict == "TRUE"
    assert cltlb.check(model, cltlb.G(cltlb.Int("inside") <= 3)).verdict == "HOLDS"
    assert cltlb.check(model, "G closed", exists=True).verdict == "HOLDS"
    assert cltlb.sat(door.read_text(), "F inside = 4", k=9).verdict == "SAT"
    assert cltlb.sat(door, "F[0,9] inside = 4", k=9).verdict == "UNSAT"
    assert cltlb.reach(door, "leaving").states == ["closed", "entering", "closed", "leaving"]
    assert cltlb.reach(door, "leaving", k=2).verdict == "UNREACHABLE"


def test_a_model_brings_its_own_properties() -> None:
    with pytest.warns(cltlb.Note, match="is skipped"):
        answers = cltlb.check(SMV + "CTLSPEC AG n < 4;")
    assert [answer.verdict for answer in answers.values()] == ["FAILS", "HOLDS"]
    assert list(answers) == cltlb.parse_model(SMV).specs
    assert witness_of(cltlb.check(SMV, spec="small")).value("n", 3) == 3
    assert cltlb.eval(SMV, trace=witness_of(answers["small"])).verdict == "FALSE"
    with pytest.warns(cltlb.Note, match="line 3"):
        cltlb.sat(SMV.replace("n = 3 ? 0 : ", ""))


def test_an_audit_names_its_findings(door: Path) -> None:
    audit = cltlb.audit("cool: G (heat < 90);\ntrip: G (heat > 100 -> X alarm)")
    idle = next(finding for finding in audit.findings if finding["about"] == "heat > 100")
    assert (audit.verdict, audit.undecided) == ("FLAWED", [])
    assert [part["name"] for part in idle["subjects"] + idle["causes"]] == ["trip", "cool"]

    clashes = "a: p; b: !p; c: q; d: !q"
    kinds = [[it["kind"] for it in cltlb.audit(clashes, max_conflicts=n).findings] for n in (1, 2)]
    assert [each.count("conflict") for each in kinds] == [1, 2]

    [(statement, witness)] = cltlb.audit("reply: G (ask -> X say)", examples=True).examples
    assert statement["name"] == "reply"
    assert cltlb.eval("F (ask & X say)", trace=witness).verdict == "TRUE"
    assert cltlb.audit(door).verdict == "CLEAN"
    assert cltlb.audit(door, "G (inside = 9 -> closed)").verdict == "FLAWED"


def test_the_steps_of_the_construction(door: Path) -> None:
    separation = cltlb.separate("G (grant -> O request)")
    assert str(separation.formula) == "!grant W request"
    assert separation.steps[0]["before"] == "F (grant & H !request)"
    assert "O request" in str(cltlb.separate("p & O request", form="global"))

    assert cltlb.automaton("G F p").state_count == 1
    assert cltlb.automaton("G F p", buchi=True).state_count == 2
    assert cltlb.automaton("p U q").to_hoa().startswith("HOA: v1")
    assert "{p,q}" in cltlb.automaton("p U q", letters=True).to_dot()
    with pytest.raises(cltlb.Error, match="more than 2 states"):
        cltlb.automaton("X X X X p", max_states=2)

    assert "negative cycle" in str(cltlb.explain(CLIMB, k=5))
    assert cltlb.explain(door, "G closed", k=2).answer.verdict == "FAILS"
    assert cltlb.explain(door, "G closed", k=2, exists=True).answer.verdict == "HOLDS"


def test_a_solver_is_given_the_script_and_can_be_caught_out(tmp_path: Path) -> None:
    assert "QF_IDL" in cltlb.smt("G (X x > x)", k=3, encoding="unrolled")
    naysayer = shlex.join([sys.executable, "-c", "print('unsat')"])
    agreed = cltlb.crosscheck("p & !p", k=(1, 3), solver=naysayer)
    assert agreed.verdict == "AGREE"
    assert [each["bound"] for each in agreed.to_dict()["comparisons"]] == [1, 2, 3]
    disagreed = cltlb.crosscheck("p", k=2, solver=[naysayer])
    assert disagreed.verdict == "DISAGREE"
    folder = disagreed.save(tmp_path)
    assert folder is not None
    assert "check-sat" in (folder / "query.smt2").read_text()

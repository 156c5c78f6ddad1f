//! For each rule, a proof that uses it, and false claims that only its side conditions stop.

use cltlb::{Error, Formula, Model, Options, Parser, Proof, Solver, Syntax, Verdict};

use crate::verify;

const FALLING: &str =
    "induction G (X x < x & x > 0); ranking x, true, false; avoid true, F G false; conclude[1];";

/// The formula, the claim and the steps.
const SOUND: &[(&str, &str, &str)] = &[
    ("p & !p", "sat infinite", "conclude[1];"),
    ("G p -> X X p", "valid infinite", "conclude[3];"),
    ("G p & F !p", "sat infinite", "avoid (G p) & (F !p), F !p; conclude[1];"),
    (
        "x = 0 & G (X x = x + 1) & F (x < 0)",
        "sat infinite",
        "induction G (X x = x + 1), x >= 0; avoid F (x < 0), F (x < 0); conclude[1];",
    ),
    (
        "x = 0 & X x = 0 & G (X X x = x) & F (x = 1)",
        "sat infinite",
        "instants[3]; induction G (X X x = x); induction[2] x = 0; avoid F (x = 1), F (x = 1); conclude[1];",
    ),
    (
        "G (X x < x & x > 0)",
        "sat infinite",
        "induction G (X x < x & x > 0); avoid F !true, F !true; ranking x, true, false; avoid true, F G false; conclude[1];",
    ),
    (
        "G X true",
        "sat finite",
        "induction !(more0 U !(more0 & X true)), more0; avoid F !more0, F !more0; conclude[1];",
    ),
    ("x = 0 & G (X x = x + 1 & x < 2)", "sat partial 2", "conclude[3];"),
];

/// Each formula has a trace. The last entry is a part of the cause.
const UNSOUND: &[(&str, &str, &str, &str)] = &[
    ("p", "sat infinite", "conclude[4];", "do not rule out"),
    ("p", "sat infinite", "lemma true;", "no `conclude`"),
    ("p & X !p", "sat infinite", "lemma p; conclude[2];", "does not follow"),
    // Circular: it keeps itself, but nothing starts it.
    ("p", "sat infinite", "induction false; conclude[1];", "at the start"),
    ("p & X !p", "sat infinite", "induction p; conclude[2];", "does not keep"),
    (
        "p & X !p & G (p <-> X X p)",
        "sat infinite",
        "instants[3]; induction G (p <-> X X p); induction[2] p; conclude[2];",
        "at the start",
    ),
    ("p", "sat infinite", "induction[0] false; conclude[1];", "depth"),
    ("p", "sat infinite", "induction[2] false; conclude[1];", "depth"),
    // Instant 0 has no past, and the others do.
    ("p", "sat infinite", "lemma Y true; conclude[1];", "does not follow"),
    ("p", "sat infinite", "lemma Z false; conclude[2];", "does not follow"),
    ("!p", "sat infinite", "induction Y p | p; conclude[1];", "at the start"),
    // Names that are not fresh.
    ("p", "sat infinite", "registers p, false, false; conclude[1];", "neither the input"),
    (
        "p",
        "sat infinite",
        "registers r, true, true; registers r, false, false; conclude[1];",
        "neither the input",
    ),
    (
        "p",
        "sat infinite",
        "registers r, true, true, r, false, false; conclude[1];",
        "neither the input",
    ),
    (
        "p",
        "sat infinite",
        "registers r, s, s; registers s, !r, r; conclude[1];",
        "neither the input",
    ),
    ("p", "sat infinite", "registers r, !r, true; conclude[1];", "initial value"),
    ("p", "sat infinite", "registers r, true, !X r; conclude[2];", "temporal operator"),
    ("p", "sat infinite", "registers r, true, count(X r) = 0; conclude[2];", "temporal operator"),
    ("G F p", "sat infinite", "avoid true, G p; conclude[1];", "must have the form"),
    ("!p & F p", "sat infinite", "avoid !p & F p, F p; conclude[1];", "leaves the region"),
    ("G !p", "sat infinite", "avoid G !p, F p; conclude[1];", "not always put off"),
    (
        "G (X x < x)",
        "sat infinite",
        "induction G (X x < x); avoid F !true, F !true; ranking x, true, false; conclude[1];",
        "not bounded",
    ),
    (
        "real x; G (X x < x & x > 0)",
        "sat infinite",
        "induction G (X x < x & x > 0); avoid F !true, F !true; ranking x, true, false; conclude[1];",
        "fall by 1",
    ),
    (
        "G (x > 0) & G F (X x < x)",
        "sat infinite",
        "induction G (x > 0); avoid F !true, F !true; ranking x, true, X x >= x; conclude[1];",
        "can rise",
    ),
    ("p", "sat infinite", "ranking 0, false, false; conclude[1];", "no earlier lemma"),
    // Values are linked only up to K.
    ("G (X x < x & x > 0)", "sat partial 3", FALLING, "no ranking applies"),
    ("x = 0 & G (X x = x + 1 & x < 2)", "sat partial 1", "conclude[9];", "do not rule out"),
    (
        "x = 0 & G (X x = x) & F (x = 1)",
        "sat partial 1",
        "induction G (X x = x), x = 0; conclude[1];",
        "does not keep",
    ),
    // A finite trace has a last instant, where `X` is false and `wX` true.
    ("G wX false", "sat finite", "conclude[5];", "do not rule out"),
    ("G (wX x = x + 1 & wX x = x)", "sat finite", "conclude[5];", "do not rule out"),
    ("p", "sat finite", "registers more0, true, true; conclude[1];", "neither the input"),
    ("p | !p", "valid path", "conclude[1];", "not one about a formula"),
];

fn text(claim: &str, steps: &str) -> String {
    format!("cltlb proof 1\nclaim {claim}\n{}", steps.replace("; ", ";\n"))
}

fn check_the_tables(solver: Option<&Solver>) {
    for (formula, claim, steps) in SOUND {
        let verification = verify(formula, &text(claim, steps), solver);
        assert_eq!(verification.verdict(), Verdict::Verified, "{formula}: {verification}");
    }
    for (formula, claim, steps, cause) in UNSOUND {
        let verification = verify(formula, &text(claim, steps), solver);
        assert!(
            verification.fault().is_some_and(|(_, found)| found.contains(cause)),
            "{formula}, {steps}: {verification}"
        );
    }
    let rejected =
        verify("x = 3", &text("sat infinite", "lemma true; induction x < 3; conclude[1];"), solver);
    assert_eq!(rejected.fault().unwrap().0, 4);
    assert!(
        rejected.assignment().iter().any(|value| value.starts_with('x') && value.ends_with("= 3")),
        "{rejected}"
    );
}

#[test]
fn each_side_condition_is_enforced() {
    check_the_tables(None);
}

#[test]
#[ignore = "needs z3, yices-smt2 and cvc5 on PATH"]
fn outside_solvers_judge_alike() {
    for solver in ["z3", "yices-smt2", "cvc5"] {
        check_the_tables(Some(&Solver::new(solver)));
    }
}

#[cfg(unix)]
#[test]
fn a_solver_that_does_not_answer_verifies_nothing() {
    for line in [
        "true",
        "false",
        "sh -c 'echo unsat'",
        "sh -c 'echo unknown; echo unknown'",
        "sh -c 'yes unsat | head -n 99'",
        "no-such-solver",
    ] {
        let verification = verify(
            "p & !p",
            &text("sat infinite", "lemma true; conclude[1];"),
            Solver::parse(line).as_ref(),
        );
        assert_eq!(verification.verdict(), Verdict::Unknown, "{line}");
    }
}

#[test]
fn a_proof_cannot_declare_or_assume() {
    let formula = Formula::parse("x > 0 & x < 1 & y = 5").unwrap();
    for steps in [
        "int y in 0..1; conclude[1];",
        "real x; conclude[1];",
        "assume false;",
        "lemma x;",
        "conclude;",
        "lemma F[0,9999] true;",
    ] {
        let outcome = formula.verify(
            &Proof::parse(text("sat infinite", steps)).unwrap(),
            None,
            &Options::new(),
        );
        assert!(
            matches!(&outcome, Err(Error::Syntax(error)) if error.line() == 3),
            "{steps}: {outcome:?}"
        );
    }
    for heading in [
        "",
        "cltlb proof 2\nclaim sat infinite\n",
        "cltlb proof 1",
        "cltlb proof 1\nclaim sat bounded 3\n",
    ] {
        assert!(matches!(Proof::parse(heading), Err(Error::Syntax(_))), "{heading}");
    }
}

#[test]
fn a_claim_is_held_to_its_own_question() {
    let judge = |property: &cltlb::Property, claim, steps| {
        property
            .verify(&Proof::parse(text(claim, steps)).unwrap(), None, &Options::new())
            .unwrap()
            .verdict()
    };
    // It has no infinite run, and still its invariant fails.
    let model: Model = Parser::new()
        .syntax(Syntax::Smv)
        .model("MODULE main VAR x : 0..2; INIT x = 0 TRANS next(x) = x + 1 INVARSPEC x < 2")
        .unwrap();
    let invariant = model.properties().next().unwrap();
    assert_eq!(judge(&invariant, "check infinite", "conclude[5];"), Verdict::Rejected);
    assert_eq!(judge(&invariant, "check path", "conclude[5];"), Verdict::Rejected);
    assert_eq!(judge(&invariant, "check path 1", "conclude[5];"), Verdict::Verified);
    assert_eq!(judge(&invariant, "check path 2", "conclude[5];"), Verdict::Rejected);
    let property = model.property("x = 2").unwrap();
    assert_eq!(judge(&property, "check infinite", "conclude[5];"), Verdict::Verified);
    assert_eq!(judge(&property, "reach path", "conclude[5];"), Verdict::Rejected);
    assert_eq!(judge(&property, "reach infinite", "conclude[5];"), Verdict::Rejected);
}

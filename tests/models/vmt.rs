use cltlb::{Syntax, Verdict};

use crate::{assert_refused, model, options, verdicts};

const COUNTER: &str =
    "(declare-fun x () Int) (declare-fun y () Int) (define-fun .x () Int (! x :next y))";

fn system(init: &str, trans: &str, properties: &[(&str, &str)]) -> String {
    let mut text = format!(
        "{COUNTER} (define-fun .i () Bool (! {init} :init true)) (define-fun .t () Bool (! {trans} :trans true))"
    );
    for (index, (kind, body)) in properties.iter().enumerate() {
        text += &format!("(define-fun .p{index} () Bool (! {body} :{kind}-property {index}))");
    }
    text
}

#[test]
fn the_three_kinds_of_property_differ_at_a_dead_end() {
    let properties =
        [("invar", "(< x 3)"), ("ltl", "(ltl.G (< x 3))"), ("live", "false"), ("invar", "(> y x)")];
    let text = system("(= x 0)", "(and (< x 3) (= y (+ x 1)))", &properties);
    assert_eq!(verdicts(&text), "-+++");
    let answers = model(&text).check_all(&options(), |_| {}).unwrap();
    let names: Vec<_> = answers.iter().flat_map(|answer| answer.property()).collect();
    assert_eq!(names, ["invar0", "ltl1", "live2", "invar3"]);
    assert_eq!(answers[0].witness().unwrap().stored_instants(), 0..4);
    assert!(answers[1].warnings()[0].contains("has no infinite run at all"));
    assert!(answers[2].warnings().is_empty(), "termination is what it asks");
}

#[test]
fn terms_mean_what_smtlib_says() {
    let facts = [
        "(= (div x 2) (- 4))",
        "(= (mod x 2) 1 (mod x (- 2)))",
        "(= (div x (- 2)) 4)",
        "(= (/ (to_real x) 2) (- 3.5))",
        "(= (- 1 x 2) (+ 1 (+ 2 3)) (* 2 3) (- (abs x) 1))",
        "(let ((x 1) (z x)) (and (= x 1) (= z (- 7))))",
        "(=> false false false)",
        "(not (distinct 1 2 1))",
        "(xor true true true)",
        "(= (< x 0 1) (ite (> x 0) false true))",
        "(= (ite (< x 0) 1 2) (to_int 1.5))",
    ];
    let holding: Vec<_> = facts.iter().map(|fact| ("invar", *fact)).collect();
    assert_eq!(verdicts(&system("(= x (- 7))", "(= y x)", &holding)), "+".repeat(facts.len()));
    assert_eq!(verdicts(&system("(= x 6)", "(= y x)", &holding[..6])), "------");
}

#[test]
fn functions_see_their_parameters_and_not_the_callers_names() {
    let text = "(declare-const |a b| Int) (declare-fun p () Bool) (declare-fun go () Bool)
        (define-fun more ((n Int)) Int (+ n |a b|))
        (assert (! (and (= |a b| 1) (not p)) :init true :unknown (1 2)))
        (assert (! (and (= q (or p go)) (= next (let ((|a b| 5)) (more 0)))) :trans true))
        (define-fun s () Int (! |a b| :next next)) (define-fun t () Bool (! |p| :next q))
        (assert (! (= s 1) :invar-property 0)) (assert (! (not p) :invar-property 1))
        (assert (! (ltl.G (=> p (ltl.O go))) :ltl-property 0))";
    assert_eq!(verdicts(text), "+-+");
    let answer = model(text).property("G (t -> X p) & s = 1").unwrap().check(&options()).unwrap();
    assert_eq!(answer.verdict(), Verdict::Holds);
}

#[test]
fn depth_takes_no_stack_and_calls_are_limited() {
    let deep = format!("(= y {}x{})", "(+ 1 ".repeat(100_000), ")".repeat(100_000));
    assert_eq!(verdicts(&system("(= x 0)", &deep, &[("invar", "(distinct x 100000)")])), "-");
    let mut calls = "(define-fun f0 ((n Bool)) Bool n)".to_owned();
    let padding = " ".repeat(4000);
    for level in 1..60 {
        calls +=
            &format!("(define-fun f{level} ((n Bool)) Bool (f{0} {padding} (f{0} n)))", level - 1);
    }
    assert_refused(Syntax::Vmt, COUNTER, &[(&(calls + "(assert (f59 true))"), "beyond the limit")]);
}

#[test]
fn errors_name_their_place_and_cause() {
    let cases = [
        ("(assert (> (§* x x) 0))", "not linear"),
        ("(assert (> (§div x 0) 0))", "division by zero"),
        ("(declare-fun a () §(Array Int Int))", "`(Array Int Int)` is unsupported"),
        ("(declare-fun f (§Int) Int)", "uninterpreted functions"),
        ("(assert (§forall ((z Int)) true))", "`forall` is unsupported"),
        ("(assert (! (§> y 0) :init true))", "cannot have a next variable"),
        ("(assert (! (§ltl.G true) :trans true))", "an LTL operator"),
        ("(assert (§> x 0))", "no meaning"),
        ("(assert (and §x))", "expected a `Bool`"),
        ("(assert §z)", "`z` is not declared"),
        ("(assert (§not true true))", "2 operands"),
        ("(define-fun f ((n Int)) Int (§f n)) (assert (> (f 1) 0))", "unknown"),
        ("(declare-fun §x () Int)", "declared twice"),
        ("(assert (! x :next §w))", "one to one"),
        ("(assert (§and true", "never closed"),
        ("(define-fun i ((n Int)) Bool (! (= n 0) §:init true))", "with parameters"),
        ("(§push 1)", "`push` is unsupported"),
    ];
    assert_refused(Syntax::Vmt, COUNTER, &cases);
    assert_refused(Syntax::Vmt, "", &[("(declare-fun x () Int)", "not a transition system")]);
}

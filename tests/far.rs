//! Large constants, long windows, and traces that no lasso describes.

use cltlb::{
    Answer, Formula, Options, Parser, Question, Reason, Syntax, Tail, Verdict, WitnessKind,
};

fn ask(text: &str, question: Question) -> Answer {
    Formula::parse(text).unwrap().sat(&Options::new().question(question).threads(1)).unwrap()
}

fn kind(text: &str, question: Question) -> WitnessKind {
    ask(text, question).witness().unwrap_or_else(|| panic!("{text}")).kind()
}

#[test]
fn stretches_repeat_in_stems_in_loops_and_in_each_other() {
    for text in [
        "x = 0 & G (X x = x + 1) & F (x = 1000000000000000000000000000000)",
        "t = 0; G (t < 86400000 -> X t = t + 1); G (t = 86400000 -> X t = 0); G F (t = 0)",
        "s = 0 & d = 0; G (s < 59 -> X s = s + 1 & X d = d); G (s = 59 -> X s = 0 & X d = d + 1); F d = 5000000",
        "x = 0 & p; G (X p <-> !p); G (X x = x + (p ? 5 : -2)); F x = 3000000000",
        "x = 0 & y = 17; G (X y = y & X x = x + y); F x = 17000000000",
        "real x; x = 0; G (x = Y x + 0.001); F x = 1000000",
        "int x in 0..2000000000; enum {up, still} m; x = 0; G (X x = x + (m = up ? 1 : 0)); F x = 1999999999",
    ] {
        assert_eq!(kind(text, Question::Infinite), WitnessKind::Stretched, "{text}");
    }
}

#[test]
fn a_stretched_witness_is_read_at_any_instant() {
    let answer = ask("x = 0 & G (X x = x + 3) & F (x = 3000000000 & p)", Question::Infinite);
    let witness = answer.witness().unwrap();
    assert_eq!(witness.value("x", 999_999_999), Some(2_999_999_997i64.into()));
    assert_eq!(witness.holds("p", 1_000_000_000), Some(true));
    assert!(answer.report(200).contains("× 999,999,99"), "{answer}");
    assert!(answer.witness_svg().unwrap().contains("× 999,999,99"));
    assert!(answer.witness_csv().unwrap().lines().count() < 20);
}

#[test]
fn a_short_trace_stays_a_lasso() {
    assert_eq!(
        kind("x = 0 & G (X x = x + 1) & F (x = 5000)", Question::Infinite),
        WitnessKind::Lasso
    );
}

#[test]
fn finite_traces_have_stretches_too() {
    let answer =
        ask("x = 0 & G (wnext(x) = x + 1) & F (x = 1000000000 & wX false)", Question::Finite);
    let witness = answer.witness().unwrap();
    assert_eq!((witness.kind(), witness.length()), (WitnessKind::StretchedFinite, 1_000_000_001));
    assert_eq!(kind("G[0,1000000000] p & F !p", Question::Finite), WitnessKind::StretchedFinite);
}

#[test]
fn windows_cost_by_their_digits() {
    let deadlines = |quiet: u64| {
        format!("G (a -> F[0,3000000000] b); G (b -> F[0,4000000000] c); F (a & G[0,{quiet}] !c)")
    };
    for (text, expected) in [
        (deadlines(6_999_999_999), Verdict::Sat),
        (deadlines(7_000_000_000), Verdict::Unsat),
        ("G F r; G (r -> G[0,86399999] !g & X[86400000] g)".to_owned(), Verdict::Sat),
        ("F (q & Y[86400000] p & H[1,86399999] !p)".to_owned(), Verdict::Sat),
        (
            "G (p -> X[5000000] q); G (q -> X[7000000] r); F (p & X[12000000] !r)".to_owned(),
            Verdict::Unsat,
        ),
        (
            "c = 0; G (X c = (s ? 0 : c + 1)); G F[0,86400000] s; F c > 86400000".to_owned(),
            Verdict::Unsat,
        ),
        // Only the chain has room for so many pending delays.
        ("G (p <-> X !p); G (q <-> X[65] p); G F (q & !p)".to_owned(), Verdict::Sat),
    ] {
        assert_eq!(ask(&text, Question::Infinite).verdict(), expected, "{text}");
    }
}

#[test]
fn questions_with_a_bound_take_long_windows_or_say_why_not() {
    let (partial, bounded) =
        (Question::Partial { bound: 3, tail: Tail::Consistent }, Question::Bounded { bound: 3 });
    let text = "G[0,1000000000] p & F !p";
    assert_eq!(ask(text, partial).verdict(), Verdict::Sat);
    assert_eq!(ask(text, bounded).verdict(), Verdict::Unsat);
    assert_eq!(ask("X[1000000000] p", bounded).reason(), Some(&Reason::WindowsTooLong));
}

#[test]
fn windows_are_printed_as_they_are_read() {
    for text in
        ["G[0,100] p", "O[70,80] (x > 0)", "!X[100] p", "(p U[3,100] q) & Y[99] (p S[0,70] q)"]
    {
        assert_eq!(Formula::parse(text).unwrap().to_string(), text);
    }
}

#[test]
fn traces_that_no_lasso_describes() {
    for (text, expected) in [
        ("a = 0 & b = 1; G (X a = b & X b = a + b); F a > 1000", WitnessKind::Recurrent),
        ("x = 0 & X x = 1 & n = 0; G (X X x = 3 * X x - x & X n = n + 1)", WitnessKind::Recurrent),
        (
            "int n; real e; n = 0 & e = 1; G (X n = n + 2 & 3 * X e = e & e > 0)",
            WitnessKind::Recurrent,
        ),
        (
            "i = 0 & n = 1; G (i = n ? X i = 0 & X n = n + 1 : X i = i + 1 & X n = n); G F i = 0",
            WitnessKind::Stretched,
        ),
    ] {
        assert_eq!(kind(text, Question::Infinite), expected, "{text}");
    }
}

#[test]
fn an_invariant_fails_on_a_stretched_path() {
    let text = "MODULE main VAR t : 0..2000000000; \
                ASSIGN init(t) := 0; next(t) := t < 2000000000 ? t + 1 : 0; \
                INVARSPEC t != 1500000000";
    let (model, options) =
        (Parser::new().syntax(Syntax::Smv).model(text).unwrap(), Options::new().threads(1));
    let property = model.properties().next().unwrap();
    let answer = property.check(&options).unwrap();
    let path = answer.witness().unwrap();
    assert_eq!(
        (path.kind(), path.value("t", 1_500_000_000)),
        (WitnessKind::StretchedPath, Some(1_500_000_000.into()))
    );
    assert_eq!(
        property.eval(&answer.trace().unwrap(), &options).unwrap().verdict(),
        Verdict::False
    );
}

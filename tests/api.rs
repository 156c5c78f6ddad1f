//! The library, as a Rust program uses it.

use std::time::Duration;

use cltlb::{Answer, Builder, Cancellation, Error, Formula, MAX_BOUND, Model, Number, Options};
use cltlb::{Parser, Progress, Question, Reason, Syntax, Tail, Trace, Verdict};

fn asking(question: Question) -> Options {
    Options::new().question(question)
}

fn partial(bound: usize) -> Options {
    asking(Question::Partial { bound, tail: Tail::Consistent })
}

fn buffer() -> Model {
    include_str!("../fixtures/buffer.kripke").parse().unwrap()
}

fn verdict(answer: Result<Answer, Error>) -> Verdict {
    answer.unwrap().verdict()
}

#[test]
fn built_operators_are_the_written_ones() {
    let b = Builder::new();
    let (p, q, x, y) = (b.prop("p"), b.prop("q"), b.int("x"), b.int("y"));
    let pairs = [
        (!p & q | p ^ q, "(!p & q) | (p xor q)"),
        (p.implies(q).iff(b.truth(false)), "(p -> q) <-> false"),
        (p.next().weak_next().eventually().always(), "G F wX X p"),
        (p.yesterday().weak_yesterday().once().historically(), "H O Z Y p"),
        (p.until(q).release(p).weak_until(q).strong_release(p), "(((p U q) R p) W q) M p"),
        (p.since(q).trigger(p), "(p S q) T p"),
        (b.all([x.eq(1), x.ne(2), x.lt(3)]), "x = 1 & x != 2 & x < 3"),
        (b.any([x.le(4), x.gt(5), x.ge(6)]), "x <= 4 | x > 5 | x >= 6"),
        ((2 * x.next() - y.prev() / 3).eq(-x.shift(3) + 1), "2 * X x - Y y / 3 = -(X^3 x) + 1"),
        ((x + y).next().gt(Number::parse("0.5").unwrap()), "X x + X y > 0.5"),
        (b.all([]) & b.any([]), "true & false"),
    ];
    for (built, text) in pairs {
        let written = Formula::parse(&format!("int x, y; {text}")).unwrap();
        assert_eq!(b.formula(built).unwrap().to_string(), written.to_string());
    }
}

#[test]
fn a_shift_that_cancels_still_needs_its_instant() {
    let b = Builder::new();
    let x = b.int("x");
    let everywhere = b.formula(x.next().eq(x.next()).always()).unwrap();
    assert_eq!(verdict(everywhere.sat(&asking(Question::Finite))), Verdict::Unsat);
}

#[test]
fn faults_in_building_are_typed_errors() {
    let fault = |build: fn(&Builder) -> cltlb::Expr| {
        let builder = Builder::new();
        builder.formula(build(&builder)).unwrap_err()
    };
    assert!(matches!(fault(|b| b.prop("a") & b.int("a").eq(0)), Error::NameClash(a) if a == "a"));
    assert!(matches!(fault(|b| b.int("a").eq(0) & b.prop("a")), Error::NameClash(_)));
    assert!(matches!(fault(|b| b.int("a").eq(b.real("a"))), Error::NameClash(_)));
    assert!(matches!(fault(|b| (b.int("a") / 0).eq(1)), Error::DivisionByZero));
    assert!(matches!(fault(|b| b.int("a").shift(i32::MIN).prev().eq(1)), Error::ShiftTooLarge));

    let (one, other) = (Builder::new(), Builder::new());
    let mixed = one.prop("p") & other.prop("q").next().next();
    assert!(matches!(one.formula(mixed), Err(Error::MixedBuilders)));
    assert!(matches!(Builder::new().formula(other.prop("q")), Err(Error::MixedBuilders)));
}

#[test]
fn a_deep_formula_is_built_printed_read_and_evaluated() {
    let b = Builder::new();
    let deep = b.formula((0..100_001).fold(b.prop("G"), |inner, _| !inner)).unwrap();
    let again = Formula::parse(&deep.to_string()).unwrap();
    let trace = r#"{"kind": "lasso", "length": 1, "loop": 0, "props": {"G": [false]}}"#;
    let trace = Trace::from_json(trace).unwrap();
    assert_eq!(verdict(again.eval(&trace, &Options::new())), Verdict::True);
}

#[test]
fn syntax_errors_say_where() {
    let Err(Error::Syntax(error)) = Formula::parse("p;\nx * y = 6") else { panic!("not refused") };
    assert_eq!(error.line(), 2);
}

#[test]
fn the_notation_can_be_chosen() {
    let ask = |syntax| {
        let formula = Parser::new().syntax(syntax).formula("false & p -> q").unwrap();
        verdict(formula.sat(&Options::new()))
    };
    assert_eq!((ask(Syntax::Native), ask(Syntax::Black)), (Verdict::Sat, Verdict::Unsat));
}

#[test]
fn bounds_out_of_range_are_refused() {
    let (formula, target) = (Formula::parse("p").unwrap(), buffer().property("full").unwrap());
    let too_far = partial(MAX_BOUND + 1);
    assert!(matches!(formula.sat(&too_far), Err(Error::BoundTooLarge(_))));
    assert!(matches!(formula.valid(&too_far), Err(Error::BoundTooLarge(_))));
    assert!(matches!(target.check(&too_far), Err(Error::BoundTooLarge(_))));
    assert!(matches!(target.reach(Some(usize::MAX), &partial(1)), Err(Error::BoundTooLarge(_))));
    assert!(matches!(formula.sat(&asking(Question::Bounded { bound: 0 })), Err(Error::ZeroBound)));
    assert!(matches!(target.check(&asking(Question::Finite)), Err(Error::FiniteRuns)));
}

#[test]
fn each_limit_gives_its_reason() {
    let formula = Formula::parse("x = 0 & G (X x = x + 1)").unwrap();
    let stop = Cancellation::new();
    stop.cancel();
    let limited = [
        (partial(100_000).timeout(Duration::ZERO), Reason::Timeout),
        (partial(100_000).memory_limit(1), Reason::Memory),
        (partial(100_000).cancellation(&stop), Reason::Cancelled),
    ];
    for (options, reason) in limited {
        let answer = formula.sat(&options).unwrap();
        assert_eq!((answer.verdict(), answer.reason()), (Verdict::Unknown, Some(&reason)));
    }
    assert_eq!(verdict(formula.sat(&partial(3).timeout(Duration::MAX))), Verdict::Sat);
}

#[test]
fn progress_does_not_carry_over_between_runs() {
    let progress = Progress::default();
    let options = partial(3).progress(&progress);
    assert_eq!(verdict(Formula::parse("G x > 0").unwrap().sat(&options)), Verdict::Sat);
    assert!(!progress.counters().is_empty());
    let trace = Trace::from_json(r#"{"kind": "finite", "length": 1}"#).unwrap();
    assert_eq!(verdict(Formula::parse("true").unwrap().eval(&trace, &options)), Verdict::True);
    assert_eq!((progress.counters(), progress.partial_bound()), (vec![], None));
}

#[test]
fn a_built_formula_can_be_a_property() {
    let b = Builder::new();
    let (full, count) = (b.prop("full"), b.int("count"));
    let property = b.formula(full.implies(count.eq(3)).always()).unwrap();
    let property = buffer().property_from(&property).unwrap();
    assert_eq!(verdict(property.check(&Options::new())), Verdict::Holds);
    assert_eq!(property.notes(), [""; 0]);

    let misspelt = buffer().property_from(&Formula::parse("G flul").unwrap()).unwrap();
    assert!(matches!(misspelt.notes(), [note] if note.contains("flul")));

    let real_count = Formula::parse("real count; count = 0").unwrap();
    assert!(matches!(buffer().property_from(&real_count), Err(Error::NameClash(_))));
}

#[test]
fn a_counterexample_is_false_even_where_a_free_tail_satisfies_both_sides() {
    let formula = Formula::parse("X X (x > 0)").unwrap();
    let free = asking(Question::Partial { bound: 0, tail: Tail::Free });
    let counterexample = formula.valid(&free).unwrap().trace().unwrap();
    assert_eq!(verdict(formula.eval(&counterexample, &free)), Verdict::False);
    let as_witness = Trace::from(counterexample.witness().clone());
    assert_eq!(verdict(formula.eval(&as_witness, &free)), Verdict::True);
}

#[test]
fn values_can_cross_threads() {
    fn shareable<T: Send + Sync + 'static>(_: &T) {}
    let (property, options) = (buffer().property("G count <= 3").unwrap(), Options::new());
    shareable(&(buffer(), buffer().runs(), property.clone(), options.clone()));
    let answer = std::thread::spawn(move || property.check(&options)).join().unwrap();
    shareable(&answer);
    assert_eq!(verdict(answer), Verdict::Holds);
}

//! Z3, Yices and cvc5 agree with the engine, in both encodings.

use cltlb::{Encoding, Formula, Options, Parser, Solver, Verdict};
use fastrand::Rng;

use crate::compound;
use crate::random::{pick, random_formula};

/// The verdict on which all sides agree.
#[track_caller]
fn agreed(formula: &Formula, bound: usize, encoding: Encoding) -> Verdict {
    let solvers = ["z3", "yices-smt2", "cvc5"].map(Solver::new);
    let crosscheck =
        formula.crosscheck(bound..=bound, encoding, &solvers, &Options::new()).unwrap();
    assert_eq!(crosscheck.verdict(), Verdict::Agree, "{formula}\n{crosscheck}");
    crosscheck.comparisons()[0].supported()
}

#[test]
#[ignore = "needs z3, yices-smt2 and cvc5 on PATH"]
fn random_formulas_get_one_verdict() {
    let (differences, linear) = ("x,X x,Y x,y,X X y,1", "x,2 * X x,Y y,x + y,-y,0");
    let families = [
        ("", ""),
        ("int x, y;", differences),
        ("real x, y;", differences),
        ("int x, y;", linear),
        ("real x, y;", linear),
        ("int x; real y;", linear),
    ];
    let (cases, mut satisfiable) = (90, 0);
    for (seed, (sorts, terms)) in (0..cases).zip(families.into_iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let parts = [0; 2].map(|_| {
            format!("{} {};", pick(rng, ",,X,G"), random_formula(rng, terms, "0,0,1,-2,1/2", 3))
        });
        let formula = Formula::parse(&format!("{sorts} {}", parts.concat())).unwrap();
        let bound = rng.usize(1..=5);
        for encoding in [Encoding::Uf, Encoding::Unrolled] {
            satisfiable += u64::from(agreed(&formula, bound, encoding) == Verdict::Sat);
        }
    }
    assert!((cases / 2..cases * 3 / 2).contains(&satisfiable), "{satisfiable} are satisfiable");
}

#[test]
#[ignore = "needs z3, yices-smt2 and cvc5 on PATH"]
fn ranges_enumerations_and_compound_terms_get_one_verdict() {
    let mut satisfiable = 0;
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let atoms = compound::atoms(rng).map(|(text, _)| text);
        let text = compound::file(atoms.each_ref().map(String::as_str), &compound::skeleton(rng));
        let (formula, bound) = (Formula::parse(&text).unwrap(), rng.usize(1..=3));
        for encoding in [Encoding::Uf, Encoding::Unrolled] {
            satisfiable += u64::from(agreed(&formula, bound, encoding) == Verdict::Sat);
        }
    }
    assert!((10..70).contains(&satisfiable), "{satisfiable} are satisfiable");
}

#[test]
#[ignore = "needs z3, yices-smt2 and cvc5 on PATH"]
fn the_fine_points_of_the_bounded_question() {
    let counter = "x = 0 & ((X x = x + 1) U (x = 7))";
    for (text, bound, verdict) in [
        (counter, 6, Verdict::Unsat),
        (counter, 7, Verdict::Sat),
        // The propositions at l - 1 and K must agree.
        ("p & X G !p", 1, Verdict::Unsat),
        ("p & X G !p", 2, Verdict::Sat),
        // A past subformula must repeat, even where its value does not matter.
        ("G (true | Y Y X true)", 1, Verdict::Unsat),
        ("G (true | Y Y X true)", 2, Verdict::Sat),
        // On a finite path, a formula and its negation can both be false.
        ("p & X !p & (X X p | !X X p)", 1, Verdict::Unsat),
        (
            r#"loop & !lasso & "a b" & !"a%20b" & "|;)" & origin = "é" + 99999999999999999999"#,
            1,
            Verdict::Sat,
        ),
    ] {
        for encoding in [Encoding::Uf, Encoding::Unrolled] {
            assert_eq!(agreed(&Formula::parse(text).unwrap(), bound, encoding), verdict, "{text}");
        }
    }
}

#[test]
#[ignore = "needs z3, yices-smt2 and cvc5 on PATH"]
fn models_get_one_verdict() {
    let text = "int c; state up { X c = c + 1 } state rest { X c = c }
                initial up { c = 0 }; up -> up, rest; rest -> rest;";
    let model = Parser::new().model(text).unwrap();
    let runs = Parser::new().property(&model, "F c = 4").unwrap().satisfying_runs();
    for encoding in [Encoding::Uf, Encoding::Unrolled] {
        assert_eq!(agreed(&runs, 3, encoding), Verdict::Unsat);
        assert_eq!(agreed(&runs, 6, encoding), Verdict::Sat);
    }
}

//! Random formulas with ranges, enumerations and compound terms, beside what they mean.

use fastrand::Rng;

pub const DECLARATIONS: &str = "int x in -1..1; enum {red, green} m; bool p;";

/// What an atom can read: `x`, `X x`, whether `m` is green, and `p`.
#[derive(Clone, Copy)]
pub struct Point(pub i64, pub i64, pub bool, pub bool);

type Meaning<T> = Box<dyn Fn(Point) -> T>;

fn condition(rng: &mut Rng, depth: usize) -> (String, Meaning<bool>) {
    match rng.usize(..if depth == 0 { 2 } else { 3 }) {
        0 => ("p".into(), Box::new(|at| at.3)),
        1 => ("m = green".into(), Box::new(|at| at.2)),
        _ => atom(rng, depth - 1),
    }
}

fn term(rng: &mut Rng, depth: usize) -> (String, Meaning<i64>) {
    if depth == 0 {
        let constant = rng.i64(-2..=2);
        return match rng.usize(..3) {
            0 => ("x".into(), Box::new(|at| at.0)),
            1 => ("X x".into(), Box::new(|at| at.1)),
            _ => (format!("({constant})"), Box::new(move |_| constant)),
        };
    }
    let ((a, one), (b, other), (c, holds)) =
        (term(rng, depth - 1), term(rng, depth - 1), condition(rng, depth - 1));
    let divisor = [2, 3, -2][rng.usize(..3)];
    match rng.usize(..8) {
        0 => (format!("abs({a})"), Box::new(move |at| one(at).abs())),
        1 => (format!("min({a}, {b})"), Box::new(move |at| one(at).min(other(at)))),
        2 => (format!("max({a}, {b})"), Box::new(move |at| one(at).max(other(at)))),
        3 => (format!("({a} mod {divisor})"), Box::new(move |at| one(at).rem_euclid(divisor))),
        4 => (format!("({a} div {divisor})"), Box::new(move |at| one(at).div_euclid(divisor))),
        5 => (
            format!("({a} + count({c}, p))"),
            Box::new(move |at| one(at) + i64::from(holds(at)) + i64::from(at.3)),
        ),
        6 => (format!("({a} - {b})"), Box::new(move |at| one(at) - other(at))),
        _ => (
            format!("(if {c} then {a} else {b})"),
            Box::new(move |at| if holds(at) { one(at) } else { other(at) }),
        ),
    }
}

fn atom(rng: &mut Rng, depth: usize) -> (String, Meaning<bool>) {
    let ((a, one), (b, other)) = (term(rng, depth), term(rng, depth));
    match rng.usize(..3) {
        0 => (format!("({a} = {b})"), Box::new(move |at| one(at) == other(at))),
        1 => (format!("({a} < {b})"), Box::new(move |at| one(at) < other(at))),
        _ => (format!("({a} >= {b})"), Box::new(move |at| one(at) >= other(at))),
    }
}

/// Three atoms, with what each means. Each reads `X x`, if only with the factor 0.
pub fn atoms(rng: &mut Rng) -> [(String, Meaning<bool>); 3] {
    [(); 3].map(|()| {
        let (text, meaning) = atom(rng, 2);
        (format!("(0 * X x + {}", &text[1..]), meaning)
    })
}

/// A formula about the atoms `a`, `b` and `c`.
pub fn skeleton(rng: &mut Rng) -> String {
    let mut literal = || ["a", "!a", "b", "!b", "c", "!c"][rng.usize(..6)];
    let parts = [
        format!("G ({} | {})", literal(), literal()),
        format!("F ({} & X {})", literal(), literal()),
        format!("({} U {})", literal(), literal()),
        format!("F G {}", literal()),
        format!("G F {}", literal()),
        format!("G ({} -> Y {})", literal(), literal()),
    ];
    [(); 3].map(|()| parts[rng.usize(..parts.len())].as_str()).join(" & ")
}

pub fn file(atoms: [&str; 3], skeleton: &str) -> String {
    let [a, b, c] = atoms;
    format!("{DECLARATIONS} let a = {a}; let b = {b}; let c = {c}; {skeleton}")
}

//! The text of the scripts.

use std::collections::HashSet;

use cltlb::{Encoding, Error, Formula, MAX_BOUND};

const ENCODINGS: [Encoding; 2] = [Encoding::Uf, Encoding::Unrolled];

fn script(formula: &str, bound: usize, encoding: Encoding) -> String {
    Formula::parse(formula).unwrap().smt(bound, encoding).unwrap()
}

#[test]
fn the_tightest_logic_is_declared() {
    for (formula, logics) in [
        ("Y p U q", ["QF_UFIDL", "QF_UF"]),
        ("real x; p & x = x + 1", ["QF_UFIDL", "QF_UF"]),
        ("real y; G (2 * X x < 2 * x + 3)", ["QF_UFIDL", "QF_IDL"]),
        ("x + y < 3", ["QF_UFLIA", "QF_LIA"]),
        ("real x; X x < x + 0.5", ["QF_UFLRA", "QF_RDL"]),
        ("real x; X x < 2 * x", ["QF_UFLRA", "QF_LRA"]),
        ("int x; real y; x < y", ["QF_UFLIRA", "QF_LIRA"]),
    ] {
        for (encoding, logic) in ENCODINGS.into_iter().zip(logics) {
            let script = script(formula, 2, encoding);
            assert!(script.contains(&format!("(set-logic {logic})")), "{formula}:\n{script}");
        }
    }
}

#[test]
fn difference_constraints_have_the_shapes_of_their_logics() {
    let formula = "2 * x < 2 * y + 3 & x > -4";
    let unrolled = script(formula, 1, Encoding::Unrolled);
    assert!(unrolled.contains("(< (- v.x@0 v.y@0) 2)"), "{unrolled}");
    assert!(unrolled.contains("(> (- v.x@0 origin) (- 4))"), "{unrolled}");
    assert!(script(formula, 1, Encoding::Uf).contains("(< (v.x 0) (+ (v.y 0) 2))"));
}

#[test]
fn every_name_gets_a_plain_symbol_of_its_own() {
    let formula = r#"loop & lasso & assert & "a b" & "a%20b" & "a_b" & "|;)" & "é" & p & "p@1" & origin > f1"#;
    for encoding in ENCODINGS {
        let script = script(formula, 2, encoding);
        let declarations = script.lines().filter(|line| line.contains("-fun "));
        let mut symbols = HashSet::new();
        for symbol in declarations.map(|line| line.split(' ').nth(1).unwrap()) {
            assert!(symbols.insert(symbol), "{symbol} is declared twice");
            assert!(symbol.chars().all(|c| c.is_ascii_alphanumeric() || "_.%@".contains(c)));
        }
        let per_name = if encoding == Encoding::Uf { 1 } else { 3 };
        assert_eq!(symbols.iter().filter(|symbol| symbol.starts_with("p.")).count(), 10 * per_name);
    }
}

#[test]
fn size_is_linear_in_the_formula_and_the_bound() {
    let nested = |depth| format!("{}p{}", "q <-> (X r S (".repeat(depth), "))".repeat(depth));
    for encoding in ENCODINGS {
        let size = |depth, bound| script(&nested(depth), bound, encoding).len();
        assert!(size(80, 10) < 5 * size(20, 10));
        assert!(size(20, 80) < 5 * size(20, 20));
    }
}

#[test]
fn a_deep_formula_gives_shallow_terms() {
    let formula = format!("{}p{}", "p & (q | (".repeat(50_000), "))".repeat(50_000));
    let script = script(&formula, 1, Encoding::Unrolled);
    assert!(script.lines().all(|line| line.len() < 1000));
}

#[test]
fn bounds_out_of_range_are_refused() {
    let formula = Formula::parse("G[0,100] p").unwrap();
    assert!(matches!(formula.smt(0, Encoding::Uf), Err(Error::ZeroBound)));
    assert!(matches!(formula.smt(MAX_BOUND + 1, Encoding::Uf), Err(Error::BoundTooLarge(_))));
    assert!(matches!(formula.smt(MAX_BOUND, Encoding::Uf), Err(Error::ScriptTooLarge(_))));
}

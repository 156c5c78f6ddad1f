//! Stretches against their own expansion, and windows against their chains.

use std::ops::Range;

use serde_json::json;

use super::random::Random;
use crate::logic::{Domain, Number, Specification};
use crate::syntax::{Syntax, parse_specification};
use crate::witness::{Shape, Stretch, Witness, WitnessError, WitnessKind, check};

/// For each instant, its column and the stretches that have added their change, with repetitions.
fn visits(
    columns: Range<usize>,
    stretches: &[Stretch],
    round: usize,
) -> Vec<(usize, Vec<&Stretch>)> {
    let Some(first) = stretches
        .iter()
        .position(|it| columns.start <= it.columns.start && it.columns.end <= columns.end)
    else {
        return columns.map(|column| (column, Vec::new())).collect();
    };
    let (stretch, rest) = (&stretches[first], &stretches[first + 1..]);
    let mut all = visits(columns.start..stretch.columns.start, &[], round);
    let growth = stretch.growth.first().map_or(0, |by| by.to_usize().unwrap());
    for done in 0..stretch.count.to_usize().unwrap() + round * growth {
        let body = visits(stretch.columns.clone(), rest, round).into_iter();
        all.extend(body.map(|(column, added)| (column, [added, vec![stretch; done]].concat())));
    }
    all.extend(visits(stretch.columns.end..columns.end, rest, round));
    all
}

/// The stem and one round of the loop, written out by the definition.
fn expansion(witness: &Witness, round: usize) -> Witness {
    let first = witness.loop_column().unwrap_or(witness.length);
    let [stem, looped] =
        [0..first, first..witness.length].map(|part| visits(part, &witness.stretches, round));
    let (all, before) = ([&stem[..], &looped[..]].concat(), witness.start.unsigned_abs() as usize);
    let mut plain = Witness { length: all.len(), stretches: Vec::new(), ..witness.clone() };
    for row in plain.props.values_mut() {
        *row = all.iter().map(|(column, _)| row[*column]).collect();
    }
    for (name, row) in &mut plain.values {
        let value = |(column, added): &(usize, Vec<&Stretch>)| {
            added.iter().fold(row[before + column].clone(), |sum, it| sum + it.change_of(name))
        };
        *row = row[..before]
            .iter()
            .cloned()
            .chain(all.iter().map(value))
            .chain(row[before + witness.length..].iter().cloned())
            .collect();
    }
    let (loop_start, drifts) = match &mut plain.shape {
        Shape::Lasso { loop_start, drift } => (loop_start, std::slice::from_mut(drift)),
        Shape::Recurrence { loop_start, drifts, .. } => (loop_start, &mut drifts[..]),
        _ => return plain,
    };
    *loop_start = stem.len();
    for row in drifts.iter_mut().flat_map(|drift| drift.values_mut()) {
        *row = looped.iter().map(|(column, _)| row[column - first].clone()).collect();
    }
    plain
}

#[test]
fn stretches_and_windows_agree_with_their_expansions() {
    for kind in
        [WitnessKind::Lasso, WitnessKind::Finite, WitnessKind::Path, WitnessKind::Accelerating]
    {
        let mut verdicts = [0, 0];
        for seed in 0..if kind == WitnessKind::Accelerating { 100 } else { 400 } {
            let mut random = Random::new(seed);
            let root = random.formula_with_windows(4);
            let witness = random.stretched(kind);
            let (plain, mut chained) = (expansion(&witness, 0), random.formulas.clone());
            let chain = chained.with_chains(root, None).unwrap();
            let expected = check(&chained, chain, &plain, &|| false).unwrap();
            let verdict = check(&random.formulas, root, &witness, &|| false);
            assert_eq!(verdict, Ok(expected), "seed {seed}: {}", witness.to_json());
            assert_eq!(witness.written_out(usize::MAX).as_ref(), Some(&plain));
            assert_eq!(Witness::from_json(&witness.to_json()).as_ref(), Ok(&witness));
            assert_eq!(
                (witness.length(), witness.loop_start()),
                (plain.length(), plain.loop_start())
            );
            for instant in [0, plain.length / 2, plain.length, 3 * plain.length + 1] {
                assert_eq!(witness.holds("p", instant), plain.holds("p", instant));
                assert_eq!(
                    witness.value("x", instant as i64 - 2),
                    plain.value("x", instant as i64 - 2)
                );
            }
            verdicts[usize::from(expected)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count >= 25), "{kind}: {verdicts:?}");
    }
}

fn judged(formula: &str, witness: &serde_json::Value) -> Result<bool, WitnessError> {
    let Specification { formulas, root, .. } =
        parse_specification(formula, Syntax::Native, Domain::Int).unwrap().specification;
    check(&formulas, root, &Witness::from_json(&witness.to_string())?, &|| false)
}

/// Seconds count to 86,399 on each of 10^12 days, and then rest.
fn calendar() -> serde_json::Value {
    json!({"kind": "stretched", "length": 3, "loop": 2, "props": {"late": [false, true, false]},
        "values": {"s": [0, 86399, 0], "d": [0, 0, 1_000_000_000_000i64]},
        "stretches": [{"first": 0, "last": 0, "count": 86399, "change": {"s": 1}},
                      {"first": 0, "last": 1, "count": "1000000000000", "change": {"d": 1}}]})
}

#[test]
fn huge_counts_are_judged_exactly() {
    for (formula, expected) in [
        ("G (late -> X s = 0 & X d = d + 1)", true),
        ("F (s = 777 & d = 999999999999)", true),
        ("F (s = 777 & d = 1000000000000)", false),
        ("G (d < 999999999999 -> F[0,86399] late)", true),
        ("G (d < 999999999999 -> F[0,86398] late)", false),
        ("G (late & d > 0 -> Y[86400] late)", true),
        ("X[863999999999] (late & d = 9999999)", true),
        ("G (s mod 60 = 59 -> (X s) mod 60 = 0)", true),
        ("F (late & d mod 7 = 3 & d div 1000 = 5)", true),
        ("G (max(s, 100) <= 86398 | late)", true),
    ] {
        assert_eq!(judged(formula, &calendar()), Ok(expected), "{formula}");
    }
    assert_eq!(judged("int s in 0..86399; G s >= 0", &calendar()), Ok(true));
    let mut beyond = calendar();
    beyond["stretches"][0]["change"]["s"] = json!(2);
    assert!(matches!(
        judged("int s in 0..86399; G s >= 0", &beyond),
        Err(WitnessError::Mismatch(_))
    ));
}

#[test]
fn rounds_may_grow_longer() {
    // i counts from 0 to n, which then grows by 1.
    let rounds = json!({"kind": "stretched", "length": 3, "loop": 0,
        "values": {"i": [0, 1, 2], "n": [2, 2, 2]}, "drift": {"i": [0, 0, 1], "n": [1, 1, 1]},
        "stretches": [{"first": 1, "last": 1, "count": 1, "change": {"i": 1}, "growth": [1]}]});
    for (formula, expected) in [
        ("G (i < n -> X i = i + 1) & G (i = n -> X i = 0 & X n = n + 1) & G F i = 0", true),
        ("G F[0,70] i = 0", false),
        ("F G (i = 0 -> G[1,70] i > 0)", true),
        ("F (i = 50 & n = 60)", true),
        ("F (i = 61 & n = 60)", false),
    ] {
        assert_eq!(judged(formula, &rounds), Ok(expected), "{formula}");
    }
    assert!(matches!(judged("G F 2 * i = n", &rounds), Err(WitnessError::TooLarge(_))));
    let witness = Witness::from_json(&rounds.to_string()).unwrap();
    let values =
        (0..30).flat_map(|round| visits(0..3, &witness.stretches, round).into_iter().enumerate());
    for (instant, (i, _)) in values.enumerate() {
        assert_eq!(witness.value("i", instant as i64), Some(Number::from(i as i64)));
    }
}

#[test]
fn malformed_stretches_are_refused() {
    for (key, value, cause) in [
        ("last", json!(3), "must end before `length`"),
        ("last", json!(2), "partly in the loop"),
        ("first", json!(2), "ends before it starts"),
        ("first", json!("0"), "`first` is a string"),
        ("count", json!(0), "1 or more"),
        ("count", json!("1/2"), "1 or more"),
        ("change", json!({"z": 1}), "which `values` does not"),
        ("change", json!({"d": "1/2"}), "by a fraction"),
        ("growth", json!([1]), "must lie in the loop"),
    ] {
        let mut witness = calendar();
        witness["stretches"][1][key] = value;
        let error = judged("d = 0", &witness).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

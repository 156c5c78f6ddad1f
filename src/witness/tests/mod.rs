mod examples;
mod naive;
mod random;
mod stretches;

use super::{Shape, Witness, WitnessKind, check};
use naive::naive_check;
use random::Random;

/// Those with stretches are compared with their expansions instead.
fn written_kinds() -> impl Iterator<Item = WitnessKind> {
    WitnessKind::ALL.into_iter().filter(|kind| !kind.is_stretched())
}

#[test]
fn agrees_with_the_definitions_on_every_kind() {
    for kind in written_kinds() {
        let mut verdicts = [0, 0];
        for seed in 0..500 {
            let mut random = Random::new(seed);
            let root = random.formula(4);
            let witness = random.witness(kind, 5);
            let verdict = check(&random.formulas, root, &witness, &|| false).unwrap();
            let expected = naive_check(&random.formulas, root, &witness);
            assert_eq!(verdict, expected, "seed {seed}: {}", witness.to_json());
            verdicts[usize::from(verdict)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count >= 25), "{kind}: {verdicts:?}");
    }
}

#[test]
fn agrees_with_the_definitions_on_rows_of_several_words() {
    for kind in [WitnessKind::Partial, WitnessKind::BoundedPath, WitnessKind::Finite] {
        for seed in 0..150 {
            let mut random = Random::new(seed);
            let root = random.formula(4);
            let witness = random.witness(kind, 200);
            let verdict = check(&random.formulas, root, &witness, &|| false).unwrap();
            assert_eq!(verdict, naive_check(&random.formulas, root, &witness), "{kind} {seed}");
        }
    }
}

#[test]
fn json_and_values_survive_a_round_trip() {
    for kind in written_kinds() {
        for seed in 0..30 {
            let witness = Random::new(seed).witness(kind, 5);
            let read = Witness::from_json(&witness.to_json()).unwrap();
            assert_eq!((read.kind(), &read), (kind, &witness));
            let infinite = matches!(read.shape, Shape::Lasso { .. } | Shape::Recurrence { .. });
            for (name, row) in naive::unrolled_values(&witness, 20) {
                let after = witness.start + row.len() as i64;
                assert_eq!(read.value(&name, witness.start - 1), None);
                assert_eq!(read.value(&name, after).is_some(), infinite);
                for (instant, value) in (witness.start..).zip(row) {
                    assert_eq!(read.value(&name, instant), Some(value));
                }
            }
        }
    }
}

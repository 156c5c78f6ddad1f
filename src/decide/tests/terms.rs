//! Ranges, enumerations and compound terms against brute force, in all four questions.

#[path = "../../../tests/support/compound.rs"]
mod compound;

use fastrand::Rng;

use super::Case;
use crate::logic::{Question, Tail};
use crate::witness::{Shape, check};
use compound::{Point, atoms, file, skeleton};

fn points() -> impl Iterator<Item = Point> {
    (0..36).map(|n| Point(n % 3 - 1, n / 3 % 3 - 1, n / 9 % 2 == 1, n / 18 == 1))
}

/// The points at which an atom holds, as a formula without compound terms.
fn table(holds: &dyn Fn(Point) -> bool) -> String {
    let row = |Point(x, next, is_green, p): Point| {
        format!("x = {x} & X x = {next} & (m = green <-> {is_green}) & (p <-> {p}) | ")
    };
    format!("({} false)", points().filter(|&at| holds(at)).map(row).collect::<String>())
}

/// Whether a bounded lasso or path exists at K = 2. Only the truth of each whole atom must repeat,
/// which a table cannot say, so this tries every trace.
fn is_bounded_sat(atoms: [&dyn Fn(Point) -> bool; 3], skeleton: &str) -> bool {
    let letters = Case::new(format!("bool a, b, c, p; {skeleton}"));
    let mut seen = std::collections::BTreeSet::new();
    for trace in 0..243 * 16 * 8 {
        let x = |at: u32| trace / 3_i64.pow(at) % 3 - 1;
        let (is_green, p) =
            (|at: u32| (trace / 243) >> at & 1 == 1, |at: u32| (trace / 243 / 16) >> at & 1 == 1);
        let letter =
            |at: u32, p: bool| atoms.map(|holds| holds(Point(x(at), x(at + 1), is_green(at), p)));
        let word = [0, 1, 2].map(|at| letter(at, p(at)));
        seen.insert((word, None));
        let closes =
            |&start: &u32| p(start - 1) == p(2) && letter(3, p(start)) == word[start as usize];
        seen.extend([1, 2].into_iter().filter(closes).map(|start| (word, Some(start as usize))));
    }
    seen.into_iter().any(|(word, start)| {
        let bits: u32 = (0..9).map(|at| u32::from(word[at % 3][at / 3]) << at).sum();
        let shape =
            start.map_or(Shape::BoundedPath, |loop_start| Shape::BoundedLasso { loop_start });
        let mut witness =
            letters.input().witness(shape, letters.input().word(3), 0..4, |_| 0.into());
        for (position, truth) in witness.props.values_mut().flatten().enumerate() {
            *truth = bits >> position & 1 == 1;
        }
        let unrepeated = start.is_some_and(|start| word[start - 1] != word[2]);
        // As atoms, the letters need not agree at l - 1 and K, so they are read on the lasso itself.
        if let (Some(loop_start), true) = (start, unrepeated) {
            witness.shape = Shape::Lasso { loop_start, drift: Default::default() };
        }
        check(letters.input().formulas, letters.input().root, &witness, &|| false).unwrap()
    })
}

#[test]
fn compound_terms_mean_their_tables_of_values() {
    let partial = |bound| Question::Partial { bound, tail: Tail::Consistent };
    let mut verdicts = [0; 2];
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let (atoms, skeleton) = (atoms(rng), skeleton(rng));
        let written = Case::new(file([0, 1, 2].map(|at| atoms[at].0.as_str()), &skeleton));
        let tables = [0, 1, 2].map(|at| table(&atoms[at].1));
        let spelled_out = Case::new(file([0, 1, 2].map(|at| tables[at].as_str()), &skeleton));
        for question in [Question::Infinite, Question::Finite, partial(0), partial(2)] {
            let expected = spelled_out.ask(question);
            assert_eq!(written.ask(question), expected, "{question:?}: {}", written.text);
            verdicts[usize::from(expected)] += 1;
        }
        if !skeleton.contains('Y') && seed % 2 == 0 {
            let expected = is_bounded_sat([0, 1, 2].map(|at| &*atoms[at].1), &skeleton);
            assert_eq!(written.ask(Question::Bounded { bound: 2 }), expected, "{}", written.text);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn twenty_choices_are_not_a_million_cases() {
    let sum = "int w[1..20] in 0..9; bool r[1..20]; let total = sum i in 1..20: if r[i] then w[i] else 0;";
    for (rest, is_sat) in [
        ("G (total = 180)", true),
        ("F (total > 180)", false),
        ("total = 3 & forall i in 1..20: !r[i]", false),
    ] {
        let case = Case::new(format!("{sum} {rest}"));
        assert!(case.specification.formulas.len() < 200, "{rest}");
        assert_eq!(case.ask(Question::Infinite), is_sat, "{rest}");
    }
}

#[test]
fn a_count_cannot_rise_for_ever() {
    let count = "bool r[1..5]; let n = sum i in 1..5: count(r[i]); n = 0 & G (X n = n + 1)";
    assert!(!Case::new(count.to_owned()).ask(Question::Infinite));
}

/// Compound terms are numbered among the variables.
#[test]
fn a_variable_may_first_occur_after_a_compound_term() {
    let partial = Question::Partial { bound: 1, tail: Tail::Consistent };
    for question in [Question::Infinite, Question::Finite, partial, Question::Bounded { bound: 1 }]
    {
        assert!(Case::new("abs(x) = 1 & y = 1 & count(p) = z".to_owned()).ask(question));
    }
}

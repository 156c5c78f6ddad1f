//! The engine proves its refutations, and no change to a proof or a formula makes a false claim pass.

use std::time::Duration;

use cltlb::{Error, Formula, Options, Proof, Question, Solver, Tail, Verdict};
use fastrand::Rng;

use crate::random::{pick, random_formula};
use crate::verify;

const QUESTIONS: [Question; 3] =
    [Question::Infinite, Question::Finite, Question::Partial { bound: 2, tail: Tail::Consistent }];

const REFUTED: &[&str] = &[
    "G F p & F G !p",
    "G (q -> O p) & G !p & F q",
    "a = 0 & b = 5 & G (X a = a + 1 & X b = b - 1) & F (a + b != 5)",
    "G (x + y > 0 & (X x = x - 1 & X y = y | X x = x & X y = y - 1))",
    "G (x > 0 & X x = x + y & X y = y - 1)",
    "x = 1 & G (X y <= -1 | Y (X y <= -1)) & G (X y >= y + 1 & X y = x - 3)",
    "G (Y p -> X x = x + 1) & G (!Y p -> X x = x - 2) & G (p <-> !X p) & G (x > 0)",
    "int x in 0..3; x = 0 & G (X x = (x + 2) mod 4) & F (x = 1)",
    "real x; x = 1 & G (X x = x / 2) & F (x <= 0)",
    "enum {red, green} light; light = red & G (X light = light) & F (light = green)",
    "bool busy[0..1]; G (count(busy[0], busy[1]) <= 1) & F (busy[0] & busy[1])",
];

/// The limit only keeps an undecidable case from hanging the suite.
fn options(question: Question) -> Options {
    Options::new().question(question).threads(1).timeout(Duration::from_secs(60))
}

fn proof_of(text: &str, question: Question) -> Option<String> {
    let answer = Formula::parse(text).unwrap().sat(&options(question).prove(true)).unwrap();
    assert_ne!(answer.verdict(), Verdict::Unknown, "{text}, {question:?}: {answer}");
    answer.proof().map(Proof::to_string)
}

fn random_text(rng: &mut Rng) -> String {
    let terms = if rng.bool() { "" } else { "x,X x,Y x,1" };
    let part =
        |_| format!("{} {};", pick(rng, ",X,G,G,G F,F G"), random_formula(rng, terms, "0,0,1", 2));
    format!("int x in 0..2; {}", [(); 4].map(part).concat())
}

fn verify_refutations(solver: Option<&Solver>) {
    let random =
        (0..45).map(|seed| (random_text(&mut Rng::with_seed(seed)), QUESTIONS[seed as usize % 3]));
    let mut proved = 0;
    for (text, question) in
        REFUTED.iter().map(|text| (text.to_string(), Question::Infinite)).chain(random)
    {
        let Some(proof) = proof_of(&text, question) else { continue };
        let verification = verify(&text, &proof, solver);
        assert_eq!(verification.verdict(), Verdict::Verified, "{text}\n{proof}\n{verification}");
        proved += 1;
    }
    assert!(proved >= REFUTED.len() + 15, "{proved}");
}

#[test]
fn refutations_are_verified() {
    verify_refutations(None);
}

/// The first `G` is false exactly if the trace ends, so the two are one gate.
#[test]
fn the_end_of_a_trace_is_found_under_another_name() {
    let text = "real x, y, z; G (G (X z != X z + 3) -> X x <= x + 1); G (Y (x < 1) -> X z = z + 1); \
        F G (y >= Y x + 3); G Z (x = 2 * x + 2)";
    let proof = proof_of(text, Question::Finite).unwrap();
    assert_eq!(verify(text, &proof, None).verdict(), Verdict::Verified);
}

#[test]
#[ignore = "needs z3 on PATH"]
fn a_solver_verifies_them_too() {
    verify_refutations(Some(&Solver::new("z3")));
}

/// One token is exchanged for a like one, or a line is dropped or doubled.
fn mutated(rng: &mut Rng, text: &str) -> String {
    const SWAPS: [(&str, &str); 14] = [
        ("&", "|"),
        ("|", "&"),
        ("!", ""),
        ("G ", "F "),
        ("G ", ""),
        ("F ", "G "),
        ("X ", ""),
        ("<", ">"),
        (">", "<"),
        ("+", "-"),
        ("-", "+"),
        ("1", "0"),
        ("0", "1"),
        (" = ", " >= "),
    ];
    let mut lines: Vec<&str> = text.lines().collect();
    if lines.len() > 3 && rng.u8(..4) == 0 {
        let line = lines.remove(rng.usize(2..lines.len()));
        (0..rng.usize(..3)).for_each(|_| lines.insert(rng.usize(2..=lines.len()), line));
        return lines.join("\n");
    }
    let (old, new) = SWAPS[rng.usize(..SWAPS.len())];
    let places: Vec<usize> = text.match_indices(old).map(|(at, _)| at).collect();
    rng.choice(places)
        .map_or(text.to_owned(), |at| format!("{}{new}{}", &text[..at], &text[at + old.len()..]))
}

#[test]
fn no_mutation_is_verified_for_a_formula_with_a_witness() {
    let (rng, mut rejected) = (&mut Rng::with_seed(7), 0);
    for text in REFUTED {
        let proof = proof_of(text, Question::Infinite).unwrap();
        for _ in 0..12 {
            let Ok(formula) = Formula::parse(&mutated(rng, text)) else { continue };
            // A mutant that is not answered at once is no test case.
            if formula
                .sat(&options(Question::Infinite).timeout(Duration::from_millis(500)))
                .unwrap()
                .witness()
                .is_none()
            {
                continue;
            }
            let mut forgery = proof.clone();
            for _ in 0..6 {
                let outcome = Proof::parse(&forgery)
                    .and_then(|proof| formula.verify(&proof, None, &options(Question::Infinite)));
                if let Ok(verification) = outcome {
                    assert_eq!(verification.verdict(), Verdict::Rejected, "{formula}\n{forgery}");
                    rejected += 1;
                }
                forgery = mutated(rng, &forgery);
            }
        }
    }
    assert!(rejected > 100, "{rejected}");
}

#[test]
fn a_proof_holds_only_what_the_conclusion_needs() {
    let proof = proof_of(
        "x = 0 & G (X x = x + 1) & F (x < 0); idle = 0 & G (X idle = idle + 2)",
        Question::Infinite,
    )
    .unwrap();
    assert!(!proof.contains("idle >") && !proof.contains("idle <"), "{proof}");
}

#[test]
fn reasons_are_in_the_users_names() {
    let why = |text| Formula::parse(text).unwrap().why(&options(Question::Infinite)).unwrap();
    let (sum, falling) = (why(REFUTED[2]), why(REFUTED[3]));
    assert!(sum.to_string().contains("a + b"), "{sum}");
    assert!(
        falling.to_html().contains("<code>x + y") && falling.to_string().contains("never rises"),
        "{falling}"
    );
    assert!(why("F (x = 7)").to_string().contains("The witness"));
}

#[test]
fn some_questions_have_no_proofs() {
    for question in
        [Question::Bounded { bound: 2 }, Question::Partial { bound: 2, tail: Tail::Free }]
    {
        assert!(matches!(
            Formula::parse("false").unwrap().sat(&options(question).certify(true)),
            Err(Error::NoProofs)
        ));
    }
}

/// Stored proofs must open in every later release.
#[test]
fn a_stored_proof_of_version_1_is_verified() {
    let verification = verify(
        include_str!("../../fixtures/transfer.cltl"),
        include_str!("../../fixtures/transfer.proof"),
        None,
    );
    assert_eq!(
        verification.proved().map(cltlb::Answer::verdict),
        Some(Verdict::Unsat),
        "{verification}"
    );
}

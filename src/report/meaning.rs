//! What a verdict proves and what it does not, in English.

use crate::decide::{Answer, Asked, Evaluation, Verdict};
use crate::logic::{Number, Question, Tail};
use crate::witness::WitnessKind;

/// What a search looked for: a `noun` that does `deed`.
#[derive(Clone, Copy)]
struct Sought {
    noun: &'static str,
    deed: &'static str,
}

pub(crate) fn meaning(answer: &Answer) -> String {
    let sought = |noun, deed| Sought { noun, deed };
    let (question, sought) = match answer.asked {
        Asked::Sat(question) => (question, sought("trace", "satisfies the formula")),
        Asked::Valid(question) => (question, sought("trace", "violates the formula")),
        Asked::EveryRun(question) => (question, sought("run", "violates the property")),
        Asked::SomeRun(question) => (question, sought("run", "satisfies the property")),
        Asked::Invariant { transitions } => return invariance(answer, transitions),
        Asked::Reach { transitions } => return reachability(answer, transitions),
        Asked::Eval(Some(found)) => return evaluation(found, answer.verdict()),
        Asked::Eval(None) => return format!("Evaluation: {}", no_verdict(answer)),
    };
    let finding = match (answer.reason(), answer.witness()) {
        (Some(_), _) => no_verdict(answer) + &known_so_far(answer, sought),
        (None, Some(_)) => found(question, sought),
        (None, None) => absent(question, sought),
    };
    format!("{}: {finding}", heading(question))
}

pub(crate) fn heading(question: Question) -> String {
    match question {
        Question::Infinite => "Infinite question".to_owned(),
        Question::Finite => "Finite question".to_owned(),
        Question::Bounded { bound } => format!("Bounded question, K = {bound}"),
        Question::Partial { bound, tail: Tail::Consistent } => {
            format!("Partial question, K = {bound}")
        }
        Question::Partial { bound, tail: Tail::Free } => {
            format!("Partial question, K = {bound}, free tail")
        }
    }
}

fn found(question: Question, Sought { noun, deed }: Sought) -> String {
    let caveat = format!("This does not prove that an infinite {noun} does.");
    match question {
        Question::Infinite => format!("an infinite {noun} {deed}."),
        Question::Finite => format!("a finite {noun} {deed}."),
        Question::Bounded { .. } => format!("a lasso or finite path of length K {deed}. {caveat}"),
        Question::Partial { bound, .. } => format!(
            "a {noun} whose values fit together at the instants 0..{bound} {deed}. {caveat}"
        ),
    }
}

fn absent(question: Question, Sought { noun, deed }: Sought) -> String {
    match question {
        Question::Infinite => format!("no infinite {noun} {deed}."),
        Question::Finite => format!("no finite {noun} {deed}."),
        Question::Bounded { .. } => format!(
            "no lasso or finite path of length K {deed}. One of another length, or an infinite \
             {noun}, still might."
        ),
        Question::Partial { bound, .. } => format!(
            "no {noun} whose values fit together at the instants 0..{bound} {deed}, so no \
             infinite {noun} does."
        ),
    }
}

fn no_verdict(answer: &Answer) -> String {
    answer.reason().map(|reason| format!("no verdict, because {reason}.")).unwrap_or_default()
}

fn known_so_far(answer: &Answer, Sought { noun, deed }: Sought) -> String {
    let known = |bound| format!(" For every K up to {bound}, a K-partial {noun} {deed}.");
    answer.partial_bound().map(known).unwrap_or_default()
}

fn invariance(answer: &Answer, limit: Option<usize>) -> String {
    let finding = match (answer.reason(), answer.witness()) {
        (Some(_), _) => no_verdict(answer),
        (None, Some(path)) if !path.stretches.is_empty() => format!(
            "a path of {} transitions violates it. It need not go on to an infinite run.",
            &path.lengths()[0] - Number::ONE
        ),
        (None, Some(path)) => format!(
            "a path of {} violates it. It need not go on to an infinite run.",
            counted(path.length() - 1, "transition")
        ),
        (None, None) => limit.map_or("it is true in every reachable state.".to_owned(), |limit| {
            format!(
                "no path of at most {} violates it. A longer one still might.",
                counted(limit, "transition")
            )
        }),
    };
    format!("Invariant: {finding}")
}

fn reachability(answer: &Answer, limit: Option<usize>) -> String {
    let finding = match (answer.reason(), answer.witness(), limit) {
        (Some(_), ..) => no_verdict(answer),
        (None, Some(path), _) => format!(
            "a shortest path to the target has {}. It need not go on to an infinite run.",
            counted(path.length() - 1, "transition")
        ),
        (None, None, Some(limit)) => format!(
            "no path of at most {} gets to the target. A longer one still might.",
            counted(limit, "transition")
        ),
        (None, None, None) => "no path of any length gets to the target.".to_owned(),
    };
    format!("Reachability: {finding}")
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn evaluation(
    Evaluation { kind, is_target, formula, negation }: Evaluation,
    verdict: Verdict,
) -> String {
    let finding = match (formula, negation) {
        (true, false) if is_target => "gets to the target",
        (false, true) if is_target => "does not get to the target",
        (true, false) => "satisfies the formula",
        (false, true) => "satisfies the formula's negation",
        (false, false) => "establishes neither the formula nor its negation",
        (true, true) if verdict == Verdict::False => {
            "satisfies the negation, as a counterexample must; with its free tail it satisfies \
             the formula too"
        }
        (true, true) => "satisfies the formula; with its free tail it satisfies the negation too",
    };
    let caveat = match kind {
        WitnessKind::Partial | WitnessKind::BoundedLasso | WitnessKind::BoundedPath => {
            " It need not extend to an infinite trace."
        }
        _ => "",
    };
    format!("Evaluation: this {kind} witness {finding}.{caveat}")
}

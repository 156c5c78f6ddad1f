use std::collections::BTreeSet;

use cltlb::{
    Audit, AuditOptions, Cancellation, CorePart, FindingKind, Formula, Progress, Question, Verdict,
};
use fastrand::Rng;

use crate::{model, options};

/// `A` is a trigger, and `B` and `C` are demanded.
const PATTERNS: [&str; 9] = [
    "G (A -> B)",
    "G (A -> F B)",
    "G (A -> X B)",
    "G (A -> (B U C))",
    "G (A -> O B)",
    "G (B | C)",
    "G F B",
    "F G B",
    "B",
];
const NAMES: [&str; 4] = ["p", "q", "r", "s"];

/// A pattern, with a literal for each of its letters.
#[derive(Clone)]
struct Requirement(&'static str, [String; 3]);

impl Requirement {
    fn text(&self) -> String {
        ["A", "B", "C"]
            .iter()
            .zip(&self.1)
            .fold(self.0.to_owned(), |text, (hole, literal)| text.replace(hole, literal))
    }

    fn with(&self, holes: &[usize], constant: &str) -> String {
        let mut changed = self.clone();
        holes.iter().for_each(|&hole| changed.1[hole] = constant.to_owned());
        changed.text()
    }
}

fn summary(audit: &Audit) -> Vec<String> {
    let names =
        |parts: &[CorePart]| parts.iter().flat_map(CorePart::name).collect::<Vec<_>>().join(" ");
    let line = |it: &cltlb::Finding| {
        format!(
            "{}: {}: {}",
            it.kind().name(),
            names(it.subjects()),
            it.about().unwrap_or_default()
        )
    };
    audit.findings().iter().map(line).collect()
}

#[test]
fn findings_are_those_that_trying_every_subset_gives() {
    let (mut rng, mut kinds) = (Rng::with_seed(3), BTreeSet::new());
    for round in 0..60 {
        let options =
            options().question(if round % 4 == 0 { Question::Finite } else { Question::Infinite });
        let requirement = |_| {
            let mut names = NAMES;
            rng.shuffle(&mut names);
            Requirement(
                rng.choice(PATTERNS).unwrap(),
                [0, 1, 2].map(|at| format!("{}{}", if rng.bool() { "!" } else { "" }, names[at])),
            )
        };
        let all: Vec<Requirement> = (0..6).map(requirement).collect();
        let members = |set: u32| (0..all.len()).filter(move |at| set >> at & 1 == 1);
        let text = |set| {
            members(set).map(|at| format!("r{at}: {};\n", all[at].text())).collect::<String>()
        };
        let excludes = |set, goal: &str| {
            Formula::parse(&(text(set) + goal)).unwrap().sat(&options).unwrap().verdict()
                == Verdict::Unsat
        };
        let is_minimal = |set, goal: &str| {
            excludes(set, goal) && members(set).all(|at| !excludes(set ^ 1 << at, goal))
        };

        let (mut expected, mut kept) = (Vec::new(), 63);
        for set in (1..64).filter(|&set| is_minimal(set, "true")) {
            let names: Vec<String> = members(set).map(|at| format!("r{at}")).collect();
            expected.push((format!("conflict: {}: ", names.join(" ")), None));
            kept &= !set;
        }
        let mut expect = |line: String, set, goal: String| {
            excludes(set, &goal) && {
                expected.push((line, Some(goal)));
                true
            }
        };
        for (at, one) in members(kept).map(|at| (at, &all[at])) {
            let is_redundant =
                expect(format!("redundant: r{at}: "), kept ^ 1 << at, format!("!({})", one.text()));
            let is_idle = one.0.contains('A')
                && expect(
                    format!("vacuous-trigger: r{at}: {}", one.1[0]),
                    kept,
                    format!("F {}", one.1[0]),
                );
            for (hole, worst) in [("A", "true"), ("B", "false"), ("C", "false")]
                .iter()
                .enumerate()
                .filter(|(_, (letter, _))| one.0.contains(letter) && !is_redundant && !is_idle)
            {
                expect(
                    format!("vacuous-part: r{at}: {}", one.1[hole].trim_start_matches('!')),
                    kept,
                    format!("!({})", one.with(&[hole], worst.1)),
                );
            }
        }
        for name in NAMES {
            expect(format!("never: : {name}"), kept, format!("F {name}"));
            expect(format!("always: : {name}"), kept, format!("F !{name}"));
        }

        let wanted = AuditOptions::new().max_conflicts(64).examples(true);
        let audit = Formula::parse(&text(63)).unwrap().audit(&wanted, &options).unwrap();
        let found = summary(&audit);
        assert_eq!(
            BTreeSet::from_iter(&found),
            expected.iter().map(|(line, _)| line).collect(),
            "{}",
            text(63)
        );
        assert!(found.len() == expected.len() && audit.undecided().is_empty(), "{audit}");
        for (line, finding) in found.iter().zip(audit.findings()) {
            let causes = finding.causes().iter().map(|part| 1 << (part.line().unwrap() - 1)).sum();
            let goal =
                expected.iter().find(|(own, _)| own == line).and_then(|(_, goal)| goal.as_ref());
            assert!(goal.is_none_or(|goal| is_minimal(causes, goal)), "{}{finding}", text(63));
            kinds.insert(finding.kind());
        }
        for example in audit.examples() {
            let one = &all[example.statement().line().unwrap() - 1];
            let fires =
                if one.0.contains('A') { format!("F {}", one.1[0]) } else { "true".to_owned() };
            let demands = Formula::parse(&(text(kept) + &fires)).unwrap();
            assert_eq!(
                demands.eval(&example.witness().clone().into(), &options).unwrap().verdict(),
                Verdict::True
            );
        }
    }
    assert_eq!(kinds.len(), 6);
}

#[test]
fn the_faults_planted_in_the_fixture_are_found() {
    let crossing = Formula::parse(include_str!("../../fixtures/crossing.cltl")).unwrap();
    let audit = crossing.audit(&AuditOptions::new(), &options()).unwrap();
    let expected = [
        "conflict: inspected unpowered powered: ",
        "redundant: rings_lowering: ",
        "redundant: emergency: ",
        "vacuous-trigger: emergency: speed > 160",
        "never: : gate = jammed",
    ];
    assert_eq!(summary(&audit), expected);
}

#[test]
fn witnesses_and_batches_save_most_questions() {
    let chain: String = (0..40).map(|at| format!("r{at}: G (s{at} -> F s{});", at + 1)).collect();
    let progress = Progress::default();
    let audit =
        Formula::parse(&chain).unwrap().audit(&AuditOptions::new(), &options().progress(&progress));
    assert_eq!(audit.unwrap().verdict(), Verdict::Clean);
    // There are 40 questions about redundancy, and 202 about vacuity and values.
    assert!(progress.counters().iter().any(|&(name, count)| name == "questions" && count < 70));
}

#[test]
fn what_a_limit_leaves_open_is_said() {
    let many = Formula::parse("a: G p; b: F !p; c: X !p; d: !p; e: F q").unwrap();
    let audit = many.audit(&AuditOptions::new().max_conflicts(2), &options()).unwrap();
    assert_eq!(summary(&audit).iter().filter(|line| line.starts_with("conflict")).count(), 2);
    assert!(audit.undecided()[0].message().contains("more conflicts"));

    let stop = Cancellation::new();
    stop.cancel();
    let audit = many.audit(&AuditOptions::new(), &options().cancellation(&stop)).unwrap();
    assert_eq!(audit.verdict(), Verdict::Unknown);
    assert!(audit.undecided().iter().all(|open| open.message().contains("interrupted")));
}

#[test]
fn a_model_is_audited_for_what_it_cannot_reach_or_leave() {
    let pump = model(
        "state off { X level = level } state on { X level = level + 2 } state burst
         initial off { level = 0 };
         off -> off; off -> on { level < 6 }; on -> off { level < 4 }; on -> burst { level = 3 };
         off -> on { level < 0 }; burst -> burst;",
    );
    let property = pump.property("drains: G (level > 9 -> F off)").unwrap();
    let audit = property.audit(&AuditOptions::new(), &options()).unwrap();
    let expected = [
        "dead-end: : on",
        "unreachable-state: : burst",
        "unused-transition: : off -> on",
        "vacuous-trigger: drains: level > 9",
    ];
    assert_eq!(
        (summary(&audit), audit.undecided().len()),
        (expected.map(String::from).to_vec(), 0)
    );
    let path = audit.findings()[0].witness().unwrap();
    assert_eq!(path.value("level", path.length() as i64 - 1), Some(4.into()));
}

#[test]
fn a_state_goes_on_if_some_input_and_next_value_allow_it() {
    let is_stuck = |trans: &str| {
        let text = format!(
            "MODULE main VAR n : integer; r : real; IVAR i : integer; INIT n = 0 & r = 0 TRANS {trans}"
        );
        let audit = model(&text).audit(&AuditOptions::new(), &options()).unwrap();
        assert!(
            audit.undecided().iter().all(|open| open.kind() != FindingKind::DeadEnd),
            "{trans}"
        );
        audit.findings().iter().any(|finding| finding.kind() == FindingKind::DeadEnd)
    };
    assert!(!is_stuck("i > n & next(n) = i + 1"));
    assert!(!is_stuck("r < next(r) & next(r) < r + 1 & next(n) = n / 3"));
    assert!(!is_stuck("n >= 0 & next(n) > n"));
    assert!(is_stuck("n < next(n) & next(n) < 5"));
    assert!(is_stuck("2 * i = n & next(n) = n + 1"));
}

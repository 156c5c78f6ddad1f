use cltlb::{Automaton, AutomatonOptions, Error, Options};
use fastrand::Rng;
use hoars::{AbstractLabelExpression as Label, HeaderItem, HoaRepresentation, LabelExpression};
use serde_json::{Value, json};

use crate::{AWKWARD, formula, quoted, random_text, texts};

fn automaton(text: &str, wanted: AutomatonOptions) -> Automaton {
    formula(text).automaton(wanted, &Options::new()).unwrap()
}

fn json_of(automaton: &Automaton) -> Value {
    serde_json::to_value(automaton).unwrap()
}

fn numbers(list: &Value) -> Vec<u32> {
    serde_json::from_value(list.clone()).unwrap()
}

/// Bit n of `letter` is the truth of symbol n.
fn reads(label: &Label, letter: u32) -> bool {
    match label {
        Label::Boolean(value) => *value,
        Label::Integer(symbol) => letter >> symbol & 1 == 1,
        Label::Negated(inner) => !reads(inner, letter),
        Label::Conjunction(parts) => parts.iter().all(|part| reads(part, letter)),
        Label::Disjunction(parts) => parts.iter().any(|part| reads(part, letter)),
    }
}

fn cube_reads(cube: &Value, letter: u32) -> bool {
    let all = |key: &str, bit| numbers(&cube[key]).iter().all(|symbol| letter >> symbol & 1 == bit);
    all("holds", 1) && all("fails", 0)
}

#[test]
fn an_independent_parser_reads_from_hoa_what_json_says() {
    for seed in 0..60 {
        let text = random_text(&mut Rng::with_seed(seed), 3, &["p", "G F q", "x < X x"]);
        let automaton =
            automaton(&text, AutomatonOptions::new().buchi(seed % 2 == 0).letters(seed % 3 == 0));
        let (hoa, json) = (automaton.to_hoa(), json_of(&automaton));
        let parsed = HoaRepresentation::try_from(hoa.as_str())
            .unwrap_or_else(|error| panic!("{error}\n{hoa}"));
        assert_eq!(parsed.num_states(), Some(automaton.state_count()));
        let starts = parsed.header().iter().filter(|item| matches!(item, HeaderItem::Start(_)));
        assert_eq!(starts.count(), automaton.state_count().min(1));
        assert_eq!(json!(parsed.acceptance().0), json["acceptance"]["sets"]);
        let names: Vec<&Value> =
            json["alphabet"].as_array().unwrap().iter().map(|symbol| &symbol["name"]).collect();
        assert_eq!(json!(parsed.aps()), json!(names));

        let edges: Vec<_> = parsed
            .body()
            .iter()
            .flat_map(|state| state.edges().iter().map(|edge| (state.id(), edge)))
            .collect();
        assert_eq!(edges.len(), automaton.edge_count());
        for ((source, edge), expected) in edges.into_iter().zip(json["edges"].as_array().unwrap()) {
            assert_eq!(
                json!([source, edge.target()]),
                json!([expected["source"], expected["target"]])
            );
            let marks =
                [&json["states"][source as usize], expected].map(|owner| numbers(&owner["marks"]));
            assert_eq!(edge.acceptance_signature().to_vec(), marks.concat(), "{hoa}");
            let LabelExpression::Abstract(label) = &edge.label().0 else { panic!("{hoa}") };
            for letter in 0..1 << names.len() {
                let is_read = expected["cubes"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .any(|cube| cube_reads(cube, letter));
                assert_eq!(reads(label, letter), is_read, "{hoa}");
            }
        }
    }
}

#[test]
fn the_papers_example_gives_its_first_figure() {
    let json = json_of(&automaton(
        include_str!("../../fixtures/paper.cltl"),
        AutomatonOptions::new().letters(true),
    ));
    let edges = json["edges"].as_array().unwrap().iter();
    let edges: Vec<Value> =
        edges.map(|edge| json!([edge["source"], edge["target"], edge["label"]])).collect();
    let expected = [
        json!([0, 0, "{p}, {r}, {p,r}"]),
        json!([0, 1, "{q}, {p,q}, {r,q}, {p,r,q}"]),
        json!([1, 1, "{}, {p}, {r}, {q}, {p,r}, {p,q}, {r,q}, {p,r,q}"]),
    ];
    assert_eq!(edges, expected);
    let states = json!([{"accepting_component": null, "marks": []}, {"accepting_component": 0, "marks": [0]}]);
    assert_eq!(json["states"], states);
}

#[test]
fn impossible_letters_are_not_listed() {
    let json = json_of(&automaton("G (x > 0 | x > 1)", AutomatonOptions::new().letters(true)));
    assert_eq!(json["edges"][0]["label"], "{a1}, {a1,a2}");
}

#[test]
fn names_stay_text() {
    let of = |name| automaton(&format!("G {}", quoted(name)), AutomatonOptions::new());
    for name in AWKWARD {
        assert_eq!(texts(&of(name).to_svg().unwrap()), [quoted(name), "0".to_owned()]);
        assert!(of(name).to_hoa().contains(&format!("\nAP: 1 {}\n", quoted(name))));
        assert!(
            of(name)
                .to_dot()
                .contains(&format!("[label={}]", quoted(&quoted(name).replace('&', "&amp;"))))
        );
    }
    let alike = automaton("G (\"x > 0\" & x > 0)", AutomatonOptions::new());
    assert!(alike.to_hoa().contains(r#"AP: 2 "\"x > 0\"" "x > 0""#));
}

#[test]
fn a_large_automaton_has_every_format_but_the_picture() {
    let automaton = automaton("X[70] p", AutomatonOptions::new());
    assert!(matches!(automaton.to_svg(), Err(Error::TooLargeToDraw { states: 72, edges: 72 })));
    assert_eq!(automaton.to_dot().matches(" -> ").count(), 73);
}

#[test]
fn a_false_atom_about_constants_alone_labels_no_edge() {
    let states = |text| json_of(&automaton(text, AutomatonOptions::new()))["states"].clone();
    assert_eq!(states("const N = 5; F (N < 3)"), json!([]));
    assert_ne!(states("const N = 2; F (N < 3)"), json!([]));
}

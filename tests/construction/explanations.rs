use cltlb::{Cancellation, Explanation, Model, Options, Verdict};
use fastrand::Rng;

use crate::{AWKWARD, formula, quoted, random_text, texts};

fn explain(text: &str, bound: usize) -> Explanation {
    formula(text).explain(bound, &Options::new().threads(1)).unwrap()
}

fn pictures(page: &str) -> Vec<&str> {
    let picture =
        |(start, _)| &page[start..start + page[start..].find("</svg>").unwrap() + "</svg>".len()];
    page.match_indices("<svg").map(picture).collect()
}

#[track_caller]
fn assert_says(explanation: &Explanation, phrases: &[&str]) {
    let text = explanation.to_string();
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    phrases.iter().for_each(|phrase| assert!(words.contains(phrase), "no {phrase:?} in\n{text}"));
}

#[test]
fn random_inputs_give_well_formed_pictures() {
    let letters = ["p", "x < X x", "x = Y y + 2", "G (x != 0)", "2 * x + y <= X y"];
    for seed in 0..40 {
        let explanation =
            explain(&random_text(&mut Rng::with_seed(seed), 2, &letters), seed as usize % 4);
        let page = explanation.to_html();
        assert!(
            !pictures(&page).is_empty() && pictures(&page).iter().all(|svg| !texts(svg).is_empty())
        );
        assert!(!page.contains("NaN"), "seed {seed}");
        assert_eq!(
            explanation.to_string().lines().next(),
            Some(explanation.answer().verdict().name())
        );
    }
}

#[test]
fn the_graph_has_the_values_and_dashes_what_fails() {
    let page = explain("x = 3 & X x = x + 4 & X !(X x = x + 4) & X X (x = -5)", 2).to_html();
    let graph =
        pictures(&page).into_iter().find(|svg| svg.contains("The constraint graph")).unwrap();
    let graph = roxmltree::Document::parse(graph).unwrap();
    let with =
        |class| graph.descendants().filter(move |node| node.attribute("class") == Some(class));
    let values: Vec<&str> = with("value").filter_map(|node| node.text()).collect();
    assert_eq!(values[..3], ["3", "7", "-5"]);
    let label = |class| {
        with(class)
            .flat_map(|node| node.children())
            .find_map(|node| node.has_tag_name("text").then(|| node.text()))
    };
    assert_eq!([label("label at0"), label("label fails at1")], [Some(Some("+4")); 2]);
    assert_eq!(label("label at1"), None);
}

#[test]
fn each_kind_of_unsat_is_told_apart() {
    assert_says(&explain("F (x < 0 & x > 0)", 2), &["The automaton is empty"]);
    assert_says(
        &explain("x = 0 & G (X x > x & x < 2)", 9),
        &["by instant 2", "negative cycle", "sum 0 <= -1"],
    );
    assert_says(
        &explain("real x; x = 1 & G (X x = 2 * x & x < 4)", 2),
        &["infeasible combination", "sum 0 < 0"],
    );
    assert_says(&explain("x = 0 & X x = x & X (x != 0)", 1), &["split into cases", "1 x != 0"]);
}

#[test]
fn past_operators_get_both_future_only_forms() {
    assert_says(&explain("G (grant -> O request)", 1), &["!grant W request", "past1 O request"]);
}

#[test]
fn a_large_input_is_shown_in_part_and_says_so() {
    let long = explain("x = 0 & G (X x = x + 1) & G (x < 60)", 200);
    assert_says(&long, &["Only the instants 49..60 of 0..60", "39 more", "60 x < 60"]);
    let wide: Vec<String> = (0..300).map(|n| format!("F (x{n} > {n})")).collect();
    let wide = explain(&wide.join(" & "), 1);
    assert_says(&wide, &["only the path's part", "part of it is left out"]);
    assert!(long.to_html().len().max(wide.to_html().len()) < 100_000);
}

#[test]
fn a_model_is_explained_by_its_states() {
    let model = Model::parse(include_str!("../../fixtures/buffer.kripke")).unwrap();
    let property = model.property("G (count < 2)").unwrap();
    let violation = property.explain(4, &Options::new()).unwrap();
    assert_eq!(violation.answer().verdict(), Verdict::Fails);
    let page = violation.to_html();
    let waveform = texts(pictures(&page).last().unwrap());
    let first = waveform.iter().position(|text| text == "state").unwrap() + 1;
    let states = violation.answer().states().unwrap();
    assert_eq!(waveform[first..first + 5], states[..5]);
    assert_eq!(
        property.explain_exists(4, &Options::new()).unwrap().answer().verdict(),
        Verdict::Holds
    );
}

#[test]
fn names_stay_text() {
    let [prop, other, variable] = AWKWARD.map(quoted);
    let page = explain(&format!("({prop} S {other}) & G ({variable} < X {variable})"), 1).to_html();
    assert!(!page.contains("<b id") && page.contains("&amp;lt; é 日本"));
    let shown: Vec<String> = pictures(&page).into_iter().flat_map(texts).collect();
    assert!([prop, other, variable].iter().all(|name| shown.contains(name)), "{shown:?}");
}

#[test]
fn a_limit_gives_unknown_and_claims_nothing() {
    let stop = Cancellation::new();
    stop.cancel();
    let explanation =
        formula("G (x < X x)").explain(3, &Options::new().cancellation(&stop)).unwrap();
    assert_eq!(explanation.answer().verdict(), Verdict::Unknown);
    assert_says(&explanation, &["The search ended before"]);
}

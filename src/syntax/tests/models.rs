use super::*;

const PUMP: &str = "
real level; const TOP = 3; let full = level >= TOP;
initial Off { level = 0 };
Off -> Off, On { !full; request }
state Off [safe, quiet safe] { X level = level }
state On [] { Xlevel = level + 1/2, }
state S, T [safe]
On -> S; S -> T
T -> Off;
initial S";

fn model(text: &str) -> ParsedModel {
    parse_model(text, Syntax::Native, Domain::Int).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn a_model_has_states_and_transitions_in_any_order() {
    let ParsedModel { formulas, structure, notes, .. } = model(PUMP);
    let Structure::Kripke(kripke) = structure else { panic!("it has states") };
    let name = |prop| formulas.symbols.prop_name(prop);
    let states = kripke.states.iter().map(|state| {
        let labels: Vec<&str> = state.labels.iter().map(|&label| name(label)).collect();
        format!("{} [{}] {}", name(state.name), labels.join(" "), show(&formulas, state.constraint))
    });
    assert_eq!(
        states.collect::<Vec<_>>(),
        [
            "Off [safe quiet] X level = level",
            "On [] X level = level + 1/2",
            "S [safe] true",
            "T [safe] true"
        ]
    );
    let transitions = kripke.transitions.iter();
    let ways = transitions
        .map(|way| format!("{:?} {} {}", way.source, way.target, show(&formulas, way.guard)));
    assert_eq!(
        ways.collect::<Vec<_>>(),
        [
            "None 0 level = 0",
            "Some(0) 0 !(level >= 3) & request",
            "Some(0) 1 !(level >= 3) & request",
            "Some(1) 2 true",
            "Some(2) 3 true",
            "Some(3) 0 true",
            "None 2 true"
        ]
    );
    assert_eq!(notes, [""; 0]);
}

#[test]
fn a_property_sees_the_names_of_its_model() {
    let pump = model(PUMP);
    let property = pump
        .parse_property("G (full -> GFsafe) & F[0,TOP - 2] (S S request)", Syntax::Native)
        .unwrap();
    assert_eq!(
        shown(&property),
        r#"G (level >= 3 -> G F safe) & (("S" S request) | X ("S" S request))"#
    );
    assert_eq!(property.notes, [""; 0]);

    let notes = pump.parse_property("bool mine; mine & G levle > 0", Syntax::Native).unwrap().notes;
    assert!(notes.len() == 1 && notes[0].contains("column 21: the model does not know `levle`"));
    assert_refused(
        |text| pump.parse_property(text, Syntax::Native).unwrap_err(),
        &[
            ("§On > 0", "is a proposition"),
            ("§TOP", "this is a term"),
            ("int §level; On", "already belongs to the model"),
        ],
    );
}

#[test]
fn a_state_without_a_way_out_gets_a_note() {
    let notes = model("state a, b; initial a; a -> b").notes;
    assert!(notes.len() == 1 && notes[0].contains("no transition leaves `b`"));
}

#[test]
fn faulty_models_are_refused() {
    assert_refused(
        |text| parse_model(text, Syntax::Native, Domain::Int).unwrap_err(),
        &[
            ("§", "no states"),
            ("state a; a -> a;§", "no initial state"),
            ("state a; initial §b", "no state `b`"),
            ("state a; initial a; §c -> a", "no state `c`"),
            ("state a; state §a", "declared twice"),
            ("state a; let §a = 1", "declared twice"),
            ("let then = X p; let q = !then; state a { §then }", "cannot have temporal operators"),
            ("state a [§b] state b", "both a label and a state"),
            ("int c; state §c", "is a variable"),
            ("let a = 1; state §a", "already a `let`"),
            ("state a { §b > 0 } state b", "is a proposition"),
            ("state a { p & §F q }", "a state's constraint cannot have temporal operators"),
            ("state a; a -> a { §X (c = 1) }", "a guard cannot have temporal operators"),
            ("let soon = F p; state a; initial a { §soon }", "an initial condition cannot"),
            ("let then = X p; state a { §then }", "cannot have temporal operators"),
            ("state a §{ c = 1", "never closed"),
            ("state a [p§; q]", "a proposition or `]`"),
            ("state §0", "double quotes"),
            ("state a, b; a -> b §-> a", "each step on its own"),
            ("state a; §G p", "expected `state`"),
        ],
    );
}

//! The Hanoi Omega-Automata format, version 1 (Babiak et al., CAV 2015).

use super::{Diagram, marks_suffix, quoted};
use crate::automaton::explicit::Cube;

impl Diagram {
    pub fn hoa(&self) -> String {
        let whole = &self.whole;
        let names: String =
            self.alphabet.names().iter().map(|name| format!(" {}", quoted(name))).collect();
        let sets = whole.sets.unwrap_or(1);
        let kind = if sets == 1 { "Buchi".to_owned() } else { format!("generalized-Buchi {sets}") };
        let condition: Vec<String> = (0..sets).map(|set| format!("Inf({set})")).collect();
        let placement = if whole.sets.is_some() { "trans-acc" } else { "state-acc" };
        let mut lines = vec![
            "HOA: v1".to_owned(),
            format!("name: {}", quoted(&self.title)),
            format!("States: {}", whole.states.len()),
        ];
        lines.extend(whole.states.first().map(|_| "Start: 0".to_owned()));
        lines.extend([
            format!("AP: {}{names}", self.alphabet.symbols.len()),
            format!("acc-name: {kind}"),
            format!("Acceptance: {sets} {}", condition.join(" & ")),
            format!("properties: trans-labels explicit-labels {placement}"),
            "--BODY--".to_owned(),
        ]);
        for (number, state) in whole.states.iter().enumerate() {
            lines.push(format!("State: {number}{}", if state.accepting { " {0}" } else { "" }));
            for edge in &whole.edges[whole.edges_from(number)] {
                let cubes: Vec<String> = edge.cubes.iter().map(conjunction).collect();
                lines.push(format!(
                    "  [{}] {}{}",
                    cubes.join(" | "),
                    edge.target,
                    marks_suffix(&edge.marks)
                ));
            }
        }
        lines.join("\n") + "\n--END--\n"
    }
}

fn conjunction(cube: &Cube) -> String {
    let literal =
        |&(symbol, holds): &(usize, bool)| format!("{}{symbol}", if holds { "" } else { "!" });
    if cube.is_empty() {
        "t".to_owned()
    } else {
        cube.iter().map(literal).collect::<Vec<_>>().join("&")
    }
}

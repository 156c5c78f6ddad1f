//! Graphviz's DOT.

use super::{Diagram, marks_suffix, quoted};

const ACCEPTING: &str = "color=\"#146c43\"";

impl Diagram {
    pub fn dot(&self) -> String {
        let caption = [self.title.clone()].into_iter().chain(self.alphabet.definitions());
        let mut lines = vec![
            "digraph automaton {".to_owned(),
            format!(
                "  label={}; labelloc=t; rankdir=LR;",
                label(&caption.collect::<Vec<_>>().join("\n"))
            ),
            "  node [shape=circle];".to_owned(),
        ];
        if !self.whole.states.is_empty() {
            lines.extend(
                ["  start [shape=none, label=\"\", width=0];", "  start -> 0;"].map(str::to_owned),
            );
        }
        lines.extend(self.dot_states(None, "  "));
        for component in 0..self.whole.accepting_components() {
            lines.push(format!("  subgraph cluster_{component} {{"));
            lines.push(format!("    label=\"accepting\"; style=\"rounded,filled\"; fillcolor=\"#ddf3e4\"; {ACCEPTING};"));
            lines.extend(self.dot_states(Some(component), "    "));
            lines.push("  }".to_owned());
        }
        for edge in &self.whole.edges {
            let ways: Vec<String> =
                self.alternatives(edge).iter().map(|lines| lines.join("\n")).collect();
            let text = ways.join("\n| ") + &marks_suffix(&edge.marks);
            lines.push(format!("  {} -> {} [label={}];", edge.source, edge.target, label(&text)));
        }
        lines.join("\n") + "\n}\n"
    }

    fn dot_states(&self, component: Option<usize>, indent: &str) -> Vec<String> {
        let states =
            self.whole.states.iter().enumerate().filter(|(_, state)| state.component == component);
        let shape = |accepting| if accepting { " [shape=doublecircle]" } else { "" };
        states
            .map(|(number, state)| format!("{indent}{number}{};", shape(state.accepting)))
            .collect()
    }
}

/// Graphviz reads entities such as `&lt;` in labels. Before a space or line break, `&` is safe.
fn label(text: &str) -> String {
    let text = text.replace('&', "&amp;");
    quoted(&text.replace("&amp; ", "& ").replace("&amp;\n", "&\n")).replace('\n', "\\n")
}

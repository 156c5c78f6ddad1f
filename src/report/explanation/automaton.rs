//! The middle steps: the automaton, and the path through it.

use super::document::{Block, Row, Table};
use super::{Narrator, abridged, clipped, counted};
use crate::automaton::explicit::{Explicit, Move};
use crate::decide::explanation::Evidence;
use crate::report::automaton::{Diagram, marks_suffix};
use crate::report::drawing::{Chart, Flow};

/// A larger automaton is past reading, so only the path through it is drawn.
const MOST_STATES: usize = 10;
const MOST_LABEL_LINES: usize = 48;
const WIDEST_PICTURE: f64 = 1500.0;
const FLOWS: [Flow; 2] = [Flow::Across, Flow::Down];
const LABEL_LENGTH: usize = 70;

impl Narrator<'_> {
    pub(super) fn automaton(&self) -> Vec<Block> {
        let evidence = self.story.evidence;
        let Some(whole) = &evidence.automaton else {
            return vec![Block::Text(
                "The automaton could not be listed within the limits, so it is not shown."
                    .to_owned(),
            )];
        };
        let title = "the formula".to_owned();
        let diagram = Diagram {
            title,
            alphabet: self.alphabet.clone(),
            whole: whole.clone(),
            spelled_out: false,
        };
        let path: Vec<(usize, Move)> = self
            .window
            .clone()
            .filter_map(|instant| Some((instant, self.step(instant)?)))
            .collect();
        let is_small = evidence.is_whole
            && whole.states.len() <= MOST_STATES
            && diagram.label_lines() <= MOST_LABEL_LINES;
        let fits =
            |chart: &Chart| FLOWS.iter().any(|&flow| chart.draw(flow).width() <= WIDEST_PICTURE);
        let chart = is_small.then(|| diagram.chart(&path)).filter(fits);
        let mut summary = summary(whole, evidence.is_whole);
        let (chart, edges): (_, Vec<usize>) = match chart {
            Some(chart) => (chart, (0..whole.edges.len()).collect()),
            None if path.is_empty() => {
                return vec![Block::Text(summary + " It is too large to draw.")];
            }
            None => {
                summary += " It is too large to draw, so only the path's part of it is shown.";
                let mut edges: Vec<usize> = path.iter().map(|(_, step)| step.edge).collect();
                edges.sort_unstable();
                edges.dedup();
                (diagram.excerpt(&path), edges)
            }
        };
        let table = (!edges.is_empty()).then(|| edge_table(&diagram, &edges));
        let pictures = FLOWS.map(|flow| chart.draw(flow)).into();
        vec![Block::Text(summary), Block::Figure { pictures, caption: caption(whole), table }]
    }

    pub(super) fn path(&self) -> Vec<Block> {
        let (Evidence { word, last_satisfiable, .. }, bound) =
            (self.story.evidence, self.story.bound);
        let Some(word) = word else { return self.no_path() };
        let mut text = match last_satisfiable {
            None => format!(
                "The search found a path whose constraints hold together at the instants 0..{bound}, \
                 and which goes on into an accepting component."
            ),
            Some(last) => format!(
                "Every path to an accepting component fails on its constraints by instant {}. This \
                 one lasts as long as any: up to instant {last} it has values.",
                last + 1
            ),
        };
        if last_satisfiable.is_none() {
            text += &format!(
                " After instant {} its letters repeat from instant {}.",
                word.items.len() - 1,
                word.loop_start
            );
        }
        let end = last_satisfiable.map_or(word.items.len(), |last| last + 2);
        if self.window.start > 0 || self.window.end < end {
            text += &format!(
                " Only the instants {}..{} of 0..{} are shown.",
                self.window.start,
                self.window.end - 1,
                end - 1
            );
        }
        let columns = if last_satisfiable.is_some() { 3 } else { 4 };
        let mut table = Table::new(&["instant", "edge", "label", "letter"][..columns], []);
        for instant in self.window.clone() {
            let edge = self.ends(instant).map(|[source, target]| format!("{source}→{target}"));
            let mut cells = vec![
                instant.to_string(),
                edge.unwrap_or_default(),
                self.edge_label(instant),
                self.letter(instant),
            ];
            cells.truncate(columns);
            table.rows.push(Row { instant: Some(instant), cells });
        }
        vec![Block::Text(text), Block::Table(table)]
    }

    fn no_path(&self) -> Vec<Block> {
        let evidence = self.story.evidence;
        let text = match &evidence.automaton {
            Some(whole) if whole.states.is_empty() => return Vec::new(),
            _ if self.is_undecided() => {
                "The search ended before it found a path or ruled out all of them."
            }
            _ if evidence.is_empty => {
                "The search found that no accepting component can be reached over letters that have values."
            }
            _ => {
                "The search rejected every path, but a limit was reached before one could be picked to show."
            }
        };
        vec![Block::Text(text.to_owned())]
    }

    /// What the page says at each step.
    pub(super) fn steps(&self) -> Vec<(usize, String)> {
        let rejected_at = self.story.evidence.last_satisfiable.map(|last| last + 1);
        let caption = |instant: usize| {
            let read =
                if rejected_at.is_some() { self.edge_label(instant) } else { self.letter(instant) };
            let step = match self.ends(instant) {
                Some([source, target]) if source == target => {
                    format!("State {source} reads {read} and stays.")
                }
                Some([source, target]) => {
                    format!("State {source} reads {read} and goes to state {target}.")
                }
                None => format!("The path reads {read}."),
            };
            match instant {
                _ if Some(instant) == rejected_at => step + " Now no values fit.",
                _ if instant > self.story.bound && self.has_constraints() => {
                    step + " This is after K, so the letter has values of its own."
                }
                _ => step,
            }
        };
        self.window.clone().map(|instant| (instant, caption(instant))).collect()
    }

    fn step(&self, instant: usize) -> Option<Move> {
        self.story.evidence.run.as_ref().map(|run| *run.at(instant))
    }

    fn ends(&self, instant: usize) -> Option<[usize; 2]> {
        let edge = &self.story.evidence.automaton.as_ref()?.edges[self.step(instant)?.edge];
        Some([edge.source, edge.target])
    }

    fn edge_label(&self, instant: usize) -> String {
        let literals = self.alphabet.literals(&self.story.evidence.needed(instant));
        if literals.is_empty() {
            "true".to_owned()
        } else {
            clipped(&literals.join(" & "), LABEL_LENGTH)
        }
    }

    pub(super) fn letter(&self, instant: usize) -> String {
        let truths = self.story.evidence.word.iter().flat_map(|word| word.at(instant));
        clipped(
            &self.alphabet.letter(&truths.copied().enumerate().collect::<Vec<_>>()),
            LABEL_LENGTH,
        )
    }
}

fn summary(whole: &Explicit, is_whole: bool) -> String {
    if !is_whole {
        "The solver visits only as much of the automaton as it needs.".to_owned()
    } else if whole.states.is_empty() {
        "The automaton is empty. Once the edges whose constraints contradict each other are gone, \
         no accepting component can be reached, so K plays no part."
            .to_owned()
    } else {
        format!(
            "The automaton accepts the words of letters that satisfy the formula. Reduced, it has {}, \
             {} and {}, and starts in state 0.",
            counted(whole.states.len(), "state"),
            counted(whole.edges.len(), "edge"),
            counted(whole.accepting_components(), "accepting strongly connected component")
        )
    }
}

fn caption(whole: &Explicit) -> String {
    let condition = match whole.sets {
        _ if whole.states.is_empty() => return String::new(),
        Some(_) => "each numbered mark",
        None => "a double circle",
    };
    format!(
        "Accepting components are green. A run accepts if it passes {condition} infinitely often."
    )
}

fn edge_table(diagram: &Diagram, edges: &[usize]) -> Table {
    let whole = &diagram.whole;
    let row = |&edge: &usize| {
        let edge = &whole.edges[edge];
        let remark = match whole.states[edge.source] {
            state if state.accepting => "from an accepting state",
            state
                if state.component.is_some()
                    && state.component == whole.states[edge.target].component =>
            {
                "in an accepting component"
            }
            _ => "",
        };
        let label = clipped(&diagram.label(edge), LABEL_LENGTH) + &marks_suffix(&edge.marks);
        vec![format!("{}→{}", edge.source, edge.target), label, remark.to_owned()]
    };
    let label = if whole.sets.is_some() { "label {acceptance marks}" } else { "label" };
    Table::new(&["edge", label], abridged(edges.iter().map(row).collect()))
}

//! The picture of an automaton.

use super::layout::{self, Disc, ENTRY, LOOP_HEIGHT, RADIUS, Route, Wire};
use super::svg::{Canvas, LINE, Picture, instant_classes, text_width};
use super::{Point, Size};

const MARK_WIDTH: f64 = 19.0;
/// Between a label and its edge.
const LABEL_LIFT: f64 = 3.0;

/// A state. The first one has the entry arrow, and reaches all the others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub name: String,
    pub in_accepting_component: bool,
    pub ringed: bool,
    /// The instants at which the run is here.
    pub instants: Vec<usize>,
}

/// One way to take an edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alternative {
    pub lines: Vec<String>,
    pub marks: Vec<usize>,
    /// The instants at which the run takes it.
    pub instants: Vec<usize>,
}

/// All the edges from one state to another.
#[derive(Clone, Debug)]
pub(crate) struct Arc {
    pub source: usize,
    pub target: usize,
    pub in_accepting_component: bool,
    pub alternatives: Vec<Alternative>,
}

impl Alternative {
    fn marks_width(&self) -> f64 {
        self.marks.len() as f64 * MARK_WIDTH
    }

    /// The marks stand after the last line.
    fn width(&self) -> f64 {
        let last = self.lines.last().map_or(0.0, |line| text_width(line)) + self.marks_width();
        self.lines.iter().map(|line| text_width(line)).fold(last, f64::max)
    }
}

impl Arc {
    pub(super) fn wire(&self) -> Wire {
        let lines: usize =
            self.alternatives.iter().map(|alternative| alternative.lines.len()).sum();
        let width = self.alternatives.iter().map(Alternative::width).fold(0.0, f64::max);
        let label = Size { width: width + 4.0, height: lines as f64 * LINE + LABEL_LIFT };
        Wire { source: self.source, target: self.target, label }
    }
}

pub(crate) fn draw_states(title: &str, nodes: &[Node], arcs: &[Arc]) -> Picture {
    let mut canvas = Canvas::default();
    if nodes.is_empty() {
        let notice = "no states: no word is accepted";
        let size = Size { width: text_width(notice) + 2.0 * LINE, height: 3.0 * LINE };
        canvas.text("quiet", Point { x: size.width / 2.0, y: size.height / 2.0 }, notice);
        return canvas.finish(size, title);
    }
    let wires: Vec<Wire> = arcs.iter().map(Arc::wire).collect();
    let layout = layout::lay_out(nodes.len(), &wires);
    let door = layout.states[0].entrance();
    let outside = door.moved(-ENTRY, 0.0);
    canvas.arrow(outside, door, |end| format!("M{outside}L{end}"));
    for ((arc, wire), route) in arcs.iter().zip(&wires).zip(&layout.routes) {
        let instants = arc.alternatives.iter().flat_map(|alternative| alternative.instants.clone());
        let class =
            format!("edge{}{}", tint(arc.in_accepting_component), instant_classes(instants));
        canvas.group(&class, |canvas| draw_edge(canvas, route, layout.states[arc.source]));
        draw_label(&mut canvas, arc, route.label.moved(0.0, LINE / 2.0 - wire.label.height));
    }
    for (node, &disc) in nodes.iter().zip(&layout.states) {
        draw_state(&mut canvas, node, disc);
    }
    canvas.finish(layout.size, title)
}

fn tint(in_accepting_component: bool) -> &'static str {
    if in_accepting_component { " accepting" } else { "" }
}

impl Disc {
    fn entrance(self) -> Point {
        self.centre.moved(-RADIUS, 0.0)
    }
}

fn draw_state(canvas: &mut Canvas, node: &Node, disc: Disc) {
    let outline = |inset: f64| Size {
        width: 2.0 * (RADIUS - inset),
        height: 2.0 * (disc.half_height - inset),
    };
    let instants = instant_classes(node.instants.iter().copied());
    canvas.group(&format!("state{}{instants}", tint(node.in_accepting_component)), |canvas| {
        canvas.pill("shape", disc.centre, outline(0.0));
        if node.ringed {
            canvas.pill("shape", disc.centre, outline(4.5));
        }
        canvas.text("name", disc.centre, &node.name);
    });
}

fn draw_edge(canvas: &mut Canvas, route: &Route, source: Disc) {
    let [start, ref middle @ .., tip] = route.points[..] else {
        let top = source.centre.moved(0.0, -source.half_height);
        let (start, tip) = (top.moved(-8.0, 1.6), top.moved(8.0, 1.6));
        let [out, back] = [-26.0, 26.0].map(|side| top.moved(side, -LOOP_HEIGHT * 1.3));
        return canvas.arrow(back, tip, |end| format!("M{start}C{out} {back} {end}"));
    };
    canvas.arrow(middle.last().copied().unwrap_or(start), tip, |end| {
        let (mut outline, mut from) = (format!("M{start}"), start);
        for &to in middle.iter().chain([&end]) {
            let half = (to.x - from.x) / 2.0;
            outline += &if (to.y - from.y).abs() < 0.05 {
                format!("L{to}")
            } else {
                format!("C{} {} {to}", from.moved(half, 0.0), to.moved(-half, 0.0))
            };
            from = to;
        }
        outline
    });
}

/// `first` is the middle of the first line.
fn draw_label(canvas: &mut Canvas, arc: &Arc, first: Point) {
    let mut middle = first;
    for alternative in &arc.alternatives {
        let class = format!("label{}", instant_classes(alternative.instants.iter().copied()));
        canvas.group(&class, |canvas| {
            let Some((last, earlier)) = alternative.lines.split_last() else { return };
            for line in earlier {
                canvas.text("cube", middle, line);
                middle.y += LINE;
            }
            let centre = middle.moved(-alternative.marks_width() / 2.0, 0.0);
            canvas.text("cube", centre, last);
            for (place, mark) in alternative.marks.iter().enumerate() {
                let at = centre
                    .moved(text_width(last) / 2.0 + 3.0 + (place as f64 + 0.5) * MARK_WIDTH, 0.0);
                canvas.pill("mark", at, Size { width: 16.0, height: 16.0 });
                canvas.text("mark", at.moved(0.0, -0.5), &mark.to_string());
            }
            middle.y += LINE;
        });
    }
}

//! The picture of an automaton.

use super::layout::{self, Disc, ENTRY, LOOP_HEIGHT, RADIUS, Wire};
use super::svg::{Canvas, LINE, Picture, instant_classes, text_width};
use super::{Point, Size};

const MARK_WIDTH: f64 = 19.0;
/// Between a label and its edge.
const LABEL_LIFT: f64 = 3.0;
const LABEL_SIDE: f64 = 5.0;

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
    fn label_size(&self) -> Size {
        let lines: usize =
            self.alternatives.iter().map(|alternative| alternative.lines.len()).sum();
        let width = self.alternatives.iter().map(Alternative::width).fold(0.0, f64::max);
        Size { width: width + 2.0 * LABEL_SIDE, height: lines as f64 * LINE + LABEL_LIFT }
    }
}

/// An automaton that is ready to be drawn.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub title: String,
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
}

/// The way that edges mostly lead. A layout always runs across, and is mirrored to run down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Across,
    Down,
}

impl Flow {
    /// A label beside its edge needs more room on its far side, or it seems to belong to the next edge.
    fn far_side(self) -> f64 {
        if self == Flow::Down { 18.0 } else { 0.0 }
    }

    fn slot(self, label: Size) -> Size {
        self.size(Size { width: label.width + self.far_side(), ..label })
    }

    fn point(self, Point { x, y }: Point) -> Point {
        if self == Flow::Down { Point { x: y, y: x } } else { Point { x, y } }
    }

    fn size(self, Size { width, height }: Size) -> Size {
        let Point { x: width, y: height } = self.point(Point { x: width, y: height });
        Size { width, height }
    }
}

impl Chart {
    pub fn draw(&self, flow: Flow) -> Picture {
        let mut canvas = Canvas::default();
        if self.nodes.is_empty() {
            let notice = "no states: no word is accepted";
            let size = Size { width: text_width(notice) + 2.0 * LINE, height: 3.0 * LINE };
            canvas.text("quiet", Point { x: size.width / 2.0, y: size.height / 2.0 }, notice);
            return canvas.finish(size, &self.title);
        }
        let wire = |arc: &Arc| Wire {
            source: arc.source,
            target: arc.target,
            label: flow.slot(arc.label_size()),
        };
        let wires: Vec<Wire> = self.arcs.iter().map(wire).collect();
        let layout = layout::lay_out(self.nodes.len(), &wires);
        let [outside, door] = [ENTRY, 0.0]
            .map(|before| flow.point(layout.states[0].centre.moved(-RADIUS - before, 0.0)));
        canvas.arrow(outside, door, |end| format!("M{outside}L{end}"));
        for (arc, route) in self.arcs.iter().zip(&layout.routes) {
            let instants =
                arc.alternatives.iter().flat_map(|alternative| alternative.instants.clone());
            let class =
                format!("edge{}{}", tint(arc.in_accepting_component), instant_classes(instants));
            canvas.group(&class, |canvas| match route.points[..] {
                [start, ref middle @ .., tip] => draw_edge(canvas, flow, start, middle, tip),
                _ => draw_loop(canvas, flow, layout.states[arc.source]),
            });
            let first_line = flow
                .point(route.label.centre)
                .moved(flow.far_side() / 2.0, (LINE - arc.label_size().height) / 2.0);
            draw_label(&mut canvas, arc, first_line);
        }
        for (node, &disc) in self.nodes.iter().zip(&layout.states) {
            draw_state(&mut canvas, flow, node, disc);
        }
        canvas.finish(flow.size(layout.size), &self.title)
    }
}

fn tint(in_accepting_component: bool) -> &'static str {
    if in_accepting_component { " accepting" } else { "" }
}

fn draw_state(canvas: &mut Canvas, flow: Flow, node: &Node, disc: Disc) {
    let outline = |inset: f64| {
        flow.size(Size { width: 2.0 * (RADIUS - inset), height: 2.0 * (disc.half_height - inset) })
    };
    let (centre, instants) =
        (flow.point(disc.centre), instant_classes(node.instants.iter().copied()));
    canvas.group(&format!("state{}{instants}", tint(node.in_accepting_component)), |canvas| {
        canvas.pill("shape", centre, outline(0.0));
        if node.ringed {
            canvas.pill("shape", centre, outline(4.5));
        }
        canvas.text("name", centre, &node.name);
    });
}

fn draw_loop(canvas: &mut Canvas, flow: Flow, state: Disc) {
    let place =
        |side: f64, rise: f64| flow.point(state.centre.moved(side, -state.half_height - rise));
    let [start, tip] = [-8.0, 8.0].map(|side| place(side, -1.6));
    let [out, back] = [-26.0, 26.0].map(|side| place(side, LOOP_HEIGHT * 1.3));
    canvas.arrow(back, tip, |end| format!("M{start}C{out} {back} {end}"));
}

fn draw_edge(canvas: &mut Canvas, flow: Flow, start: Point, middle: &[Point], tip: Point) {
    canvas.arrow(flow.point(middle.last().copied().unwrap_or(start)), flow.point(tip), |end| {
        let (mut outline, mut from) = (format!("M{}", flow.point(start)), start);
        for &to in middle.iter().chain([&flow.point(end)]) {
            let half = (to.x - from.x) / 2.0;
            let [out, back, end] =
                [from.moved(half, 0.0), to.moved(-half, 0.0), to].map(|point| flow.point(point));
            let is_level = (to.y - from.y).abs() < 0.05;
            outline += &if is_level { format!("L{end}") } else { format!("C{out} {back} {end}") };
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

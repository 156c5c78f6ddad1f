//! A layered layout from left to right (Sugiyama, Tagawa and Toda), in which labels cannot collide.
//!
//! Columns of states alternate with columns of labels. An edge has a level lane of its own in every
//! column that it crosses, with its label on one of them, and bends only in the gaps between
//! columns. A state's slot has room above it for its loop and the loop's label.

use super::placement::{self, Link, Slot};
use super::{Point, Rectangle, Size};

/// The radius of a state. One with many edges grows taller, to keep their ends apart.
pub(super) const RADIUS: f64 = 21.0;
/// How far a loop rises above its state.
pub(super) const LOOP_HEIGHT: f64 = 32.0;
const PORT_SPACING: f64 = 13.0;
/// How far below the top of a state its first edge may attach.
const PORT_INSET: f64 = 8.0;
const LEAST_GAP: f64 = 22.0;
const MARGIN: f64 = 10.0;
/// Room for the arrow into the initial state.
pub(super) const ENTRY: f64 = 28.0;

/// An edge to place. There is at most one for each source and target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    pub source: usize,
    pub target: usize,
    pub label: Size,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub centre: Point,
    pub half_height: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Route {
    /// From source to target, with a level tangent at each; empty for a loop.
    pub points: Vec<Point>,
    pub label: Rectangle,
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub size: Size,
    pub states: Vec<Disc>,
    pub routes: Vec<Route>,
}

/// Places `states` states, of which 0 is initial and reaches all the others.
pub(super) fn lay_out(states: usize, wires: &[Wire]) -> Layout {
    let mut grid = Grid::new(states, wires);
    placement::arrange(&mut grid.slots, &mut grid.links, PORT_SPACING);
    let top = grid.slots.iter().map(|slot| slot.y - slot.above).fold(f64::MAX, f64::min);
    grid.slots.iter_mut().for_each(|slot| slot.y += MARGIN - top);
    let columns = grid.columns();
    let disc = |slot: &Slot| Disc {
        centre: Point { x: columns[slot.column].middle(), y: slot.y },
        half_height: slot.below,
    };
    let discs: Vec<Disc> = grid.slots[..states].iter().map(disc).collect();
    let routes = wires.iter().zip(&grid.chains).map(|(wire, chain)| match chain {
        Some(chain) => grid.route(chain, &columns, &discs),
        None => {
            let Disc { centre, half_height } = discs[wire.source];
            let centre = centre.moved(0.0, -half_height - LOOP_HEIGHT - wire.label.height / 2.0);
            Route { points: Vec::new(), label: Rectangle { centre, size: wire.label } }
        }
    });
    let bottom = grid.slots.iter().map(|slot| slot.y + slot.below).fold(0.0, f64::max);
    let right = columns.last().map_or(0.0, |column| column.right);
    let size = Size { width: right + MARGIN, height: bottom + MARGIN };
    Layout { size, routes: routes.collect(), states: discs }
}

/// The layer of each state: the longest path to it, once depth-first search has cut every cycle.
fn layers(states: usize, wires: &[Wire]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); states];
    wires.iter().rev().for_each(|wire| successors[wire.source].push(wire.target));
    let mut unvisited = successors.clone();
    let (mut stack, mut seen, mut finished) = (vec![0], vec![false; states], Vec::new());
    while let Some(&state) = stack.last() {
        seen[state] = true;
        match unvisited[state].pop() {
            Some(next) if !seen[next] => stack.push(next),
            Some(_) => {}
            None => finished.extend(stack.pop()),
        }
    }
    let (mut layers, mut placed) = (vec![0; states], vec![false; states]);
    for &state in finished.iter().rev() {
        placed[state] = true;
        for &next in successors[state].iter().filter(|&&next| !placed[next]) {
            layers[next] = layers[next].max(layers[state] + 1);
        }
    }
    layers
}

/// The links of one edge from left to right, and the lane that bears its label.
struct Chain {
    links: std::ops::Range<usize>,
    labelled: usize,
    backward: bool,
}

#[derive(Clone, Copy)]
struct Column {
    left: f64,
    right: f64,
}

impl Column {
    fn middle(self) -> f64 {
        (self.left + self.right) / 2.0
    }
}

/// The slots of the states, followed by those of the lanes.
struct Grid {
    slots: Vec<Slot>,
    links: Vec<Link>,
    chains: Vec<Option<Chain>>,
}

impl Grid {
    fn new(states: usize, wires: &[Wire]) -> Grid {
        let slots = layers(states, wires).iter().map(|layer| Slot::empty(2 * layer)).collect();
        let mut grid = Grid { slots, links: Vec::new(), chains: Vec::new() };
        for wire in wires {
            let chain = (wire.source != wire.target).then(|| grid.add_chain(wire));
            grid.chains.push(chain);
        }
        let mut ports = vec![[0_usize; 2]; grid.slots.len()];
        for link in &grid.links {
            ports[link.slots[0]][1] += 1;
            ports[link.slots[1]][0] += 1;
        }
        for (slot, [left, right]) in grid.slots[..states].iter_mut().zip(ports) {
            let spread = left.max(right).saturating_sub(1) as f64 * PORT_SPACING;
            slot.below = RADIUS.max(spread / 2.0 + PORT_INSET);
            (slot.above, slot.width) = (slot.below, 2.0 * RADIUS + 24.0);
        }
        for wire in wires.iter().filter(|wire| wire.source == wire.target) {
            let slot = &mut grid.slots[wire.source];
            slot.above += LOOP_HEIGHT + wire.label.height;
            slot.width = slot.width.max(wire.label.width);
        }
        grid
    }

    fn add_chain(&mut self, wire: &Wire) -> Chain {
        let backward = self.slots[wire.source].column > self.slots[wire.target].column;
        let (left, right) =
            if backward { (wire.target, wire.source) } else { (wire.source, wire.target) };
        let lanes = self.slots[left].column + 1..self.slots[right].column;
        let first_lane = self.slots.len();
        self.slots.extend(lanes.map(Slot::empty));
        // Next to the source, where the eye looks for the choices of a state.
        let labelled = if backward { self.slots.len() - 1 } else { first_lane };
        (self.slots[labelled].width, self.slots[labelled].above) =
            (wire.label.width, wire.label.height);
        let stops: Vec<usize> =
            [left].into_iter().chain(first_lane..self.slots.len()).chain([right]).collect();
        let first_link = self.links.len();
        self.links.extend(
            stops.windows(2).map(|pair| Link { slots: [pair[0], pair[1]], ports: [0.0; 2] }),
        );
        Chain { links: first_link..self.links.len(), labelled, backward }
    }

    /// A gap is wider where an edge has far to climb in it.
    fn columns(&self) -> Vec<Column> {
        let count = self.slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
        let (mut widths, mut gaps) = (vec![0.0_f64; count], vec![LEAST_GAP; count]);
        for slot in &self.slots {
            widths[slot.column] = widths[slot.column].max(slot.width);
        }
        for link in &self.links {
            let climb = (link.height(&self.slots, 0) - link.height(&self.slots, 1)).abs();
            let gap = &mut gaps[self.slots[link.slots[0]].column];
            *gap = gap.max(5.0 * climb.sqrt());
        }
        let mut left = MARGIN + (ENTRY + RADIUS - widths[0] / 2.0).max(0.0);
        let column = |(width, gap): (f64, f64)| {
            let column = Column { left, right: left + width };
            left += width + gap;
            column
        };
        widths.into_iter().zip(gaps).map(column).collect()
    }

    fn route(&self, chain: &Chain, columns: &[Column], discs: &[Disc]) -> Route {
        let mut points = Vec::new();
        for link in &self.links[chain.links.clone()] {
            let [from, to] = [0, 1].map(|end| link.height(&self.slots, end));
            let column = self.slots[link.slots[0]].column;
            points.extend(discs.get(link.slots[0]).map(|disc| disc.rim(from, 1.0)));
            points.push(Point { x: columns[column].right, y: from });
            points.push(Point { x: columns[column + 1].left, y: to });
            points.extend(discs.get(link.slots[1]).map(|disc| disc.rim(to, -1.0)));
        }
        if chain.backward {
            points.reverse();
        }
        let lane = &self.slots[chain.labelled];
        let centre = Point { x: columns[lane.column].middle(), y: lane.y - lane.above / 2.0 };
        Route { points, label: Rectangle::around(centre, lane.width, lane.above) }
    }
}

impl Disc {
    /// The point of the outline at height `y`, on the right for `side` 1 and the left for -1.
    fn rim(&self, y: f64, side: f64) -> Point {
        let into_cap = ((y - self.centre.y).abs() - (self.half_height - RADIUS)).max(0.0);
        Point { x: self.centre.x + side * (RADIUS * RADIUS - into_cap * into_cap).sqrt(), y }
    }
}

use fastrand::Rng;

use super::layout::{Layout, RADIUS, Wire, lay_out};
use super::*;

/// Edges that reach every state from state 0, and as many more at random.
fn random_wires(rng: &mut Rng, states: usize) -> Vec<Wire> {
    let mut pairs: Vec<(usize, usize)> =
        (1..states).map(|state| (rng.usize(..state), state)).collect();
    pairs.extend((0..rng.usize(..3 * states)).map(|_| (rng.usize(..states), rng.usize(..states))));
    pairs.sort_unstable();
    pairs.dedup();
    let mut side = |most| f64::from(rng.u32(10..most));
    let wire = |(source, target)| Wire {
        source,
        target,
        label: Size { width: side(200), height: side(90) },
    };
    pairs.into_iter().map(wire).collect()
}

/// Every label and state, a little smaller so that touching is allowed.
fn boxes(layout: &Layout) -> Vec<Rectangle> {
    let states = layout
        .states
        .iter()
        .map(|disc| Rectangle::around(disc.centre, 2.0 * RADIUS, 2.0 * disc.half_height));
    let all = layout.routes.iter().map(|route| route.label).chain(states);
    all.map(|Rectangle { centre, size }| {
        Rectangle::around(centre, size.width - 0.1, size.height - 0.1)
    })
    .collect()
}

fn assert_apart(boxes: &[Rectangle], seed: u64) {
    for (at, one) in boxes.iter().enumerate() {
        assert!(!boxes[..at].iter().any(|other| one.meets(*other)), "seed {seed}: {one:?}");
    }
}

#[test]
fn nothing_in_an_automaton_overlaps_or_is_cut_off() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let states = rng.usize(1..8);
        let wires = random_wires(&mut rng, states);
        let layout = lay_out(states, &wires);
        let boxes = boxes(&layout);
        assert_apart(&boxes, seed);
        let Size { width, height } = layout.size;
        let page = Rectangle::around(Point { x: width / 2.0, y: height / 2.0 }, width, height);
        for Rectangle { centre, size } in &boxes {
            assert!(
                [-0.5, 0.5]
                    .iter()
                    .all(|side| page.contains(centre.moved(side * size.width, side * size.height)))
            );
        }
        for (wire, route) in wires.iter().zip(&layout.routes) {
            let ends = [wire.source, wire.target].map(|state| wires.len() + state);
            for piece in route.points.windows(2) {
                // A piece stays within the box that its ends span.
                let (right, down) = (piece[1].x - piece[0].x, piece[1].y - piece[0].y);
                let swept = Rectangle::around(
                    piece[0].moved(right / 2.0, down / 2.0),
                    right.abs(),
                    down.abs(),
                );
                let hit = (0..boxes.len()).find(|at| !ends.contains(at) && boxes[*at].meets(swept));
                assert!(
                    hit.is_none() && page.contains(piece[1]),
                    "seed {seed}: {wire:?} meets {hit:?}"
                );
            }
        }
    }
}

#[test]
fn no_label_of_a_constraint_graph_covers_a_cell_or_another_label() {
    let (mut drawn, mut asked) = (0, 0);
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let mut constraint = |_| {
            let mut cell = || Cell { row: rng.usize(..3), shift: rng.i64(-1..=2) };
            let (tail, head) = (cell(), cell());
            let instances =
                (0..3).map(|instant| Instance { instant, holds: true, in_conflict: false });
            let arrow = (tail != head).then(|| Arrow { tail, head, label: "+1 <".to_owned() });
            Constraint { text: "a".to_owned(), arrow, instances: instances.collect() }
        };
        let constraints: Vec<Constraint> = (0..5).map(&mut constraint).collect();
        let rows = vec![("x".to_owned(), vec!["10".to_owned(); 6]); 3];
        let grid = Grid { columns: -1..5, rows, letters: Vec::new(), constraints };
        let (frame, routes) = grid.arrange();
        let labels = routes.iter().flatten().flatten().map(|curve| curve.label);
        assert_apart(&labels.chain(frame.cells()).collect::<Vec<_>>(), seed);
        drawn += routes.iter().flatten().count();
        asked += grid.constraints.iter().filter(|constraint| constraint.arrow.is_some()).count();
    }
    assert!(10 * drawn > 9 * asked, "only {drawn} of {asked} constraints became arrows");
}

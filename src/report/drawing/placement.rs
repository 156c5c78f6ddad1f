//! The order and height of the slots in each column: few crossings first, then straight edges.

/// The clear space between two slots of a column.
const CLEARANCE: f64 = 14.0;
const ORDERING_SWEEPS: usize = 12;
const STRAIGHTENING_SWEEPS: usize = 120;

/// The room that a state or a lane takes up around its own height `y`.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub column: usize,
    pub width: f64,
    pub above: f64,
    pub below: f64,
    pub y: f64,
}

impl Slot {
    pub fn empty(column: usize) -> Slot {
        Slot { column, width: 0.0, above: 0.0, below: 0.0, y: 0.0 }
    }
}

/// A piece of an edge, from a slot to one in the next column.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub slots: [usize; 2],
    /// How far below each slot's `y` it attaches.
    pub ports: [f64; 2],
}

impl Link {
    pub fn height(&self, slots: &[Slot], end: usize) -> f64 {
        slots[self.slots[end]].y + self.ports[end]
    }
}

/// For each slot, the links that start there and the links that end there.
type Incidence = Vec<[Vec<usize>; 2]>;

/// Sets the `y` of every slot and the `ports` of every link.
pub(super) fn arrange(slots: &mut [Slot], links: &mut [Link], port_spacing: f64) {
    let mut incidence: Incidence = vec![Default::default(); slots.len()];
    for (at, link) in links.iter().enumerate() {
        (0..2).for_each(|end| incidence[link.slots[end]][end].push(at));
    }
    let mut columns = vec![Vec::new(); slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
    slots.iter().enumerate().for_each(|(at, slot)| columns[slot.column].push(at));
    let ranks = order(&mut columns, links, &incidence);
    for sides in &mut incidence {
        for (end, side) in sides.iter_mut().enumerate() {
            side.sort_by_key(|&link| ranks[links[link].slots[1 - end]]);
            for (place, &link) in side.iter().enumerate() {
                links[link].ports[end] =
                    (place as f64 - (side.len() - 1) as f64 / 2.0) * port_spacing;
            }
        }
    }
    for sweep in 0..STRAIGHTENING_SWEEPS {
        // Shrinking the tolerance turns least squares into least distances, which are often zero.
        let tolerance = 200.0 * 0.93_f64.powi(sweep as i32);
        for column in &columns {
            let pulls =
                column.iter().map(|&slot| pull(slots, links, &incidence[slot], slot, tolerance));
            let pulls: Vec<Pull> = pulls.collect();
            settle(slots, column, &pulls);
        }
        columns.reverse();
    }
}

/// Sorts each column by the mean place of its neighbours, and gives each slot's place in the best
/// arrangement met.
fn order(columns: &mut Vec<Vec<usize>>, links: &[Link], incidence: &Incidence) -> Vec<usize> {
    let mut ranks = vec![0; incidence.len()];
    let rank = |ranks: &mut [usize], column: &[usize]| {
        column.iter().enumerate().for_each(|(place, &slot)| ranks[slot] = place);
    };
    columns.iter().for_each(|column| rank(&mut ranks, column));
    let mut best = (usize::MAX, columns.clone(), ranks.clone());
    for sweep in 0..ORDERING_SWEEPS {
        let end = 1 - sweep % 2;
        for step in 0..columns.len() {
            let at = if end == 1 { step } else { columns.len() - 1 - step };
            let mean = |slot: usize| match &incidence[slot][end][..] {
                [] => ranks[slot] as f64,
                side => {
                    let places = side.iter().map(|&link| ranks[links[link].slots[1 - end]]);
                    places.sum::<usize>() as f64 / side.len() as f64
                }
            };
            columns[at].sort_by(|&one, &other| mean(one).total_cmp(&mean(other)));
            rank(&mut ranks, &columns[at]);
        }
        let count = columns.iter().map(|column| crossings(column, links, incidence, &ranks)).sum();
        if count < best.0 {
            best = (count, columns.clone(), ranks.clone());
        }
    }
    *columns = best.1;
    best.2
}

/// The crossings in the gap to the right of `column`.
fn crossings(column: &[usize], links: &[Link], incidence: &Incidence, ranks: &[usize]) -> usize {
    let mut higher_up: Vec<usize> = Vec::new();
    let mut count = 0;
    for &slot in column {
        let ends = incidence[slot][0].iter().map(|&link| ranks[links[link].slots[1]]);
        let ending_lower = |end| higher_up.len() - higher_up.partition_point(|&other| other <= end);
        count += ends.clone().map(ending_lower).sum::<usize>();
        for end in ends {
            higher_up.insert(higher_up.partition_point(|&other| other <= end), end);
        }
    }
    count
}

/// A weighted wish for a height.
#[derive(Clone, Copy, Default)]
struct Pull {
    weight: f64,
    moment: f64,
}

impl Pull {
    fn height(self) -> f64 {
        self.moment / self.weight
    }
}

fn pull(
    slots: &[Slot],
    links: &[Link],
    sides: &[Vec<usize>; 2],
    slot: usize,
    tolerance: f64,
) -> Pull {
    let mut pull = Pull { weight: f64::EPSILON, moment: 0.0 };
    for (end, side) in sides.iter().enumerate() {
        for link in side.iter().map(|&link| &links[link]) {
            let wish = link.height(slots, 1 - end) - link.ports[end];
            // The two sides differ a little, so that a lane lines up with one and not with neither.
            let weight = (1.0 + 0.3 * end as f64) / ((wish - slots[slot].y).abs() + tolerance);
            pull = Pull { weight: pull.weight + weight, moment: pull.moment + weight * wish };
        }
    }
    pull
}

/// Moves the slots of a column as near to their wishes as their order and sizes allow, by pooling
/// neighbours that would collide.
fn settle(slots: &mut [Slot], column: &[usize], pulls: &[Pull]) {
    let mut offsets = Vec::new();
    let mut pools: Vec<(usize, Pull)> = Vec::new();
    let mut bottom = 0.0;
    for (place, (&slot, pull)) in column.iter().zip(pulls).enumerate() {
        let offset = bottom + slots[slot].above;
        bottom = offset + slots[slot].below + CLEARANCE;
        offsets.push(offset);
        let mut pool = (place, Pull { moment: pull.moment - pull.weight * offset, ..*pull });
        while let Some((first, above)) = pools.pop_if(|(_, above)| above.height() > pool.1.height())
        {
            let (weight, moment) = (above.weight + pool.1.weight, above.moment + pool.1.moment);
            pool = (first, Pull { weight, moment });
        }
        pools.push(pool);
    }
    let mut end = column.len();
    for (first, pull) in pools.into_iter().rev() {
        (first..end).for_each(|place| slots[column[place]].y = pull.height() + offsets[place]);
        end = first;
    }
}

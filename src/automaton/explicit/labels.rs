//! Sets of letters as reduced ordered decision diagrams (Bryant), so equal sets have equal ids.
//!
//! Recursion goes one level for each symbol of the alphabet, whose size the caller limits.

use hashbrown::HashMap;

/// A conjunction of symbols, by position in the alphabet, each with its truth value.
pub(crate) type Cube = Vec<(usize, bool)>;

/// Past this many remembered results the tables stop growing and [`Labels::overflowed`] is set.
const MAX_ENTRIES: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Label(u32);

impl Label {
    pub const NONE: Label = Label(0);
    pub const ALL: Label = Label(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Decision {
    symbol: usize,
    cases: [Label; 2],
}

pub(super) struct Labels {
    decisions: Vec<Decision>,
    ids: HashMap<Decision, Label>,
    choices: HashMap<[Label; 3], Label>,
    cubes_made: usize,
}

impl Labels {
    pub fn new() -> Labels {
        let leaf = |label| Decision { symbol: usize::MAX, cases: [label; 2] };
        let decisions = vec![leaf(Label::NONE), leaf(Label::ALL)];
        Labels { decisions, ids: HashMap::new(), choices: HashMap::new(), cubes_made: 0 }
    }

    /// Whether the tables filled up. If so, every result since then is void.
    pub fn overflowed(&self) -> bool {
        self.choices.len() + self.cubes_made > MAX_ENTRIES
    }

    pub fn of_cube(&mut self, cube: &[(usize, bool)]) -> Label {
        cube.iter().rev().fold(Label::ALL, |rest, &(symbol, value)| {
            let cases = if value { [Label::NONE, Label::ALL] } else { [Label::ALL, Label::NONE] };
            let literal = self.decide(symbol, cases);
            self.and(literal, rest)
        })
    }

    pub fn and(&mut self, left: Label, right: Label) -> Label {
        self.choose(left, right, Label::NONE)
    }

    pub fn or(&mut self, left: Label, right: Label) -> Label {
        self.choose(left, Label::ALL, right)
    }

    pub fn without(&mut self, kept: Label, removed: Label) -> Label {
        self.choose(removed, Label::NONE, kept)
    }

    /// Prime cubes, none redundant, that cover `needed` and stay within `allowed`
    /// (Minato, "Fast generation of prime-irredundant covers from binary decision diagrams").
    pub fn cover(&mut self, needed: Label, allowed: Label) -> Vec<Cube> {
        let mut cubes = Vec::new();
        self.cover_below(&mut Vec::new(), needed, allowed, &mut cubes);
        cubes.sort_by_key(|cube: &Cube| {
            (cube.len(), cube.iter().map(|&(symbol, value)| (symbol, !value)).collect::<Vec<_>>())
        });
        cubes
    }

    fn cover_below(
        &mut self,
        prefix: &mut Cube,
        needed: Label,
        allowed: Label,
        cubes: &mut Vec<Cube>,
    ) -> Label {
        if needed == Label::NONE || self.overflowed() {
            return Label::NONE;
        }
        if allowed == Label::ALL {
            self.cubes_made += 1;
            cubes.push(prefix.clone());
            return Label::ALL;
        }
        let symbol = self.first_symbol([needed, allowed]);
        let (needed, allowed) = (self.cases(needed, symbol), self.cases(allowed, symbol));
        let covered = [0, 1].map(|case| {
            let only_here = self.without(needed[case], allowed[1 - case]);
            prefix.push((symbol, case == 1));
            let covered = self.cover_below(prefix, only_here, allowed[case], cubes);
            prefix.pop();
            covered
        });
        let [low, high] = [0, 1].map(|case| self.without(needed[case], covered[case]));
        let (left_over, in_both) = (self.or(low, high), self.and(allowed[0], allowed[1]));
        let shared = self.cover_below(prefix, left_over, in_both, cubes);
        let split = self.decide(symbol, covered);
        self.or(split, shared)
    }

    fn choose(&mut self, test: Label, then: Label, otherwise: Label) -> Label {
        let operands = [test, then, otherwise];
        match operands {
            [Label::ALL, ..] => return then,
            [Label::NONE, ..] => return otherwise,
            [_, Label::ALL, Label::NONE] => return test,
            _ if then == otherwise || self.overflowed() => return then,
            _ => {}
        }
        if let Some(&known) = self.choices.get(&operands) {
            return known;
        }
        let symbol = self.first_symbol(operands);
        let [test, then, otherwise] = operands.map(|label| self.cases(label, symbol));
        let cases = [0, 1].map(|case| self.choose(test[case], then[case], otherwise[case]));
        let label = self.decide(symbol, cases);
        self.choices.insert(operands, label);
        label
    }

    fn first_symbol<const N: usize>(&self, labels: [Label; N]) -> usize {
        labels
            .iter()
            .fold(usize::MAX, |first, label| first.min(self.decisions[label.0 as usize].symbol))
    }

    fn cases(&self, label: Label, symbol: usize) -> [Label; 2] {
        let decision = self.decisions[label.0 as usize];
        if decision.symbol == symbol { decision.cases } else { [label; 2] }
    }

    fn decide(&mut self, symbol: usize, cases: [Label; 2]) -> Label {
        if cases[0] == cases[1] {
            return cases[0];
        }
        let decision = Decision { symbol, cases };
        *self.ids.entry(decision).or_insert_with(|| {
            self.decisions.push(decision);
            Label(self.decisions.len() as u32 - 1)
        })
    }
}

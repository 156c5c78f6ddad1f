//! Bounded operators whose bounds are too large to write out.
//!
//! `hold U[from,to] goal` says that `goal` holds at some distance from `from` to `to`, and `hold`
//! from now until just before then. `S` is its mirror image, and every other bounded operator is
//! one of the two or its negation. In every question a window means what its chain of steps means.

use hashbrown::HashMap;

use super::{Binary, FormulaId, Formulas, Node, Unary};

/// The most steps in the chains of one formula.
pub(crate) const MAX_LINKS: u64 = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tense {
    Future,
    Past,
}

impl Tense {
    pub fn opposite(self) -> Tense {
        match self {
            Tense::Future => Tense::Past,
            Tense::Past => Tense::Future,
        }
    }

    /// The strong step to the neighbouring instant.
    pub fn step(self) -> Unary {
        match self {
            Tense::Future => Unary::Next,
            Tense::Past => Unary::Yesterday,
        }
    }
}

/// The distances `from..=to`, of which there is at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Window {
    pub from: u64,
    pub to: u64,
}

impl Window {
    /// The chain starts as `goal`. Each link turns it into `hold & X chain`, and a link that is
    /// true then into `goal | chain`.
    pub fn links(self) -> impl Iterator<Item = bool> {
        (0..self.to).rev().map(move |distance| distance >= self.from)
    }

    /// A window that the bounded question, up to the instant `last`, cannot tell from this one.
    /// Any `last + 2` instants in a row show all that a lasso or a path has to show.
    fn within_horizon(self, tense: Tense, last: u64) -> Window {
        let from = if tense == Tense::Past { self.from.min(last + 2) } else { self.from };
        Window { from, to: from + (self.to - self.from).min(last + 2) }
    }
}

/// The chains of a formula would have more than [`MAX_LINKS`] steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("bounded operators would have to be written out beyond the limit of {MAX_LINKS} steps")]
pub(crate) struct TooManyLinks;

impl Formulas {
    pub fn has_windows_in(&self, root: FormulaId) -> bool {
        let is_window = |part| matches!(self.node(part), Node::Window(..));
        self.has_windows() && self.subformulas(root).into_iter().any(is_window)
    }

    /// How many steps the chains of `root` have, in the bounded question if its K is given.
    pub fn links(&self, root: FormulaId, bound: Option<usize>) -> u64 {
        if !self.has_windows() {
            return 0;
        }
        let windows =
            self.subformulas(root).into_iter().filter_map(|part| self.window_of(part, bound));
        windows.fold(0, |links, window| links.saturating_add(window.to))
    }

    /// Whether the chains of `root` may be written out.
    pub fn chains_fit(&self, root: FormulaId) -> Result<(), TooManyLinks> {
        if self.links(root, None) <= MAX_LINKS { Ok(()) } else { Err(TooManyLinks) }
    }

    /// `root` with a chain for each window. With a `bound`, it serves the bounded question alone.
    pub fn with_chains(
        &mut self,
        root: FormulaId,
        bound: Option<usize>,
    ) -> Result<FormulaId, TooManyLinks> {
        match self.links(root, bound) {
            0 if !self.has_windows() => return Ok(root),
            0..=MAX_LINKS => {}
            _ => return Err(TooManyLinks),
        }
        let mut images: HashMap<FormulaId, FormulaId> = HashMap::new();
        for part in self.subformulas(root) {
            let node = self.node(part).with_operands(|operand| images[&operand]);
            let image = match (node, self.window_of(part, bound)) {
                (Node::Window(tense, _, hold, goal), Some(window)) => {
                    self.chain(tense, window, hold, goal)
                }
                _ => self.add(node),
            };
            images.insert(part, image);
        }
        Ok(images[&root])
    }

    pub fn chain(
        &mut self,
        tense: Tense,
        window: Window,
        hold: FormulaId,
        goal: FormulaId,
    ) -> FormulaId {
        let is_idle = self.node(hold) == Node::Constant(true);
        window.links().fold(goal, |rest, may_end| {
            let later = self.unary(tense.step(), rest);
            let wait = if is_idle { later } else { self.binary(Binary::And, hold, later) };
            if may_end { self.binary(Binary::Or, goal, wait) } else { wait }
        })
    }

    fn window_of(&self, formula: FormulaId, bound: Option<usize>) -> Option<Window> {
        let Node::Window(tense, window, ..) = self.node(formula) else { return None };
        let window = self.window(window);
        Some(bound.map_or(window, |bound| window.within_horizon(tense, bound as u64)))
    }
}

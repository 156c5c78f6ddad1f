//! The data of a witness.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Enumerations;
use crate::logic::{Number, Tail};

/// One row of numbers for each variable, by name.
pub(crate) type Rows = BTreeMap<String, Vec<Number>>;

/// A trace, or as much of one as its question asks for, in finite form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub(crate) shape: Shape,
    /// The instant of the first entry in each row of `values`: 0 or less.
    pub(crate) start: i64,
    /// The number of instants in each row of `props`.
    pub(crate) length: usize,
    pub(crate) props: BTreeMap<String, Vec<bool>>,
    /// Rows of one length, from `start` to an instant that depends on the shape.
    pub(crate) values: Rows,
    pub(crate) enumerations: Enumerations,
    /// In the order in which they open. With any, `length` and the rows count columns, each of
    /// which stands for many instants. Only infinite and finite traces and paths have them.
    pub(crate) stretches: Vec<Stretch>,
}

/// Columns that are gone through several times. They lie all in the stem or all in the loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub columns: Range<usize>,
    pub count: Number,
    /// What each repetition adds to a variable. A missing entry is zero.
    pub change: BTreeMap<String, Number>,
    /// The drifts of `count`, as a variable has them; empty if it is the same in every round.
    pub growth: Vec<Number>,
}

impl Stretch {
    pub fn change_of(&self, variable: &str) -> Number {
        self.change.get(variable).cloned().unwrap_or_default()
    }

    pub fn grows(&self) -> bool {
        self.growth.iter().any(|by| !by.is_zero())
    }
}

/// How a witness goes on after its last instant. Below, P is `length - loop_start`, and `ahead`
/// is the formula's look-ahead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// An infinite trace. Values reach to `length - 1`; from `loop_start` on, x(i + P) is x(i) plus
    /// the entry of `drift` for that position in the loop. A missing row is all zero.
    Lasso { loop_start: usize, drift: Rows },
    /// An infinite trace whose drift itself changes from round to round. Values reach to
    /// `length - 1`. With d₁, d₂, … the entries of `drifts` for one variable and loop position,
    /// a round takes x to x + d₁ and each dₙ to `rates[n]`·dₙ + dₙ₊₁, the last without that sum.
    /// The last gains `feedback[m]`·dₘ for each m instead. No rate or feedback is negative, and
    /// without feedback no rate is zero.
    Recurrence { loop_start: usize, rates: Vec<Number>, feedback: Vec<Number>, drifts: Vec<Rows> },
    /// A word whose letters repeat from `loop_start`, which is above `bound`. Values reach to
    /// `bound + ahead`. With a consistent tail, `windows` holds for each instant from `bound + 1`
    /// to `length - 1` values of its own, for the shifts from `start` to `ahead`.
    Partial { bound: usize, loop_start: usize, tail: Tail, windows: Vec<Rows> },
    /// The bounded question's lasso, with K = `length - 1`. Values reach to `K + 1 + ahead`.
    BoundedLasso { loop_start: usize },
    /// The bounded question's finite path, with K = `length - 1`. Values reach to `K + ahead`.
    BoundedPath,
    /// A finite trace. `start` is 0 and values reach to `length - 1`.
    Finite,
    /// A path through a model. Operators read as on a finite trace, but atoms are evaluated on
    /// values that reach from `start` to `length - 1 + ahead`.
    Path,
}

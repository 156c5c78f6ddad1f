//! The questions that can be asked of a formula.

/// What is asked of a formula. Every answer names the question that it answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// Does an infinite trace satisfy it?
    #[default]
    Infinite,
    /// Does an infinite word satisfy it whose constraints hold together at the instants `0..=bound`?
    Partial {
        /// The last instant whose constraints share one assignment of values.
        bound: usize,
        /// What is asked of the constraints after `bound`.
        tail: Tail,
    },
    /// Does a lasso or a finite path over the instants `0..=bound` satisfy it?
    Bounded {
        /// The last instant of the lasso or path, at least 1.
        bound: usize,
    },
    /// Does a finite, non-empty trace satisfy it?
    Finite,
}

impl Question {
    /// The question's name in reports: `infinite`, `partial`, `bounded` or `finite`.
    pub fn name(self) -> &'static str {
        match self {
            Question::Infinite => "infinite",
            Question::Partial { .. } => "partial",
            Question::Bounded { .. } => "bounded",
            Question::Finite => "finite",
        }
    }

    /// The bound K, if the question has one.
    pub fn bound(self) -> Option<usize> {
        match self {
            Question::Partial { bound, .. } | Question::Bounded { bound } => Some(bound),
            Question::Infinite | Question::Finite => None,
        }
    }
}

/// What the partial question asks of constraints after its bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tail {
    /// The constraints of each instant can hold together, with values of their own.
    #[default]
    Consistent,
    /// Nothing: in positive normal form, every arithmetic literal counts as true.
    Free,
}

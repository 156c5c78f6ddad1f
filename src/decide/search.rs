//! The searches that can be run alone.

/// One of the searches that otherwise race each other. Alone, it may end in `Unknown` where the
/// race would not, as it does on a question that it is not made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// The decidability proof as it stands: the automaton, its accepting components, and a
    /// consistent path to one of them.
    Construction,
    /// Unrolling into a lasso or a finite path, with values that repeat, drift or speed up.
    Unrolling,
    /// IC3, chained from one eventuality to the next as in rlive.
    Ic3,
    /// Guessed invariants for each control state, and rankings on the control graph.
    Invariants,
    /// k-induction.
    KInduction,
    /// The complete procedure for formulas that only compare values.
    OrderTypes,
    /// Stretches that repeat with a count.
    Acceleration,
}

impl Search {
    /// Every search.
    pub const ALL: &[Search] = {
        use Search::*;
        &[Construction, Unrolling, Ic3, Invariants, KInduction, OrderTypes, Acceleration]
    };

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Search::Construction => "construction",
            Search::Unrolling => "unrolling",
            Search::Ic3 => "ic3",
            Search::Invariants => "invariants",
            Search::KInduction => "k-induction",
            Search::OrderTypes => "order-types",
            Search::Acceleration => "acceleration",
        }
    }

    /// Whether an entrant of a race runs when this search is asked for. Nothing else looks at the
    /// bounded question's finite path, so that always does.
    pub(super) fn includes(self, entrant: &str) -> bool {
        self == Search::of_entrant(entrant) || entrant == "finite path"
    }

    /// The search that an entrant of a race belongs to.
    pub(super) fn of_entrant(name: &str) -> Search {
        match name {
            "components" | "cycles" | "path" | "growing K" => Search::Construction,
            "ic3" | "rlive" => Search::Ic3,
            "invariants" => Search::Invariants,
            "k-induction" => Search::KInduction,
            "order types" => Search::OrderTypes,
            _ if name.contains("acceleration") => Search::Acceleration,
            _ => Search::Unrolling,
        }
    }
}

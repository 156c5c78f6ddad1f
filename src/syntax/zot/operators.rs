//! Zot's operators and what each stands for, as its `trio-utils` package defines them.

use crate::logic::{Binary, Relation, Unary};
use crate::syntax::build::Arithmetic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Future,
    Past,
}

impl Direction {
    pub fn step(self) -> Unary {
        match self {
            Direction::Future => Unary::Next,
            Direction::Past => Unary::Yesterday,
        }
    }

    pub fn until(self) -> Binary {
        match self {
            Direction::Future => Binary::Until,
            Direction::Past => Binary::Since,
        }
    }

    pub fn sign(self) -> i32 {
        match self {
            Direction::Future => 1,
            Direction::Past => -1,
        }
    }
}

/// Which ends of its interval an operator includes: `i` in its suffix includes, `e` excludes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ends {
    pub near: bool,
    pub far: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    Proposition,
    Variable,
    /// `&&` or `||`, with any number of operands.
    Join(Binary),
    Unary(Unary),
    Binary(Binary),
    ImpliedBy,
    Compare(Relation),
    Differ,
    /// Zot's arithmetic on terms.
    Term(Arithmetic),
    /// Lisp's arithmetic, on numbers alone.
    Lisp(Arithmetic),
    /// Lisp's `1+` and `1-`.
    ByOne(Arithmetic),
    Step(Direction),
    /// `futr` and `past`, or without a direction `dist`.
    Distance(Option<Direction>),
    /// A unary operator that starts one step away.
    Strict(Direction, Unary),
    /// `alw` and `som`: a future operator joined to a past one.
    BothWays(Unary, Binary, Unary),
    Window(Direction, Binary, Ends),
    /// `nexttime` and `lasttime`.
    First(Direction, Ends),
    Until(Direction, Ends),
    UntilBetween(Direction),
    UntilAfter(Direction),
}

impl Operator {
    pub fn named(name: &str) -> Option<Operator> {
        use Direction::{Future, Past};
        Some(match name {
            "-p-" => Operator::Proposition,
            "-v-" => Operator::Variable,
            "&&" => Operator::Join(Binary::And),
            "||" => Operator::Join(Binary::Or),
            "!!" => Operator::Unary(Unary::Not),
            "->" | "impl" => Operator::Binary(Binary::Implies),
            "<->" | "iff" => Operator::Binary(Binary::Iff),
            "<-" => Operator::ImpliedBy,
            "[=]" => Operator::Compare(Relation::Eq),
            "[<]" => Operator::Compare(Relation::Lt),
            "[<=]" => Operator::Compare(Relation::Le),
            "[>]" => Operator::Compare(Relation::Gt),
            "[>=]" => Operator::Compare(Relation::Ge),
            "[!=]" => Operator::Differ,
            "[+]" => Operator::Term(Arithmetic::Add),
            "[-]" => Operator::Term(Arithmetic::Subtract),
            "[*]" => Operator::Term(Arithmetic::Multiply),
            "[/]" => Operator::Term(Arithmetic::Divide),
            "+" => Operator::Lisp(Arithmetic::Add),
            "-" => Operator::Lisp(Arithmetic::Subtract),
            "*" => Operator::Lisp(Arithmetic::Multiply),
            "/" => Operator::Lisp(Arithmetic::Divide),
            "1+" => Operator::ByOne(Arithmetic::Add),
            "1-" => Operator::ByOne(Arithmetic::Subtract),
            "next" => Operator::Step(Future),
            "yesterday" => Operator::Step(Past),
            "zeta" => Operator::Unary(Unary::WeakYesterday),
            "futr" => Operator::Distance(Some(Future)),
            "past" => Operator::Distance(Some(Past)),
            "dist" => Operator::Distance(None),
            "alwf" | "alwf_i" => Operator::Unary(Unary::Always),
            "somf" | "somf_i" => Operator::Unary(Unary::Eventually),
            "alwp" | "alwp_i" => Operator::Unary(Unary::Historically),
            "somp" | "somp_i" => Operator::Unary(Unary::Once),
            "alwf_e" => Operator::Strict(Future, Unary::Always),
            "somf_e" => Operator::Strict(Future, Unary::Eventually),
            "alwp_e" => Operator::Strict(Past, Unary::Historically),
            "somp_e" => Operator::Strict(Past, Unary::Once),
            "alw" => Operator::BothWays(Unary::Always, Binary::And, Unary::Historically),
            "som" => Operator::BothWays(Unary::Eventually, Binary::Or, Unary::Once),
            "until" => Operator::Binary(Binary::Until),
            "since" => Operator::Binary(Binary::Since),
            "release" => Operator::Binary(Binary::Release),
            "trigger" => Operator::Binary(Binary::Trigger),
            "until_ie_<=_<=" => Operator::UntilBetween(Future),
            "since_ie_<=_<=" => Operator::UntilBetween(Past),
            "until_ie_>=" => Operator::UntilAfter(Future),
            "since_ie_>=" => Operator::UntilAfter(Past),
            _ => return Operator::with_ends(name),
        })
    }

    fn with_ends(name: &str) -> Option<Operator> {
        use Direction::{Future, Past};
        let (stem, suffix) = name.split_once('_').unwrap_or((name, "ei"));
        let &[near @ (b'i' | b'e'), far @ (b'i' | b'e')] = suffix.as_bytes() else { return None };
        let ends = Ends { near: near == b'i', far: far == b'i' };
        Some(match stem {
            "lasts" => Operator::Window(Future, Binary::And, ends),
            "lasted" => Operator::Window(Past, Binary::And, ends),
            "withinf" => Operator::Window(Future, Binary::Or, ends),
            "withinp" => Operator::Window(Past, Binary::Or, ends),
            "nexttime" => Operator::First(Future, ends),
            "lasttime" => Operator::First(Past, ends),
            "until" => Operator::Until(Future, ends),
            "since" => Operator::Until(Past, ends),
            _ => return None,
        })
    }

    /// How many operands it takes, if that is fixed.
    pub fn arity(self) -> Option<usize> {
        match self {
            Operator::Proposition | Operator::Variable | Operator::Join(_) => None,
            Operator::Term(_) | Operator::Lisp(_) => None,
            Operator::Unary(_) | Operator::ByOne(_) | Operator::Step(_) => Some(1),
            Operator::Strict(..) | Operator::BothWays(..) => Some(1),
            Operator::UntilAfter(_) => Some(3),
            Operator::UntilBetween(_) => Some(4),
            _ => Some(2),
        }
    }
}

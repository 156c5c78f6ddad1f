//! Random formulas and lassos over p, q, r and the integer x, for the tests of the construction.

use fastrand::Rng;

use crate::logic::{
    Atom, Binary, Domain, FormulaId, Formulas, Node, Number, PropId, Relation, Term, Unary, VarId,
};
use crate::witness::{self, Rows, Shape, Witness};

const PROPS: [&str; 3] = ["p", "q", "r"];

pub(crate) struct Samples;

impl Samples {
    /// A formula in which every operator is as likely as any other.
    pub fn formula(rng: &mut Rng, depth: usize, with_atoms: bool) -> (Formulas, FormulaId) {
        let mut formulas = Formulas::default();
        PROPS.iter().for_each(|name| _ = formulas.symbols.prop(name));
        formulas.symbols.var("x", Domain::Int);
        let root = grow(&mut formulas, rng, depth, with_atoms);
        (formulas, root)
    }

    /// A lasso whose values repeat, and start at instant -1.
    pub fn lasso(rng: &mut Rng) -> Witness {
        let length = rng.usize(1..7);
        let props =
            PROPS.map(|name| (name.to_owned(), (0..length).map(|_| rng.bool()).collect())).into();
        let values = Rows::from([(
            "x".to_owned(),
            (0..=length).map(|_| Number::from(rng.i64(-1..=2))).collect(),
        )]);
        let shape = Shape::Lasso { loop_start: rng.usize(..length), drift: Rows::new() };
        Witness {
            shape,
            start: -1,
            length,
            props,
            values,
            enumerations: Default::default(),
            stretches: Vec::new(),
        }
    }
}

pub(crate) fn holds(formulas: &Formulas, root: FormulaId, lasso: &Witness) -> bool {
    witness::check(formulas, root, lasso, &|| false).unwrap()
}

fn grow(formulas: &mut Formulas, rng: &mut Rng, depth: usize, with_atoms: bool) -> FormulaId {
    use {Binary::*, Relation::*, Unary::*};
    if depth == 0 || rng.u8(..12) == 0 {
        if !with_atoms || rng.u8(..3) == 0 {
            return formulas.prop(PropId(rng.u32(..3)));
        }
        let other = match rng.i32(-1..=1) {
            0 => Term::of_constant(Number::from(rng.i64(0..=1))),
            shift => Term::of_variable(VarId(0), shift),
        };
        let relation = rng.choice([Eq, Ne, Lt, Le, Gt, Ge]).unwrap();
        return formulas
            .constraint(Atom::new(Term::of_variable(VarId(0), 0).minus(&other), relation));
    }
    let first = grow(formulas, rng, depth - 1, with_atoms);
    let unary =
        [Not, Next, WeakNext, Eventually, Always, Yesterday, WeakYesterday, Once, Historically];
    let binary =
        [And, Or, Implies, Iff, Xor, Until, Release, WeakUntil, StrongRelease, Since, Trigger];
    let node = match rng.usize(..unary.len() + binary.len()) {
        choice if choice < unary.len() => Node::Unary(unary[choice], first),
        choice => Node::Binary(
            binary[choice - unary.len()],
            first,
            grow(formulas, rng, depth - 1, with_atoms),
        ),
    };
    formulas.add(node)
}

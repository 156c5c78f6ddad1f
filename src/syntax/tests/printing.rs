use super::*;
use crate::logic::{Atom, Binary, FormulaId, Node, Number, Relation, Shifted, Span, Term, Unary};

const PROPS: [&str; 15] = [
    "p",
    "Fp",
    "GFq",
    "X",
    "OFF",
    "pUq",
    "Grant",
    "XGrant",
    "and",
    "int",
    "",
    "a \"b\" \\",
    "\n\u{a0}“",
    "1",
    "wX",
];
const VARS: [&str; 6] = ["x", "Xx", "next", "größe", "U", "y'"];

fn pick<T: Copy>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn random_atom(rng: &mut fastrand::Rng, formulas: &Formulas) -> Atom {
    use Relation::*;
    let number =
        |rng: &mut fastrand::Rng| Number::from(rng.i64(-3..=3)) / Number::from(rng.i64(1..=2));
    let vars: Vec<_> = formulas.symbols.vars().collect();
    let mut spans = [Span::default(); 2];
    let mut summand = |_| {
        let shifted = Shifted { var: pick(rng, &vars), shift: rng.i32(-4..=4) };
        let span = &mut spans[rng.usize(..2)];
        *span = span.union(Span::of_shift(shifted.shift));
        (shifted, number(rng))
    };
    let summands = (0..3).map(&mut summand).collect();
    let (term, [strong, weak]) = (Term::new(summands, number(rng)), spans);
    Atom { term, relation: pick(rng, &[Eq, Ne, Lt, Le, Gt, Ge]), strong, weak }
}

fn random_formula(rng: &mut fastrand::Rng, formulas: &mut Formulas, depth: usize) -> FormulaId {
    use {Binary::*, Unary::*};
    let unary =
        [Not, Next, WeakNext, Eventually, Always, Yesterday, WeakYesterday, Once, Historically];
    let binary =
        [And, Or, Implies, Iff, Xor, Until, Release, WeakUntil, StrongRelease, Since, Trigger];
    let node = match rng.usize(..if depth == 0 { 5 } else { 20 }) {
        0 => Node::Constant(rng.bool()),
        1 | 2 => Node::Prop(formulas.symbols.prop(pick(rng, &PROPS)).unwrap()),
        3 | 4 => return formulas.constraint(random_atom(rng, formulas)),
        5..=10 => Node::Unary(pick(rng, &unary), random_formula(rng, formulas, depth - 1)),
        _ => {
            let left = random_formula(rng, formulas, depth - 1);
            Node::Binary(pick(rng, &binary), left, random_formula(rng, formulas, depth - 1))
        }
    };
    formulas.add(node)
}

#[test]
fn printed_formulas_parse_to_themselves() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..1500 {
        let mut formulas = Formulas::default();
        for (index, name) in VARS.iter().enumerate() {
            formulas.symbols.var(name, if index < 3 { Domain::Int } else { Domain::Real });
        }
        let root = random_formula(&mut rng, &mut formulas, 4);

        // Parsing into the same arena gives the same id exactly if the formula is the same.
        let file = show_file(&formulas, root, usize::MAX).unwrap();
        for text in [&show(&formulas, root), &file] {
            // The arena has the sorts already. As integers, undeclared names would get notes.
            let scope = Scope::new(Domain::Real);
            let again = specification_in(formulas.clone(), scope, text, Syntax::Native);
            let again = again.unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!((again.specification.root, again.notes), (root, vec![]), "{text}");
        }
        let fresh = parsed(&file, Syntax::Native).specification;
        assert_eq!(show_file(&fresh.formulas, fresh.root, usize::MAX).unwrap(), file);
    }
}

#[test]
fn atoms_keep_the_shape_that_people_write() {
    for text in [
        "X x = x + 1",
        "X x = x - 1",
        "x = Y y + 1",
        "0 <= x",
        "-3 < 2 * x",
        "x + y != -1/2",
        "wnext(x) > x",
    ] {
        assert_eq!(shown(&parsed(text, Syntax::Native)), text);
    }
    assert_read_as(Syntax::Native, &[("X x - X x = y", "0 * X y = y")]);
}

use super::*;
use crate::logic::Span;

#[test]
fn native_operators_group_by_their_table() {
    assert_read_as(
        Syntax::Native,
        &[
            ("a -> b <-> c -> d", "a -> (b <-> (c -> d))"),
            ("a -> b xor c | d & e U f", "a -> (b xor (c | (d & (e U f))))"),
            ("a U b & c | d xor e -> f", "((((a U b) & c) | d) xor e) -> f"),
            ("a U b R c W d M e S f T g", "a U (b R (c W (d M (e S (f T g)))))"),
            ("a & b & (c & d)", "a & b & (c & d)"),
            ("!a S X b U wX F G Y Z O H c", "!a S (X b U wX F G Y Z O H c)"),
            ("G x > 0 & !y = 1", "G (x > 0) & !(y = 1)"),
            ("X G x > 0", "X G (x > 0)"),
            ("wX x > 0", "wX (x > 0)"),
            ("0 <= x < 5 != y", "0 <= x & x < 5 & 5 != y"),
            ("G 0 <= x < 5", "G (0 <= x & x < 5)"),
        ],
    );
}

#[test]
fn black_operators_group_by_their_table() {
    assert_read_as(
        Syntax::Black,
        &[
            ("a & b -> c | d", "(a & (b -> c)) | d"),
            ("a -> b <-> c", "(a -> b) <-> c"),
            ("a U b S c -> d", "((a U b) S c) -> d"),
            ("NOT a AND b OR c THEN d IFF True", "(!a & b) | ((c -> d) <-> true)"),
            ("X x = 1 & G wnext(x) = x / 10.0", "X (x = 1) & G (wnext(x) = 1/10 * x)"),
            ("u & Xu & GFp & and & int", r#"u & "Xu" & "GFp" & "and" & "int""#),
            (r"{a b\}} V {X}", r#""a b}" R "X""#),
            ("to_real(x) > prev(y)", "x > Y y"),
        ],
    );
}

#[test]
fn a_shift_applies_to_a_term_or_a_formula_as_its_use_decides() {
    assert_read_as(
        Syntax::Native,
        &[
            ("X x = x + 1", "X x = x + 1"),
            ("X (x = 1)", "X (x = 1)"),
            ("(X X p) & (Y x) = 2", "X X p & Y x = 2"),
            ("X (x + y) < 2 * Y (x - 1)", "X x + X y < 2 * Y x - 2"),
            ("x'' = X^2 y + X² z + X[3] w + Y^2 v", "X X x = X X y + X X z + X^3 w + Y Y v"),
            ("next(x) = prev(next(prev(y)))", "X x = Y y"),
            ("(x + y)' = 0", "X x + X y = 0"),
            ("X -x > 0", "0 > X x"),
            ("X^2 p & Y[2] (p | q) & X[0] r", "X X p & Y Y (p | q) & r"),
            ("X 1 & !0", "X true & !false"),
            ("next & prev", r#""next" & "prev""#),
        ],
    );
}

#[test]
fn arithmetic_is_exact() {
    assert_read_as(
        Syntax::Native,
        &[
            ("y = 9 - 4 + 3", "y = 8"),
            ("x - y - z = 0.1 + 0.2", "x = y + z + 3/10"),
            ("-x + 1 < 7 / 2 / 2 * y * 2", "1 < x + 7/2 * y"),
            ("x<-1", "x < -1"),
            ("x = 9223372036854775807 + 1", "x = 9223372036854775808"),
            ("x = 100000000000000000000000 / 10", "x = 10000000000000000000000"),
            ("2 < 1", "1 < 0"),
        ],
    );
}

#[test]
fn every_spelling_means_the_same() {
    assert_read_as(
        Syntax::Native,
        &[
            (r"[] (u /\ v) && <> (!u \/ ~v)", "G (u & v) & F (!u | !v)"),
            ("a || b => c <=> d V e", "(a | b) -> (c <-> (d R e))"),
            ("x == 1 & x <> 2 & <> x <> 3", "x = 1 & x != 2 & F (x != 3)"),
            (
                "NOT a And b oR TRUE XOR False Implies c IFF d",
                "(((!a & b) | true) xor false) -> (c <-> d)",
            ),
            ("□(x ≥ 0 ∧ ¬p) ∧ ◇(x ≤ −1 ∨ ○p)", "G (x >= 0 & !p) & F (x <= -1 | X p)"),
            ("⊤ → ⊥ ↔ a ⇒ b ⇔ x ≠ x′", "true -> (false <-> (a -> (b <-> x != X x)))"),
            ("a # one\n& b // two\n& /* three\n */ c", "a & b & c"),
        ],
    );
}

#[test]
fn bounded_operators_become_chains() {
    assert_read_as(
        Syntax::Native,
        &[
            ("F[1,3] p", "X (p | X (p | X p))"),
            ("G[1,2] x > 0", "wX (x > 0 & wX (x > 0))"),
            ("O[0,1] p", "p | Y p"),
            ("H[1,2] p", "Z (p & Z p)"),
            ("p U[1,2] q", "p & X (q | (p & X q))"),
            ("p S[0,1] q & r", "(q | (p & Y q)) & r"),
            ("F[0,0] p & p U[0,0] q", "p & q"),
            ("const N = 3; F[N - 2, (N + 1) / 2] p & X^N q", "X (p | X p) & X X X q"),
            ("GF[0,1] p", "G (p | X p)"),
            ("x + X[2 * 2] y = 0", "x + X^4 y = 0"),
        ],
    );
}

#[test]
fn an_atom_remembers_its_shifts_as_written() {
    let span = |back, ahead| Span { back, ahead };
    for (text, strong, weak) in [
        ("wnext(x) = x", span(0, 0), span(0, 1)),
        ("X x - X x = wprev(y)", span(0, 1), span(1, 0)),
        ("wnext(next(x)) = 0 * Y y", span(1, 2), span(0, 0)),
        ("wnext(wnext(x) + prev(y)) = 0", span(0, 0), span(0, 2)),
        ("let d = wnext(x) - x; d = Y Y d", span(2, 0), span(0, 1)),
    ] {
        let Specification { formulas, root, .. } = parsed(text, Syntax::Native).specification;
        let atom = formulas.atom(formulas.atoms_of(root)[0]);
        assert_eq!((atom.strong, atom.weak), (strong, weak), "{text}");
    }
}

#[test]
fn statements_keep_their_names_and_lines() {
    let text = "int x;\n\nstart: x = 0;;\n\"the step\":\n G p; q;\rG: r";
    let parsed = parsed(text, Syntax::Native);
    let statements = parsed.specification.statements.iter();
    let found: Vec<_> = statements.map(|each| (each.name.as_deref(), each.line.unwrap())).collect();
    assert_eq!(found, [(Some("start"), 3), (Some("the step"), 4), (None, 5), (Some("G"), 6)]);
    assert_eq!(shown(&parsed), "x = 0 & G p & q & r");
}

#[test]
fn surprising_readings_get_a_note() {
    for (text, syntax, note) in [
        ("X 2 * x = y", Syntax::Native, "column 1: this shift applies to the constant alone"),
        ("-x + y = 0", Syntax::Black, "column 1: this minus applies to the first summand"),
        ("G true", Syntax::Black, "column 3: `true` is read as a constant"),
    ] {
        let notes = parsed(text, syntax).notes;
        assert!(notes.len() == 1 && notes[0].contains(note), "{text}: {notes:?}");
    }
}

#[test]
fn the_extension_suggests_a_syntax() {
    let found = ["a.pltl", "b/a.LTLFMT", "a.lisp", "a.zot", "a.cltl", "zot"].map(Syntax::for_path);
    use Syntax::{Black, Native, Zot};
    assert_eq!(found, [Black, Black, Zot, Zot, Native, Native]);
}

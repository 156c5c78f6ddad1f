//! Types, compound terms and families, and the notes on text that is likely meant otherwise.

use super::*;

#[test]
fn terms_and_families_are_read_and_printed() {
    let cases = [
        ("abs(x - y) <= max(x, 2, z)", "abs(x - y) <= max(max(x, 2), z)"),
        ("X x = if p then 0 else x + 1 & q", "X x = (if p then 0 else x + 1) & q"),
        ("(p ? 1 : q ? 2 : 3) = x", "(if p then 1 else (if q then 2 else 3)) = x"),
        ("X ((x + 1) mod 4) = -7 div 2", "((X x + 1) mod 4) = -4"),
        ("x div -2 = 1", "-1 = (x div 2)"),
        ("if p then F q else G q", "(p & F q) | (!p & G q)"),
        (
            "forall i in 1..2: forall j in i + 1..3: r[i] -> r[j]",
            "(r[1] -> r[2]) & (r[1] -> r[3]) & (r[2] -> r[3])",
        ),
        (
            "bool r[1..2]; (forall i in 3..2: r[i]) & exists i in 1..0: F[i,0] r[9 / (i - 1)]",
            "true & false",
        ),
        ("sum i in 1..3: i * x <= 5 & p", "6 * x <= 5 & p"),
        ("int a[0..1]; int i in 0..1; a[i] = 2", "(if i = 0 then a[0] else a[1]) = 2"),
        ("enum {On, Off} m; enum {Off, Up} n; X m in {On} & m != n", "X m = \"On\" & m != n"),
        ("bool p, q; p' != prev(q)", "X p xor Y q"),
        ("x in 1e1..1_000 | y = 25e-2", "(x >= 10 & x <= 1000) | y = 1/4"),
        ("F[2,inf] p & (p R[0,0] q)", "X X F p & !!q"),
        ("once until always (tank.level > 0)", "\"once\" U G (tank.level > 0)"),
        ("Fin & x in {1}", "Fin & x = 1"),
        ("if - x > 0", "\"if\" > x"),
    ];
    for (text, expected) in cases {
        let Specification { formulas, root, .. } = parsed(text, Syntax::Native).specification;
        let shown = show(&formulas, root);
        let again =
            parsed(&show_file(&formulas, root, 1000).unwrap(), Syntax::Native).specification;
        assert_eq!(
            again.formulas.subformulas(again.root).len(),
            formulas.subformulas(root).len(),
            "{text}"
        );
        assert_eq!(shown, expected, "{text}");
    }
}

#[test]
fn faults_in_types_and_families_point_at_their_cause() {
    assert_refused(
        |text| refusal(text, Syntax::Native),
        &[
            ("x mod §y = 1", "expected a constant"),
            ("real x; §x mod 2 = 1", "not an integer"),
            ("enum {a, b} m; m = §c", "not a value"),
            ("enum {a, b} m; enum {c} n; m = §c", "`c` is not a value of `m`"),
            ("enum {a, b} m; §m + 1 = 2", "no numbers"),
            ("bool r[1..3]; §r[4]", "outside the array `r[1..3]`"),
            ("bool r[1..3]; int i in 0..3; §r[i]", "`r[0]` is outside"),
            ("bool r[1..3]; r[§i]", "has no range"),
            ("§r[1]; bool r[1..3]", "before it is declared"),
            ("int a[5§]", "`..`"),
            ("int x in §5..1", "empty"),
            ("forall i in §1..1000000000: x > i", "limit"),
            ("x = §1e99999999", "limit"),
            ("if p then q§", "expected `else`"),
        ],
    );
    let deep = format!("{}x{} = 1", "abs(".repeat(200), ")".repeat(200));
    assert!(refusal(&deep, Syntax::Native).message().contains("nest deeper"));
    let chain = format!("x = {} 0", "if p then 1 else ".repeat(5000));
    assert!(parsed(&chain, Syntax::Native).notes.is_empty());
}

#[test]
fn text_that_other_tools_read_otherwise_gets_a_note() {
    let cases = [
        (Syntax::Native, "x < 50 -- limit", "two signs", "x < 50 - -limit"),
        (
            Syntax::Native,
            "F (m = idle | m = busy)",
            "enum {idle, busy} m",
            "enum {idle, busy} m; F (m = idle | m = busy)",
        ),
        (Syntax::Native, "v > 30.0", "`real`", "real v; v > 30.0"),
        (Syntax::Native, "int n, h; h = n / 2", "`div`", "int n; real h; h = n / 2"),
        (Syntax::Native, "F last", "wX false", "bool last; F last"),
        (Syntax::Native, "AGp", "path quantifiers", "bool AGp; AGp"),
        (Syntax::Native, "a <-> b -> c", "SMV", "a <-> (b -> c)"),
        (Syntax::Native, "a xor b | c", "SMV", "(a xor b) | c"),
        (Syntax::Native, "a U b U c", "SMV", "a U (b U c)"),
        (Syntax::Black, "a - 2 * b + c > 0", "rest of the sum", "(a - 2 * b) + c > 0"),
        (Syntax::Black, "x <-1", "`<=`", "x < -1"),
        (Syntax::Black, "wprev(x) < next(x)", "`wprev`", "prev(x) < next(x)"),
    ];
    for (syntax, doubtful, expected, settled) in cases {
        let notes = parsed(doubtful, syntax).notes;
        assert!(notes.len() == 1 && notes[0].contains(expected), "{doubtful}: {notes:?}");
        assert_eq!(parsed(settled, syntax).notes, [""; 0], "{settled}");
    }
}

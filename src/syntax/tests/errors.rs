use super::*;

#[test]
fn native_errors_point_at_their_cause() {
    assert_refused(
        |text| refusal(text, Syntax::Native),
        &[
            ("1 + §x * y = 6", "not linear"),
            ("§2 / x = 6", "not linear"),
            ("x = §1 / (2 - 2)", "division by zero"),
            ("p & §p > 0", "is a proposition"),
            ("p > 0;\nX §p", "is a variable"),
            ("§p; int p", "is a variable"),
            ("G §(p -> F q", "never closed"),
            ("p§)", "closes nothing"),
            ("p &§\n\n", "found the end of the input"),
            ("G p\n§G q", "with `;`"),
            ("int x; real §x; x = 0", "declared twice"),
            ("int x §= 0; p", "gives no value"),
            ("bool §true; p", "double quotes"),
            ("let a = §a & b; a", "before it is defined"),
            ("§a; let a = b", "before it is defined"),
            ("const N = §x; p", "expected a constant"),
            ("let d = x + 1; G §d", "this is a term"),
            ("F§[5,2] p", "is empty"),
            ("F[0,§infinity] p", "expected a constant"),
            ("F[§-1,2] p", "not negative"),
            ("X[§1.5] p", "whole"),
            ("F[3§] p", "upper bound"),
            ("F[0,§F[0,1] p] q", "expected a constant"),
            ("§# nothing here", "no formula"),
            ("int x;§", "no formula"),
            ("x + 1 > 0 & §x + 1", "this is a term"),
            ("x + §(G p) = 1", "this is a formula"),
            ("x§^2 = 4", "linear"),
            ("§2x = 4", "`2 * x`"),
            ("§f(x) > 0", "uninterpreted"),
            ("§forall x : Int . p", "quantifiers"),
            ("§AG p", "no path quantifiers"),
            ("int c; §state idle { c = 0 }", "`.kripke`"),
            ("p & §T", "`T` is an operator"),
            ("p & F §& q", "`F` is an operator"),
            ("p §/* q", "never ends"),
            ("p & §\"q\n\"", "never closed"),
            ("größe §$ 1", "unexpected character `$`"),
            ("p §\u{1b}[31m", "U+001B"),
        ],
    );
}

#[test]
fn black_errors_name_what_is_unsupported() {
    assert_refused(
        |text| refusal(text, Syntax::Black),
        &[
            ("G §forall x : Int . x = x", "quantifiers are unsupported"),
            ("§exists (x : Int) . x = x", "quantifiers are unsupported"),
            ("x = §f(y)", "uninterpreted functions and relations such as `f` are unsupported"),
            ("§to_int(x) = 1", "`to_int` is unsupported"),
            ("§distinct(x, y)", "`distinct` is unsupported"),
            ("x §div 2 = 1", "`div`) is unsupported"),
            ("p; §q", "one formula"),
            ("§{p", "never closed"),
            ("§", "no formula"),
        ],
    );
}

#[test]
fn an_error_shows_its_line_with_carets() {
    let expected = "\
error: this term is not linear
 --> a.cltl:2:5
  |
2 |  G (x * y = 6)
  |     ^^^^^
  |
  = help: multiply and divide by constants only; `const N = 5;` names one";
    assert_eq!(
        refusal("p;\r\n\tG (x * y = 6)\r\n", Syntax::Native).render("a.cltl", false),
        expected
    );
}

#[test]
fn a_long_line_is_cut_and_control_characters_are_hidden() {
    let side = "\"é\u{1b}\u{202e}\" & ".repeat(10_000);
    let rendered = refusal(&format!("{side}$ {side}"), Syntax::Native).render("\u{7}", false);
    assert!(rendered.contains(":1:80001") && rendered.len() < 600, "{rendered}");
    assert!(!rendered.contains(['\u{1b}', '\u{202e}', '\u{7}']));
    let column_of = |mark| {
        let line = rendered.lines().skip(1).find(|line| line.contains(mark)).unwrap();
        line.chars().position(|character| character == mark)
    };
    assert_eq!(column_of('^'), column_of('$'));
}

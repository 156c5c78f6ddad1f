use super::*;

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

use super::*;

#[test]
fn glued_operators_are_split_and_names_are_not() {
    assert_read_as(
        Syntax::Native,
        &[
            ("GF p & XX(q) & FG!r", "G F p & X X q & F G !r"),
            ("GO & !OFF & X OFF U GO", r#""GO" & !"OFF" & (X "OFF" U "GO")"#),
            ("OFF - 1 > 0", r#""OFF" > 1"#),
            ("GFup & FG!up", "G F up & F G !up"),
            ("Xx = XXx + Yx' & x = 0", "X x = x + X X x & x = 0"),
            ("GFp & Fp", "G F p & F p"),
            ("Grant & Off & FGrant & GFOff", "Grant & Off & F Grant & G F Off"),
            ("Fq", r#""Fq""#),
            ("Xx & X !x; bool Xx", r#""Xx" & X !x"#),
            ("bool GFp, Fq; GFp & GFq", r#""GFp" & G "Fq""#),
            ("int OFF; XOFF = OFF", r#"X "OFF" = "OFF""#),
            ("let late = x > 3; Flate", "F (x > 3)"),
            (r#""Xx" & x"#, r#""Xx" & x"#),
            ("X1 & X_a & _a", "X1 & X _a & _a"),
            ("old: Hold", "Hold"),
            ("int T; XT > T", r#"X "T" > "T""#),
            ("XT & FGfalse", "XT & F G false"),
        ],
    );
}

#[test]
fn doubtful_words_get_one_note_each() {
    let notes = |text: &str| parsed(text, Syntax::Native).notes;
    assert_eq!(
        notes("p & Fq & Fq"),
        [
            "line 1, column 5: `Fq` is read as a name; write `F q` for the operator, or declare the name"
        ]
    );
    assert_eq!(
        notes("old & Hold"),
        ["line 1, column 7: `Hold` is read as `H old`; declare or quote it if it is a name"]
    );
    assert!(notes("G pUq")[0].contains("write `p U q`"));
    assert!(notes("Gfalse")[0].contains("write `G false`"));
    assert!(notes("GF -x > 1")[0].contains("`GF` is read as a name"));
    assert!(notes("GOto")[0].contains("`G O to`"));
    for plain in ["Grant & Off & OFF", "Xx = x", "GFp", "GFup & up", "bool Fq; Fq", r#""Fq""#] {
        assert_eq!(notes(plain), [""; 0], "{plain}");
    }
    let many: Vec<String> = (0..25).map(|index| format!("Fq{index}")).collect();
    assert_eq!(notes(&many.join("&")).last().unwrap(), "15 more notes are left out");
}

#[test]
fn keywords_and_declared_letters_can_be_names() {
    assert_read_as(
        Syntax::Native,
        &[
            ("real U fake; int; let & const", r#"("real" U fake) & "int" & ("let" & "const")"#),
            ("const M = 2, T = M + 1; x < M M x > T", "(x < 2) M (x > 3)"),
            ("bool G, R; G F G & (R R G)", r#"G F "G" & ("R" R "G")"#),
            ("int X, Y; X X = Y Y - X", r#""X" + X "X" = Y "Y""#),
            (r#"bool "U"; "U" U “a b” & "q\"\\\u{7}\d""#, r#"("U" U "a b") & "q\"\\\u{7}\\d""#),
            ("größe > x₁ & 温度", "größe > x₁ & 温度"),
        ],
    );
}

#[test]
fn abbreviations_stand_for_formulas_or_terms() {
    assert_read_as(
        Syntax::Native,
        &[
            (
                "let p = x = Y y + 1; let d = x - y; p U X d > 2 * d",
                "(x = Y y + 1) U (X x + 2 * y > 2 * x + X y)",
            ),
            ("let a = X b; let c = X d; a & c = 1", "X b & X d = 1"),
            ("const N = 1 / 3; const on = 1; on -> x = N", "true -> x = 1/3"),
        ],
    );
}

#[test]
fn every_name_is_listed_with_its_sort() {
    let text = "t > n; let unused = a + b; let idle = X c; real t; int i; bool p; 0 * z = 0";
    let Specification { formulas, root, .. } = parsed(text, Syntax::Native).specification;
    let file = show_file(&formulas, root, usize::MAX).unwrap();
    assert_eq!(file, "int n, a, b, i, z;\nreal t;\nbool p, c;\nt > n & 0 = 0;\n");

    let reals = parse_specification("int n; n < x", Syntax::Native, Domain::Real).unwrap();
    let Specification { formulas, root, .. } = reals.specification;
    assert_eq!(show_file(&formulas, root, 9).unwrap(), "int n;\nreal x;\nn < x;\n");
}

#[test]
fn an_undeclared_integer_that_meets_a_fraction_gets_one_note() {
    let notes = |text, domain| parse_specification(text, Syntax::Native, domain).unwrap().notes;
    for text in ["G (0.2 < x & x < 0.8)", "X x = x / 2"] {
        let noted = notes(text, Domain::Int);
        assert!(noted.len() == 1 && noted[0].contains("`x` meets a fraction"), "{noted:?}");
        assert_eq!(notes(text, Domain::Real), [""; 0]);
    }
    for plain in ["x < 0.5; int x", "real x; x < 0.5", "x < 4 / 2"] {
        assert_eq!(notes(plain, Domain::Int), [""; 0], "{plain}");
    }
}

#[test]
fn a_lone_name_among_declared_ones_gets_a_note() {
    let notes = |text: &str| parsed(text, Syntax::Native).notes;
    assert_eq!(
        notes("int temp; temp < tmep"),
        ["line 1, column 18: `tmep` is not declared, and is used only here; is it misspelt?"]
    );
    assert!(notes("bool done; F dnoe")[0].contains("`dnoe` is not declared"));
    for plain in ["x < y & p", "int x; x > 0 & p", "real t; t > n & n > 0", "const N = 2; x < N"] {
        assert_eq!(notes(plain), [""; 0], "{plain}");
    }
}

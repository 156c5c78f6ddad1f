use super::*;

const DEEP: usize = 100_000;

fn size(text: &str, syntax: Syntax) -> usize {
    parsed(text, syntax).specification.formulas.len()
}

#[test]
fn deep_formulas_are_read_and_printed() {
    let nested = format!("{}G p{}", "G (q U ".repeat(DEEP), ")".repeat(DEEP));
    assert_eq!(shown(&parsed(&nested, Syntax::Native)), nested);
    assert_eq!(size(&("X".repeat(DEEP) + "p"), Syntax::Native), DEEP + 1);
    assert_eq!(size(&("p -> ".repeat(DEEP) + "p"), Syntax::Native), DEEP + 1);
    let lisp = format!("(zot 1 {}t{})", "(!! ".repeat(DEEP), ")".repeat(DEEP));
    assert_eq!(size(&lisp, Syntax::Zot), DEEP + 2);
}

#[test]
fn deep_terms_are_read() {
    let nested = format!("{}x{} = 0", "x - -(".repeat(DEEP), ")".repeat(DEEP));
    assert_eq!(shown(&parsed(&nested, Syntax::Native)), "100001 * x = 0");
    let shifted = format!("{}x{} = 0", "X (x + ".repeat(DEEP), ")".repeat(DEEP));
    let Specification { formulas, root, .. } = parsed(&shifted, Syntax::Native).specification;
    assert_eq!(formulas.atom(formulas.atoms_of(root)[0]).term.summands().len(), DEEP);
}

#[test]
fn long_chains_of_abbreviations_stay_within_the_allowance() {
    let link = |i: usize| format!("let p{0} = X p{i}; p{0}; let s{0} = s{i} + 1;", i + 1);
    let text = (0..10_000).map(link).collect::<String>() + "s10000 = 0";
    let Specification { formulas, statements, .. } = parsed(&text, Syntax::Native).specification;
    assert_eq!(show(&formulas, statements[9_999].formula), "X ".repeat(10_000) + "p0");
    assert_eq!(show(&formulas, statements[10_000].formula), "s0 = -10000");
}

fn doubling(first: &str, operator: &str, times: usize) -> String {
    let step = |index: usize| format!("let a{} = a{index} {operator} a{index};", index + 1);
    format!("let a0 = {first}; {}", (0..times).map(step).collect::<String>())
}

#[test]
fn abbreviated_formulas_are_shared_and_printed_within_a_limit() {
    let Specification { formulas, root, .. } =
        parsed(&(doubling("p", "U", 200) + "a200"), Syntax::Native).specification;
    assert_eq!(formulas.len(), 201);
    assert_eq!(show_within(&formulas, root, 10_000), None);
    assert_eq!(show_file(&formulas, root, 10_000), None);
    assert_eq!(show_brief(&formulas, root, 4), "(((…");
}

#[test]
fn every_kind_of_expansion_draws_on_one_allowance() {
    for (text, cause) in [
        ("X^60 ".repeat(20) + "p", "bounded operators"),
        ("G[0,20] F[0,40] ".repeat(10) + "p", "bounded operators"),
        ("p S[0,40] ".repeat(10) + "q", "bounded operators"),
        (doubling("x", "+", 60) + "a60 > 0", "abbreviated terms"),
        (doubling("99", "*", 60) + "x > a60", "very long numbers"),
    ] {
        let mut builder = Builder::new(Formulas::default(), Scope::new(Domain::Int), 0);
        builder.spend(super::super::limits::MAX_EXPANSION - 1000, "", Default::default()).unwrap();
        let fault = Parser::new(&text, Dialect::Native, &mut builder).unwrap().file().unwrap_err();
        assert!(fault.locate(&text).message().starts_with(cause), "{text}");
    }
}

#[test]
fn growth_beyond_a_limit_is_refused() {
    for (text, expected) in [
        ("X[99999999999999999999] p".to_owned(), "limit of 1000000000000 instants"),
        ("F[0,1000000000001] p".to_owned(), "limit of 1000000000000 instants"),
        ("X[1000001] x = 0".to_owned(), "shifted beyond the limit"),
        ("X^1000000 x' = 0".to_owned(), "shifted beyond the limit"),
        ("X^1000000 ".repeat(3000) + "x = 0", "shifted beyond the limit"),
        (format!("x = 1{}", "0".repeat(1_000_000)), "limit of 1000000 digits"),
        (format!("x = 0.{}", "7".repeat(900_000)), "very long numbers expand the input"),
    ] {
        let error = refusal(&text, Syntax::Native);
        assert!(error.message().contains(expected), "{expected}: {error}");
    }
    assert!(decode(&vec![0; MAX_INPUT_BYTES + 1]).unwrap_err().message().contains("256 MiB"));
}

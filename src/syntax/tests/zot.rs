use super::*;

/// The formula that an expression stands for.
fn meaning(expression: &str) -> String {
    let head = "(define-tvar x *int*) (defvar a (-P- a)) (defvar b 'b) (defconstant n 2)";
    let text = shown(&parsed(&format!("{head} (zot 1 (!! {expression}))"), Syntax::Zot));
    text.strip_prefix("X !").unwrap().to_owned()
}

#[test]
fn operators_mean_what_zot_defines() {
    for (expression, expected) in [
        ("(&& a (|| b nil (||)) t (&&))", "(a & (b | false | false) & true & true)"),
        ("(<-> (-> a b) (<- a b))", "((a -> b) <-> (b -> a))"),
        ("([!=] (next (-V- X)) ([+] (yesterday (-V- x)) ([*] n 1.5)))", "!(X x = Y x + 3)"),
        ("([<=] (futr (-V- x) (1+ n)) ([-] (/ (- 7 n) 2)))", "(X^3 x <= -5/2)"),
        ("(-P- Lamp 1 n 'On)", "lamp_1_2_on"),
        ("(until (release a b) (since (zeta a) (trigger a b)))", "((a R b) U (Z a S (a T b)))"),
        ("(&& (past a n) (dist a -1) (dist a 1) (futr a -1))", "(Y Y a & Y a & X a & false)"),
        ("(alwf_e (somp_e (somf (alwp a))))", "X G Y O F H a"),
        ("(-> (alw a) (som a))", "((G a & H a) -> (F a | Y O a))"),
        ("(lasts a 2)", "X (a & X a)"),
        ("(lasted_ii a 1)", "(a & Y a)"),
        ("(withinf_ee a 3)", "X (a | X a)"),
        ("(withinp_ie a 2)", "(a | Y a)"),
        ("(|| (lasts_ee a 1) (withinp a 0) (lasted_ie a 0))", "(true | false | true)"),
        ("(nexttime a 2)", "X (!a & X a)"),
        ("(Lasttime_ii a 2)", "(!a & Y (!a & Y a))"),
        ("(nexttime_ee a 2)", "X a"),
        ("(until_ii a b)", "(a U (a & b))"),
        ("(until_ee a b)", "(b | X (a U b))"),
        ("(since_ei a b)", "(b | Y (a S (a & b)))"),
        ("(until_ie_<=_<= 1 2 a b)", "(a & X (b | (a & X b)))"),
        ("(since_ie_>= 1 a b)", "(a & Y (a S b))"),
    ] {
        assert_eq!(meaning(expression), expected, "{expression}");
    }
}

#[test]
fn the_formula_holds_at_instant_1_and_its_definitions_name_the_statements() {
    let text = r#"(asdf:operate 'asdf:load-op 'ae2zot) (use-package :trio-utils)
        (define-tvar level *real*) #| a #| nested |# comment |#
        (defvar start (&& ([=] (-V- level) 0) (-P- on))) ; one more
        (defvar rule (alwf (-P- on)) "a docstring")
        (defvar k 12) (defvar k 13)
        (ae2zot:zot k (&& (yesterday (&& start rule)) (-P- late)) :logic :QF_UFLRA :no-loop nil)"#;
    let Parsed { specification, notes, bound } = parsed(text, Syntax::Zot);
    let statements = specification.statements.iter().map(|statement| {
        let text = show(&specification.formulas, statement.formula);
        format!("{:?} {} {text}", statement.name, statement.line.unwrap())
    });
    assert_eq!(
        statements.collect::<Vec<_>>(),
        [
            r#"Some("start") 3 level = 0 & on"#,
            r#"Some("rule") 4 G on"#,
            "None 6 X late",
            r#"Some("repeats") 6 Y (level = 0 & on) -> Y (level = 0 & on)"#
        ]
    );
    assert_eq!(bound, Some(12));
    assert!(notes[0].contains("`k` keeps its first value"));
    assert!(
        show_file(&specification.formulas, specification.root, 99)
            .unwrap()
            .starts_with("real level;")
    );
}

#[test]
fn everything_else_is_refused_by_name() {
    assert_refused(
        |text| refusal(text, Syntax::Zot),
        &[
            ("(§loop for i from 0 to 3)", "`loop` is unsupported"),
            ("(defvar a (§eval b))", "`eval` is unsupported"),
            ("(§define-var x *int*)", "`define-var` is unsupported"),
            ("(zot 5 (§-A- i '(1 2) t))", "`-a-` is unsupported"),
            ("(§defun f () t)", "with the `cltlb` plugin"),
            ("(zot 5 t §:loop-free t)", "`:loop-free` is unsupported"),
            ("(zot 5 t :transitions §rules)", "expected a list"),
            ("(zot 5 t :transitions '(§a))", "quoted formulas"),
            ("(zot 5 t :gen-symbolic-val '§a)", "expected `t` or `nil`"),
            ("(zot 5 t :over-clocks §1/2)", "a whole number"),
            ("(zot 5 t :over-clocks §1000001)", "up to the limit"),
            ("(eezot:zot 5 t §:over-clocks 2)", "has no clocks"),
            ("(ae2bvzot:zot 5 t §:parametric-regions t)", "is unsupported"),
            ("(zot 5 t :over-clocks 2 :signals '(§x))", "not declared"),
            ("(define-tvar x *real*) (zot 5 t §:over-clocks 2 :discrete-regions t)", "is real"),
            (
                "(define-tvar x *int*) (zot §5 ([=] (-V- x) (futr (-V- x) 9000)))",
                "`:gen-symbolic-val nil`",
            ),
            ("(§bezot:zot 5 t)", "`bezot` is unsupported"),
            ("(asdf:operate 'asdf:load-op '§mbezot)", "`mbezot` is unsupported"),
            ("(define-tvar §f *int* *int*)", "uninterpreted"),
            ("(zot 5 §#.(quit))", "`#.` is unsupported"),
            ("(zot 5 t) (§zot 6 t)", "second `zot` call"),
            ("(defvar a t)§", "no `zot` call"),
            ("(zot §0 t)", "from 1 to"),
            ("(zot 5 §axioms)", "not defined"),
            ("(zot 5 ([=] (-V- §x) 1))", "not declared"),
            ("(zot 5 §(until t))", "takes 2 operands, but has 1"),
            ("(zot 5 (nexttime t §0))", "too small"),
            ("(zot 5 §(&& t", "never closed"),
            ("(zot 5 t)§)", "a form in parentheses"),
        ],
    );
}

use cltlb::{Question, Reason, Syntax, Tail, Verdict};

use crate::{assert_refused, model, options, verdicts};

const COUNTER: &str = "MODULE main VAR n : 0..3; ASSIGN init(n) := 0; next(n) := (n + 1) mod 4;";

#[test]
fn operators_group_as_in_nusmv() {
    let cases = [
        ("FALSE <-> FALSE -> TRUE", '+'),
        ("FALSE -> FALSE -> FALSE", '+'),
        ("TRUE xor TRUE | TRUE", '+'),
        ("TRUE | TRUE xnor FALSE", '-'),
        ("TRUE | FALSE ? FALSE : TRUE", '-'),
        ("TRUE ? FALSE : FALSE <-> FALSE", '+'),
        ("7 - 2 - 1 * 2 + 9 mod 5 * 2 = 11", '+'),
        ("n + 1 in 1..2 union {5} = TRUE", '+'),
        ("X n = 1 & n = 0", '+'),
        ("! F n = 4", '+'),
        ("n = 0 U FALSE U n = 1", '-'),
        ("n = 2 V n < 3", '+'),
        ("G [1,3] n > 0 & ! F [1,3] n = 0", '+'),
        ("G (n = 3 -> O [2,3] n = 0 & H [0,2] n > 0 & (n > 0 S n = 0))", '+'),
        ("Z FALSE & ! Y TRUE & ! H [0,1] TRUE & X H [0,1] TRUE & (FALSE T n = 0)", '+'),
        ("G (next(n) = 0 <-> n = 3)", '+'),
    ];
    for (property, expected) in cases {
        assert_eq!(
            verdicts(&format!("{COUNTER} LTLSPEC {property}")),
            expected.to_string(),
            "{property}"
        );
    }
}

#[test]
fn modules_take_parameters_and_state_properties() {
    let text = "MODULE bit(carry-in)
          VAR on : boolean;
          ASSIGN init(on) := FALSE; next(on) := on xor carry-in;
          DEFINE carry-out := on & carry-in;
          LTLSPEC G F on
          INVARSPEC NAME off := !on
        MODULE chain(first, size)
          ISA shared
          VAR second : bit(first.carry-out); marks : array 1..size of {a, b, 0};
          DEFINE first.twice := first.on & second.on; table := [[1, 2], [3, size]];
          ASSIGN init(marks) := copy; next(marks) := marks;
        MODULE shared DEFINE copy := [0, a, b];
        MODULE main
          VAR low : bit(TRUE); rest : chain(low, N - 1);
          DEFINE N := 3;
          LTLSPEC F low.twice
          INVARSPEC marks[1] = a & marks[2] != 0 & table[1][toint(first.on)] > 1 IN rest
          PSLSPEC always {a ; b} |=> never c;";
    assert_eq!(verdicts(text), "++--++");
    let names = ["ltl1", "ltl2", "low.off", "rest.second.off", "ltl3", "invar3"];
    assert!(model(text).property_names().eq(names));
    assert!(model(text).skipped().eq([("psl1", 18)]));
}

#[test]
fn fairness_binds_runs_and_not_invariants() {
    let text = "MODULE main VAR p : boolean; q : boolean; r : boolean; stuck : boolean;
        TRANS stuck -> next(stuck)
        JUSTICE !stuck COMPASSION (p, q)
        LTLSPEC G !stuck INVARSPEC !stuck LTLSPEC G F p -> G F q LTLSPEC G F q";
    assert_eq!(verdicts(text), "+-+-");
}

#[test]
fn inputs_frozen_variables_and_unbounded_types() {
    let text = "MODULE main IVAR go : boolean; FROZENVAR step : 1..2; VAR n : integer; r : real;
        ASSIGN init(n) := 0; next(n) := go ? n + step : n; r := n / 2.0 + f'1/4;
        TRANS n < 4
        INVARSPEC n < 4  INVARSPEC go -> n < 4  INVARSPEC next(step) = step  INVARSPEC 4 * r = 2 * n + 1";
    assert_eq!(verdicts(text), "-+++");
}

#[test]
fn a_property_may_use_the_models_names() {
    let lift = model(include_str!("../../fixtures/lift.smv"));
    let verdict = |text| lift.property(text).unwrap().check(&options()).unwrap().verdict();
    assert_eq!(verdict("G (moving -> door = closed & !call[level])"), Verdict::Holds);
    assert_eq!(verdict("G (top.lit = call[2]) & G F door != open"), Verdict::Holds);
    assert_eq!(verdict("G (heading = up)"), Verdict::Fails);
    // The value that a target reads ahead is one that the model can get to.
    let jump = lift.property("X level = level + 2").unwrap().reach(Some(6), &options()).unwrap();
    assert_eq!(jump.verdict(), Verdict::Unreachable);
}

#[test]
fn a_value_out_of_range_is_reported_and_stops_no_run() {
    let text =
        "MODULE main VAR n : 0..3;\nASSIGN init(n) := 0;\nnext(n) := n + 1;\nLTLSPEC G n < 3";
    let answer = &model(text).check_all(&options(), |_| {}).unwrap()[0];
    assert_eq!(answer.verdict(), Verdict::Fails);
    assert!(
        answer.warnings()[0].starts_with("line 3: on a path of 4 transitions, `n` is assigned")
    );
    let guarded = text.replace("LTLSPEC", "TRANS n < 3 LTLSPEC");
    assert_eq!(model(&guarded).warnings(&options()), [""; 0]);
}

#[test]
fn an_invariant_holds_up_to_a_bound_only_in_the_bounded_question() {
    let counter = model(
        "MODULE main VAR n : integer; ASSIGN init(n) := 0; next(n) := n + 1; INVARSPEC n < 5",
    );
    let ask = |question| {
        counter.property_named("invar1").unwrap().check(&options().question(question)).unwrap()
    };
    let partial = |bound| ask(Question::Partial { bound, tail: Tail::Consistent });
    assert_eq!(partial(4).reason(), Some(&Reason::Bound(4)));
    assert_eq!(partial(5).verdict(), Verdict::Fails);
    assert!(ask(Question::Bounded { bound: 4 }).meaning().contains("A longer one still might"));
}

#[test]
fn a_run_too_long_to_find_is_known_from_the_assignments() {
    let text = "MODULE main VAR n : 0..999999999; ASSIGN init(n) := 0; next(n) := (n + 1) mod 1000000000; LTLSPEC n = 0";
    assert_eq!(model(text).check_all(&options(), |_| {}).unwrap()[0].warnings(), [""; 0]);
    let empty = model("MODULE main VAR p : boolean; INIT p & !p INVARSPEC p");
    assert!(
        empty.check_all(&options(), |_| {}).unwrap()[0].warnings()[0].contains("no initial state")
    );
}

#[test]
fn depth_takes_no_stack() {
    const DEPTH: usize = 20_000;
    let defines: String = (0..DEPTH).map(|at| format!("d{at} := d{} + 1;", at + 1)).collect();
    let (open, close) = ("!(".repeat(2 * DEPTH), ")".repeat(2 * DEPTH));
    let sum = "n - n + ".repeat(DEPTH);
    let text = format!(
        "{COUNTER} DEFINE {defines} d{DEPTH} := n; INVARSPEC {open} {sum} d0 >= {DEPTH} {close}"
    );
    assert_eq!(verdicts(&text), "+");
}

#[test]
fn errors_name_their_place_and_cause() {
    let cases = [
        ("VAR w : §unsigned word[4];", "words are unsupported"),
        ("INIT n = §0ud4_1", "words are unsupported"),
        ("VAR a : §process other;", "`process` is unsupported"),
        ("VAR c : §clock;", "timed models"),
        ("VAR i : integer; INIT §i * i = 4", "not linear"),
        ("INIT §n-1 = 0", "put spaces around"),
        ("INIT §p + 1 = 0", "`toint"),
        ("INIT §n", "expected a Boolean"),
        ("INIT n = §{1, 2}", "this is a set"),
        ("INIT §next(p)", "cannot read `next`"),
        ("TRANS next(§next(p))", "nested"),
        ("INVARSPEC §G p", "only an `LTLSPEC`"),
        ("LTLSPEC §AG p", "CTL"),
        ("VAR §F : boolean;", "reserves"),
        ("VAR §p : boolean;", "declared twice"),
        ("DEFINE a := b; b := §a;", "in terms of itself"),
        ("ASSIGN next(§p) := !next(p);", "depends on itself"),
        ("VAR q : boolean; ASSIGN init(p) := q; q := !p;", "depends on itself"),
        ("ASSIGN init(p) := TRUE; §p := TRUE;", "assigned twice"),
        ("ASSIGN §init(n) := 4;", "outside its type"),
        ("ASSIGN init(§n + 1) := 1;", "only a variable"),
        ("VAR a : array 0..1 of boolean; INIT §a[2]", "outside its array"),
        ("INIT 1 / §0 = n", "divisor is zero"),
        ("VAR m : §main;", "contains itself"),
        ("VAR m : §other(1); MODULE other", "0 parameter"),
        ("VAR a : array 1..999999999999 of boolean;", "beyond the limit"),
        ("INIT case p : p §esac", "expected `;`"),
        ("§#define N 3", "preprocessor"),
    ];
    assert_refused(Syntax::Smv, "MODULE main VAR p : boolean; n : 0..3;", &cases);
}

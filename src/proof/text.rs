//! Proof files, in version 1 of their format: a heading, the claim, and steps in the native syntax.

use std::fmt::Write;

use hashbrown::HashMap;

use super::normal::Copies;
use super::{Claim, Command, Derivation, Lemma, Normal, Rule, Sought, Step};
use crate::logic::{self, Binary, FormulaId, Formulas, Node, Number, Part, Relation, Term, Unary};
use crate::syntax::{self, ProofLine, SyntaxError, show_name};

const HEADING: &str = "cltlb proof";
const VERSION: &str = "1";
/// A part whose text is longer than this gets a `let`, as does a shared one that is half as long.
const LONGEST_INLINE: usize = 64;

const COMMANDS: [(&str, Command); 5] = [
    ("sat", Command::Sat),
    ("valid", Command::Valid),
    ("check", Command::Check),
    ("exists", Command::Exists),
    ("reach", Command::Reach),
];

/// The claim on the second line, or the number of the line that is at fault and why.
pub(crate) fn claim_of(text: &str) -> Result<Claim, SyntaxError> {
    let mut lines = text.lines();
    let fault = |line, message: &str| syntax::fault_in_line(text, line, message);
    match lines.next().and_then(|line| line.trim().strip_prefix(HEADING)).map(str::trim) {
        Some(VERSION) => {}
        Some(_) => {
            return Err(fault(
                1,
                "this version of the proof format is not known; a later release may read it",
            ));
        }
        None => return Err(fault(1, "a proof starts with the line `cltlb proof 1`")),
    }
    let words: Vec<&str> = lines.next().unwrap_or_default().split_whitespace().collect();
    let claim = || {
        let ["claim", command, question @ ..] = &words[..] else { return None };
        let sought = match question {
            ["infinite"] => Sought::Infinite,
            ["finite"] => Sought::Finite,
            ["partial", bound] => Sought::Partial(bound.parse().ok()?),
            ["path"] => Sought::Path(None),
            ["path", bound] => Sought::Path(Some(bound.parse().ok()?)),
            _ => return None,
        };
        Some(Claim { command: COMMANDS.iter().find(|(name, _)| name == command)?.1, sought })
    };
    claim().ok_or_else(|| {
        fault(2, "expected a claim such as `claim sat infinite` or `claim valid partial 5`")
    })
}

/// The steps of a proof about `normal`.
pub(crate) fn read(text: &str, mut normal: Normal) -> Result<Derivation, SyntaxError> {
    let claim = claim_of(text)?;
    let body = format!("\n\n{}", text.splitn(3, '\n').nth(2).unwrap_or_default());
    let (parsed, lines) = syntax::parse_proof(&body, &normal.formulas.symbols)?;
    let (mut copies, mut steps) = (Copies::default(), Vec::new());
    for ProofLine { word, line, number, term, formulas } in lines {
        let formulas: Vec<FormulaId> = formulas
            .into_iter()
            .map(|formula| normal.copy(&parsed, formula, &mut copies))
            .collect();
        let lemma = |&formula: &FormulaId| Lemma { formula, gist: None };
        let rule = match (word.as_str(), number, term, &formulas[..]) {
            ("instants", Some(width), None, []) => Rule::Instants(width),
            ("conclude", Some(width), None, []) => Rule::Conclude(width),
            ("lemma", None, None, [only]) => Rule::Consequence(lemma(only)),
            ("induction", depth, None, [_, ..]) => Rule::Induction {
                depth: depth.unwrap_or(1),
                lemmas: formulas.iter().map(lemma).collect(),
            },
            ("registers", None, None, all) if all.as_chunks::<3>().1.is_empty() => {
                Rule::Registers(all.as_chunks().0.to_vec())
            }
            ("avoid", None, None, &[region, eventuality]) => {
                Rule::Avoid { region, eventuality, gist: None }
            }
            ("ranking", None, Some(term), &[before, after]) => Rule::Ranking {
                term: normal.copy_term(&parsed, &term, &mut copies),
                before,
                after,
                gist: None,
            },
            _ => {
                return Err(syntax::fault_in_line(
                    &body,
                    line,
                    "this is no step of a proof, or it has the wrong number of operands",
                ));
            }
        };
        steps.push(Step { line, rule });
    }
    Ok(Derivation { claim, normal, steps })
}

/// `remark` gives the comments that go before a step.
pub(crate) fn write(
    derivation: &Derivation,
    mut remark: impl FnMut(&Rule) -> Vec<String>,
) -> String {
    let Derivation { claim, normal, steps } = derivation;
    let command =
        COMMANDS.iter().find(|(_, command)| *command == claim.command).map_or("", |(name, _)| name);
    let question = match claim.sought {
        Sought::Infinite => "infinite".to_owned(),
        Sought::Finite => "finite".to_owned(),
        Sought::Partial(bound) => format!("partial {bound}"),
        Sought::Path(None) => "path".to_owned(),
        Sought::Path(Some(bound)) => format!("path {bound}"),
    };
    let mut writer = Writer::new(
        &normal.formulas,
        steps,
        format!("{HEADING} {VERSION}\nclaim {command} {question}\n"),
    );
    for Step { rule, .. } in steps {
        writer.define(roots(&normal.formulas, rule));
        let mut operands: Vec<String> = rule
            .formulas()
            .into_iter()
            .map(|formula| writer.texts[&Part::Formula(formula)].clone())
            .collect();
        let head = match rule {
            Rule::Instants(width) => format!("instants[{width}]"),
            Rule::Conclude(width) => format!("conclude[{width}]"),
            Rule::Consequence(_) => "lemma ".to_owned(),
            Rule::Induction { depth: 1, .. } => "induction ".to_owned(),
            Rule::Induction { depth, .. } => format!("induction[{depth}] "),
            Rule::Registers(_) => {
                operands = operands.chunks(3).map(|register| register.join(", ")).collect();
                "registers ".to_owned()
            }
            Rule::Avoid { .. } => "avoid ".to_owned(),
            Rule::Ranking { term, .. } => format!("ranking {}, ", writer.sum(term)),
        };
        remark(rule)
            .iter()
            .for_each(|remark| _ = writeln!(writer.out, "# {}", remark.replace(['\n', '\r'], " ")));
        let is_list = matches!(rule, Rule::Induction { .. } | Rule::Registers(_));
        let _ =
            writeln!(writer.out, "{head}{};", operands.join(if is_list { ",\n  " } else { ", " }));
    }
    writer.out
}

fn roots(formulas: &Formulas, rule: &Rule) -> Vec<Part> {
    let mut roots: Vec<Part> = rule.formulas().into_iter().map(Part::Formula).collect();
    if let Rule::Ranking { term, .. } = rule {
        roots.extend(formulas.symbols.compounds(term).map(|(var, _)| Part::Compound(var)));
    }
    roots
}

/// Writes each part once. A text in `texts` can stand anywhere without further parentheses.
struct Writer<'a> {
    formulas: &'a Formulas,
    uses: HashMap<FormulaId, usize>,
    texts: HashMap<Part, String>,
    /// No name of the input starts with it.
    stem: String,
    definitions: usize,
    out: String,
}

impl<'a> Writer<'a> {
    fn new(formulas: &'a Formulas, steps: &[Step], out: String) -> Writer<'a> {
        let mut uses: HashMap<FormulaId, usize> = HashMap::new();
        for part in formulas
            .parts_unless(steps.iter().flat_map(|step| roots(formulas, &step.rule)), |_| false)
        {
            if let Part::Formula(formula) = part {
                formulas
                    .node(formula)
                    .operands()
                    .for_each(|operand| *uses.entry(operand).or_default() += 1);
            }
        }
        let symbols = &formulas.symbols;
        let names = symbols
            .props()
            .map(|prop| symbols.prop_name(prop))
            .chain(symbols.vars().map(|var| symbols.var_name(var)));
        let underscores =
            names.map(|name| name.len() - name.trim_start_matches('_').len()).max().unwrap_or(0);
        Writer {
            formulas,
            uses,
            texts: HashMap::new(),
            stem: "_".repeat(underscores + 1),
            definitions: 0,
            out,
        }
    }

    fn define(&mut self, roots: Vec<Part>) {
        for part in self.formulas.parts_unless(roots, |part| self.texts.contains_key(&part)) {
            let (mut text, longest) = match part {
                Part::Formula(formula) if self.uses.get(&formula).is_some_and(|&uses| uses > 1) => {
                    (self.formula(formula), LONGEST_INLINE / 2)
                }
                Part::Formula(formula) => (self.formula(formula), LONGEST_INLINE),
                Part::Compound(var) => (self.compound(var), LONGEST_INLINE / 2),
            };
            let is_name = matches!(part, Part::Formula(formula) if matches!(self.formulas.node(formula), Node::Prop(_)));
            if text.len() > longest && !is_name {
                self.definitions += 1;
                let name = format!("{}{}", self.stem, self.definitions);
                let _ = writeln!(self.out, "let {name} = {text};");
                text = name;
            }
            self.texts.insert(part, text);
        }
    }

    fn formula(&self, formula: FormulaId) -> String {
        let (formulas, text) = (self.formulas, |operand| &self.texts[&Part::Formula(operand)]);
        let is_true = |operand| formulas.node(operand) == Node::Constant(true);
        match formulas.node(formula) {
            Node::Constant(value) => value.to_string(),
            Node::Prop(prop) => self.name(formulas.symbols.prop_name(prop)),
            Node::Atom(atom) => {
                self.comparison(&formulas.atom(atom).term, formulas.atom(atom).relation)
            }
            Node::Unary(Unary::Not, operand) => format!("!{}", text(operand)),
            Node::Unary(operator, operand) => {
                format!("({}{})", syntax::prefix(operator), text(operand))
            }
            Node::Binary(Binary::Until, hold, goal) if is_true(hold) => {
                format!("(F {})", text(goal))
            }
            Node::Binary(operator, left, right) => {
                format!("({}{}{})", text(left), syntax::infix(operator), text(right))
            }
            Node::Window(..) => unreachable!("the formula is in normal form"),
        }
    }

    fn compound(&self, var: logic::VarId) -> String {
        let division = |quotient, operator| {
            let (dividend, divisor) = self.formulas.symbols.division(quotient);
            format!("(({}) {operator} {divisor})", self.sum(dividend))
        };
        match self.formulas.rule(var) {
            logic::Rule::Choice { condition, then, otherwise, .. } => {
                format!(
                    "({} ? {} : {})",
                    self.texts[&Part::Formula(*condition)],
                    self.sum(then),
                    self.sum(otherwise)
                )
            }
            logic::Rule::Quotient { .. } => division(var, "div"),
            logic::Rule::Remainder(quotient) => division(*quotient, "mod"),
        }
    }

    /// The two sides differ by exactly `term`, so the atom is read back as itself.
    fn comparison(&self, term: &Term, relation: Relation) -> String {
        let left = Term::new(
            term.summands().iter().filter(|(_, factor)| factor.is_positive()).cloned().collect(),
            Number::ZERO,
        );
        format!("({}{}{})", self.sum(&left), syntax::sign(relation), self.sum(&left.minus(term)))
    }

    fn sum(&self, term: &Term) -> String {
        let summands = term.summands().iter().map(|(read, factor)| {
            let value = match (self.texts.get(&Part::Compound(read.var)), read.shift) {
                (Some(text), _) => text.clone(),
                (None, shift) => {
                    let (letter, name) = (
                        if shift < 0 { "Y" } else { "X" },
                        self.name(self.formulas.symbols.var_name(read.var)),
                    );
                    match shift.unsigned_abs() {
                        0 => name,
                        1 => format!("{letter} {name}"),
                        distance => format!("{letter}[{distance}] {name}"),
                    }
                }
            };
            if *factor == Number::ONE { value } else { format!("{factor} * {value}") }
        });
        let constant = (!term.constant().is_zero() || term.summands().is_empty())
            .then(|| term.constant().to_string());
        let signed = |(at, summand): (usize, String)| match (at, summand.strip_prefix('-')) {
            (0, _) => summand,
            (_, Some(magnitude)) => format!(" - {magnitude}"),
            (_, None) => format!(" + {summand}"),
        };
        summands.chain(constant).enumerate().map(signed).collect()
    }

    fn name(&self, name: &str) -> String {
        if name.contains('[') {
            syntax::quote(name)
        } else {
            show_name(&self.formulas.symbols, name).into_owned()
        }
    }
}
